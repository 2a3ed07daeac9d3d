namespace LifeGrpc.Studies;

/// <summary>Where one weight at one age gives e(0) to within half a percent.</summary>
internal sealed class RegularityStudy(NamedTable[] tables)
{
    private const double Limit = 0.5;
    private static readonly double[] ToAges = [20, 1, 5, 10, 15, 25, 30, 40, 60, 80];
    private static readonly (Sex Sex, string Name)[] Sexes =
    [
        (Sex.Female, "Females"),
        (Sex.Male, "Males"),
        (Sex.Both, "Both sexes"),
    ];
    private readonly Series[] _series =
    [
        .. tables.GroupBy(named => (named.Id.Population, named.Id.Sex)).Select(group => new Series([.. group])),
    ];

    public double FrenchWeight => French.Fits[0].Xi;

    private Series French =>
        new([.. tables.Where(named => named.Id is { Population: "FRATNP", Sex: Sex.Female, Years.Last: <= 2015 })]);

    public void Write(Page page)
    {
        WhereItHolds(page);
        WhenItBreaks(page);
        OtherAges(page);
        SharedWeights(page);
    }

    private void WhereItHolds(Page page)
    {
        Series french = French;
        page.Say("## Where the age-20 regularity holds");
        page.Say(
            $"It holds for a series if its own least-squares weight ξ* gives e(0) from s(20) and e(20) within {Limit}% in every year. For the paper's own series, French females "
                + $"1816-2015, ξ* is {french.Fits[0].Xi:F4} (the paper, on an earlier release, has 0.8182). {french.Errors().Count(year => year.Error <= Limit)} of {french.Tables.Length} "
                + $"years are within {Limit}%; the worst, {french.WorstYear}, is at {french.Worst:F2}%, against the paper's {Limit}%."
        );
        page.Table(
            ["Sex", "Holds in", "Fails in"],
            Sexes.Select(sex =>
                (string[])
                    [
                        sex.Name,
                        $"{Of(sex.Sex).Count(series => series.Worst <= Limit)} of {Of(sex.Sex).Length} populations",
                        Page.List(
                            Of(sex.Sex).Where(series => series.Worst > Limit).Select(series => series.Population)
                        ),
                    ]
            )
        );
        page.Say("Each cell below is ξ*, then the worst error and its year.");
        page.Table(
            ["Population", "Years", .. Sexes.Select(sex => sex.Name)],
            _series
                .GroupBy(series => series.Population)
                .Select(group =>
                    (string[])
                        [
                            group.Key,
                            $"{group.First().Tables[0].Id.Years?.First}-{group.First().Tables[^1].Id.Years?.Last}",
                            .. Sexes.Select(sex =>
                                group.FirstOrDefault(series => series.Sex == sex.Sex) is { } series
                                    ? $"{series.Fits[0].Xi:F3}, {series.Worst:F2}% ({series.WorstYear})"
                                    : ""
                            ),
                        ]
                )
        );
    }

    private void WhenItBreaks(Page page)
    {
        (string Name, Func<int, bool> Has)[] eras =
        [
            ("Before 1850", year => year < 1850),
            ("1850-1913", year => year is >= 1850 and < 1914),
            ("1914-1919", year => year is >= 1914 and < 1920),
            ("1920-1938", year => year is >= 1920 and < 1939),
            ("1939-1945", year => year is >= 1939 and < 1946),
            ("1946-1969", year => year is >= 1946 and < 1970),
            ("From 1970", year => year >= 1970),
        ];
        page.Say("## When it breaks");
        page.Say($"Tables that are more than {Limit}% off under their own series' weight:");
        page.Table(
            ["Years", .. Sexes.Select(sex => sex.Name)],
            eras.Select(era =>
                (string[])
                    [
                        era.Name,
                        .. Sexes
                            .Select(sex =>
                                Of(sex.Sex)
                                    .SelectMany(series => series.Errors())
                                    .Where(year => era.Has(year.Year))
                                    .ToArray()
                            )
                            .Select(years => $"{years.Count(year => year.Error > Limit):N0} of {years.Length:N0}"),
                    ]
            )
        );
        page.Say(
            "The largest errors, one for each country: "
                + Page.List(
                    _series
                        .OrderByDescending(series => series.Worst)
                        .DistinctBy(series => series.Tables[0].Country())
                        .Take(6)
                        .Select(series =>
                            $"{series.Population} {series.Sex.ToString().ToLowerInvariant()} {series.WorstYear} ({series.Worst:F1}%)"
                        )
                )
                + "."
        );
    }

