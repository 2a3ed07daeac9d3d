namespace LifeGrpc.Studies;

/// <summary>Tests the calibrated rule on each country in turn, calibrated on all the others.</summary>
internal static class CalibrationStudy
{
    public static readonly double[][] AgeSets =
    [
        [20],
        [60],
        [5, 60],
        [1, 5, 20],
        [2, 10, 20],
        [1, 5, 15, 60],
        [9, 40, 60],
        [24, 62, 80],
    ];

    /// <summary>For each set of ages, every table's estimate by a rule that never saw its country.</summary>
    public static Estimate[][] HeldOut(NamedTable[] tables)
    {
        Dictionary<string, QuadratureRule> rules = tables
            .Select(Archive.Country)
            .Distinct()
            .AsParallel()
            .ToDictionary(
                country => country,
                QuadratureRule (country) =>
                    new CalibratedRule(
                        new(
                            Calibrator.Derive([
                                .. tables.Where(named => named.Country() != country).Select(named => named.Table),
                            ])
                        )
                    )
            );
        return
        [
            .. AgeSets.Select(ages =>
                tables
                    .Select(named => LifeExpectancy.Estimate(named.Table, 0, ages[^1], ages, [rules[named.Country()]]))
                    .ToArray()
            ),
        ];
    }

    public static double Rmse(IEnumerable<Estimate> estimates) =>
        estimates.Select(estimate => estimate.Rules[0]!.Value.Value - estimate.Actual!.Value).Rms();

    public static double Coverage(IEnumerable<Estimate> estimates) =>
        estimates.Average(estimate =>
            estimate.Rules[0]?.EmpiricalInterval is { } interval
            && interval.Lower <= estimate.Actual
            && estimate.Actual <= interval.Upper
                ? 100.0
                : 0
        );

    public static double PooledRmse(NamedTable[] tables, double[] ages) =>
        RuleFitter.Fit(
            tables.Select(named => new ReferenceTable(named.Table, named.Country())),
            new() { ToAges = [ages[^1]], ViaAges = ages }
        )[0]!
            .HeldOut!
            .Value
            .Rmse;

    public static void WriteElsewhere(Page page, (string Name, NamedTable[] Tables)[] sources)
    {
        page.Say(
            "The interval is made to cover 95% of HMD's period tables, and covers less of other human tables. Each cell gives the coverage among the rows "
                + "that their numbers do not flag as `OUTSIDE_CALIBRATION`, and in brackets the share that they do. Every row of a table that is marked as a cohort is flagged too."
        );

        static string Cell(NamedTable[] tables, double[] ages)
        {
            ILookup<bool, Estimate> flagged = tables
                .Select(named => LifeExpectancy.Estimate(named.Table, 0, ages[^1], ages, [QuadratureRule.Calibrated]))
                .ToLookup(estimate => estimate.Notes.HasFlag(EstimateNotes.OutsideCalibration));
            return $"{Coverage(flagged[false]):F0}% ({100.0 * flagged[true].Count() / tables.Length:F0}%)";
        }

        page.Table(
            ["Known ages", .. sources.Select(source => $"{source.Name} ({source.Tables.Length:N0})")],
            AgeSets.Select(ages =>
                (string[])[string.Join(", ", ages), .. sources.Select(source => Cell(source.Tables, ages))]
            )
        );
    }

    public static void Write(Page page, NamedTable[] tables, Estimate[][] heldOut)
    {
        page.Say("## What the calibrated rule gains");
        page.Say(
            "Root-mean-square error of e(0) in years, from survival at the ages shown and life expectancy at the last. The pooled weights (`fit --pool`) and the calibrated rule are each "
                + $"fitted {tables.DistinctBy(Archive.Country).Count()} times, leaving out one whole country and testing on it. Gauss-Lobatto uses as many ages, but its own."
        );
        page.Table(
            [
                "Known ages",
                "Trapezoid",
                "Gauss-Lobatto",
                "Pooled weights",
                "Calibrated",
                "95% interval covers",
                "Flagged as outside",
            ],
            AgeSets.Zip(heldOut, (ages, calibrated) =>
                (string[])
                    [
                        string.Join(", ", ages),
                        $"{Rmse(tables.Select(named => LifeExpectancy.Estimate(named.Table, 0, ages[^1], ages))):F3}",
                        QuadratureRule.Lobatto(ages.Length + 1) is var lobatto
                            ? $"{Rmse(tables.Select(named => LifeExpectancy.Estimate(named.Table, 0, ages[^1], rules: [lobatto]))):F3}"
                            : "",
                        $"{PooledRmse(tables, ages):F3}",
                        $"{Rmse(calibrated):F3}",
                        $"{Coverage(calibrated):F1}%",
                        $"{calibrated.Average(estimate => estimate.Notes.HasFlag(EstimateNotes.OutsideCalibration) ? 100.0 : 0):F1}%",
                    ]
            )
        );
    }
}
