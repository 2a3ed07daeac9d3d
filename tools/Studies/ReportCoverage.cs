using MathNet.Numerics.Distributions;

namespace LifeGrpc.Studies;

/// <summary>How often the intervals of an analyst's report hold the figure that the expected counts would give.</summary>
internal sealed class ReportCoverage(Reference[] tables)
{
    private const int Draws = 10;
    private const int Groups = 5;
    private const double Gradient = 0.15;
    private const string Cause = "heart";

    private static readonly double[] Ages = [0, 1, .. Enumerable.Range(1, 18).Select(i => 5.0 * i)];
    private static readonly double[] Bands = [0, 45, 65, 85];
    private static readonly int[] Sizes = [10_000, 100_000];

    /// <summary>Gives a figure for five ranked areas, from the worst to the best.</summary>
    private delegate IEnumerable<(double Value, Interval? Limits)> Figures(LifeTable[] areas);

    public IEnumerable<string[]> Rows()
    {
        (string Name, Figures Of)[] intervals =
        [
            ("Crude rates", areas => Rates(areas, rates => rates.Crude)),
            ("Standardised rates", areas => Rates(areas, rates => rates.Standardised)),
            ("Years lost before 75", areas => Rates(areas, rates => rates.YearsLost, until: 75)),
            ("SMRs, at known rates", areas => Rates(areas, rates => rates.Smr)),
            ("The slope index", areas => [(Slope(areas).Slope, Slope(areas).SlopeLimits)]),
            ("The relative index", areas => [(Slope(areas).Relative, Slope(areas).RelativeLimits)]),
            ("A gap's parts by age", areas => Parts(areas, byCause: false)),
            ("A gap's parts by age and cause", areas => Parts(areas, byCause: true)),
        ];
        foreach (int size in Sizes)
        {
            var random = new Random(size);
            (LifeTable[] True, LifeTable[] Drawn)[] trials =
            [
                .. from table in tables
                let truth = Areas(table, size, mean => mean)
                from _ in Enumerable.Range(0, Draws)
                select (truth, Areas(table, size, mean => mean > 0 ? Poisson.Sample(random, mean) : 0)),
            ];
            foreach ((string name, Figures of) in intervals)
            {
                bool[] held =
                [
                    .. from trial in trials
                    from pair in of(trial.True).Zip(of([.. trial.Drawn, trial.True[^1]]))
                    where pair.Second.Limits is not null
                    select pair.Second.Limits!.Value.Contains(pair.First.Value),
                ];
                yield return
                [
                    name,
                    $"Areas of {size:N0}",
                    $"{held.Length:N0}",
                    $"{100.0 * held.Count(holds => holds) / held.Length:F1}%",
                ];
            }
        }
    }

    /// <summary>The last area is the reference, which for drawn areas is a true one.</summary>
    private static IEnumerable<(double, Interval?)> Rates(
        LifeTable[] areas,
        Func<DeathRates, Figure?> pick,
        double? until = null
    ) =>
        DeathRates
            .Of(areas[0], new() { Until = until, Reference = areas[^1] })
            .Select(rates => (pick(rates)?.Value ?? double.NaN, pick(rates)?.Limits));

    private static IEnumerable<(double, Interval?)> Parts(LifeTable[] areas, bool byCause) =>
        GapPart
            .Of(ExpectancyGap.Between(areas[0], areas[Groups - 1]), Bands, byCause)
            .Select(part => (part.Years, part.Limits));

    private static SlopeIndex Slope(LifeTable[] areas) =>
        SlopeIndex.Of([.. areas.Take(Groups).Select(area => RankedGroup.Of(area, 0))]);

    private static LifeTable[] Areas(Reference table, int size, Func<double, double> draw)
    {
        (double[] deaths, double[] exposures) = table.Counts(Ages);
        double share = size / exposures.Sum();
        LifeTable Area(int rank)
        {
            double factor = share * Math.Exp(Gradient * (Groups / 2 - rank));
            double ShareOfCause(int row) => 0.1 + Ages[row] / 400 - 0.02 * rank;
            double[] own = [.. deaths.Select((died, row) => draw(died * factor * ShareOfCause(row)))];
            double[] others = [.. deaths.Select((died, row) => draw(died * factor * (1 - ShareOfCause(row))))];
            var counts = new LifeTableColumns
            {
                Ages = Ages,
                Deaths = own.Zip(others, (some, more) => some + more).ToArray(),
                Exposures = Array.ConvertAll(exposures, years => years * share),
                DeathsByCause = new Dictionary<string, ReadOnlyMemory<double>> { [Cause] = own, ["other"] = others },
            };
            return LifeTable.Build(counts, Lenient.Options(table.Sex));
        }

        return [.. Enumerable.Range(0, Groups).Select(Area)];
    }
}