    private void OtherAges(Page page)
    {
        page.Say("## Other ages");
        page.Say(
            "Error must shrink as b nears 0, because the bounds close. The last column allows for that: it is the root-mean-square error as a share of the width of the bounds. "
                + $"Medians are over the {_series.Length} series."
        );
        page.Table(
            ["b", $"Series within {Limit}%", "Median ξ*", "Median worst error", "Median share of width"],
            ToAges
                .Index()
                .OrderBy(age => age.Item)
                .Select(age =>
                {
                    RuleFit[] fits = [.. _series.Select(series => series.Fits[age.Index])];
                    return (string[])
                        [
                            $"{age.Item}",
                            $"{fits.Count(fit => fit.Fitted.MaxErrorPercent <= Limit)}",
                            $"{fits.Select(fit => fit.Xi).Median():F3}",
                            $"{fits.Select(fit => fit.Fitted.MaxErrorPercent).Median():F2}%",
                            $"{fits.Select(fit => fit.Fitted.ShareOfWidth).Median():F3}",
                        ];
                })
        );
    }

    private void SharedWeights(Page page)
    {
        page.Say("## Which populations share a weight");
        page.Say(
            $"At b = 20, a weight serves a population if it keeps every year within {Limit}%. The first row of each sex is the weight that serves the most; the next serves the most of the rest."
        );
        List<string[]> rows = [];
        foreach ((Sex sex, string name) in Sexes)
        {
            List<(string Population, Interval Weights)> left =
            [
                .. Of(sex)
                    .Select(series => (series.Population, Weights: series.ServingWeights()))
                    .Where(series => series.Weights.Width >= 0),
            ];
            string[] unserved =
            [
                .. Of(sex).Select(series => series.Population).Except(left.Select(series => series.Population)),
            ];
            while (left.Count > 0)
            {
                var served = left.Select(start =>
                        left.Where(other =>
                                other.Weights.Lower <= start.Weights.Lower && start.Weights.Lower <= other.Weights.Upper
                            )
                            .ToArray()
                    )
                    .MaxBy(group => group.Length)!;
                rows.Add([
                    name,
                    $"{served.Max(series => series.Weights.Lower):F3} to {served.Min(series => series.Weights.Upper):F3}",
                    Page.List(served.Select(series => series.Population)),
                ]);
                left.RemoveAll(served.Contains);
            }

            rows.Add([name, "no weight", Page.List(unserved)]);
        }

        page.Table(["Sex", "Weight", "Populations"], rows);
    }

    private Series[] Of(Sex sex) => [.. _series.Where(series => series.Sex == sex)];

    private sealed class Series(NamedTable[] tables)
    {
        public NamedTable[] Tables { get; } = tables;

        public RuleFit[] Fits { get; } =
        [
            .. RuleFitter
                .Fit(tables.Select(named => new ReferenceTable(named.Table, "")), new() { ToAges = ToAges })
                .Select(fit => fit!),
        ];

        public string Population => Tables[0].Id.Population;

        public Sex Sex => Tables[0].Id.Sex;

        public double Worst => Fits[0].Fitted.MaxErrorPercent;

        public int WorstYear => Tables[Fits[0].Fitted.WorstTable].Id.Years!.Value.First;

        public IEnumerable<(int Year, double Error)> Errors() =>
            Tables.Select(named =>
            {
                Estimate estimate = LifeExpectancy.Estimate(
                    named.Table,
                    0,
                    20,
                    rules: [QuadratureRule.Weight(Fits[0].Xi)]
                );
                return (
                    named.Id.Years!.Value.First,
                    100 * Math.Abs(estimate.Rules[0]!.Value.Value / estimate.Actual!.Value - 1)
                );
            });

        /// <summary>Upside down if there are none.</summary>
        public Interval ServingWeights() =>
            Tables
                .Select(named => LifeExpectancy.Estimate(named.Table, 0, 20))
                .Aggregate(new Interval(0, 1), (weights, year) =>
                    Limit / 100 * year.Actual!.Value / year.Bounds!.Value.Width is var slack && year.Xi is { } xi
                        ? new(Math.Max(weights.Lower, xi - slack), Math.Min(weights.Upper, xi + slack))
                        : weights
                );
    }
}
