namespace LifeGrpc.Studies;

/// <summary>One forecast of a life expectancy, held against what came.</summary>
/// <param name="Age">Whose expectancy.</param>
/// <param name="Ahead">The years from the end of the history.</param>
/// <param name="Error">The forecast less the truth.</param>
/// <param name="Holds">Whether the interval held the truth.</param>
/// <param name="Width">The interval's width.</param>
internal sealed record ForecastTrial(int Age, int Ahead, double Error, bool Holds, double Width)
{
    public string Population { get; init; } = "";
}

/// <summary>Forecasts from HMD's past, held against its later tables and against its own cohort tables.</summary>
internal sealed class ForecastStudy(NamedTable[] tables)
{
    private const int FirstYear = 1950;
    private const int LeastYears = 20;
    private const int ShortYears = 6;

    // The last year before Covid-19.
    private const int LastTarget = 2019;

    // HMD prints life expectancies to two decimals.
    private const double PrintedRounding = 0.005;

    private static readonly int[] Origins = [1974, 1979, 1984, 1989, 1994, 1999, 2004, 2009];
    private static readonly int[] Horizons = [5, 10, 20, 30];
    private static readonly int[] Ages = [0, 65];

    private static readonly string[] Small = ["GBR_NIR", "ISL", "LUX", "NZL_MA"];

    public static readonly string[] FormerUssr = ["BLR", "EST", "LTU", "LVA", "RUS", "UKR"];

    private static readonly string[] CentralEurope = ["BGR", "CZE", "DEUTE", "HRV", "HUN", "POL", "SVK", "SVN"];
    private static readonly string[] BeyondEurope =
    [
        "AUS",
        "CAN",
        "CHL",
        "HKG",
        "ISR",
        "JPN",
        "KOR",
        "NZL_NP",
        "TWN",
        "USA",
    ];

    // The same people are in another series.
    private static readonly string[] Repeated = ["DEUTNP", "FRACNP", "GBRCENW", "GBRTENW", "GBR_SCO", "NZL_NM"];

    private readonly NamedTable[][] _series =
    [
        .. tables
            .Where(named => named.Id.Sex != Sex.Both)
            .GroupBy(named => (named.Id.Population, named.Id.Sex))
            .Select(series => series.OrderBy(YearOf).ToArray()),
    ];

    private NamedTable[][] National =>
        [.. _series.Where(series => !Small.Concat(Repeated).Contains(series[0].Id.Population))];

    public static double Coverage(IEnumerable<ForecastTrial> trials) =>
        trials.Average(trial => trial.Holds ? 100.0 : 0);

    /// <summary>A row for the table of how often each interval holds, which is at birth.</summary>
    public static string[] CoverageRow(ForecastTrial[] trials)
    {
        ForecastTrial[] atBirth = [.. trials.Where(trial => trial.Age == 0)];
        return ["The forecast's", "The backtest below", $"{atBirth.Length:N0}", $"{Coverage(atBirth):F1}%"];
    }

    public ForecastTrial[] Backtest(ForecastMethod method) =>
        Trials(National, (history, truths) => Forecasted(history, truths, method));

    /// <summary>Writes the section, given the backtest of the converging method.</summary>
    public void Write(Page page, ForecastTrial[] converging, NamedTable[] cohorts)
    {
        ForecastTrial[] leeCarter = Backtest(ForecastMethod.LeeCarter);
        page.Say("## Forecasts");
        WriteErrors(page, converging, leeCarter);
        WriteIntervals(page, converging);
        WriteRegions(page, converging);
        WriteCohorts(page, cohorts);
    }

    private static int YearOf(NamedTable named) => named.Id.Years?.First ?? 0;

    private static double Expectancy(LifeTable table, int age) => table.Expectancies[age];

    private static Forecast Fit(NamedTable[] history, ForecastMethod method) =>
        Forecast.Of(
            history.Select(named => new PeriodTable(YearOf(named), YearOf(named), named.Table)),
            // HMD's years are complete, and a forecast that would be refused counts like any other.
            new() { Method = method, Accept = ["LAST_YEAR_INCOMPLETE", "TREND_WORSENS"] }
        );

    private static ForecastTrial[] Trials(
        NamedTable[][] ofSeries,
        Func<NamedTable[], NamedTable[], IEnumerable<ForecastTrial>> attempt
    )
    {
        IEnumerable<ForecastTrial> From(NamedTable[] series, int origin)
        {
            NamedTable[] history = [.. series.Where(named => YearOf(named) >= FirstYear && YearOf(named) <= origin)];
            NamedTable[] truths =
            [
                .. series.Where(named => Horizons.Contains(YearOf(named) - origin) && YearOf(named) <= LastTarget),
            ];
            return history.Length >= LeastYears && truths.Length > 0 ? attempt(history, truths) : [];
        }

        return
        [
            .. ofSeries
                .AsParallel()
                .AsOrdered()
                .SelectMany(series => Origins.SelectMany(origin => From(series, origin))),
        ];
    }

    private static IEnumerable<ForecastTrial> Forecasted(
        NamedTable[] history,
        NamedTable[] truths,
        ForecastMethod method
    )
    {
        Forecast forecast = Fit(history, method);
        foreach (NamedTable truth in truths)
        {
            ForecastTable period = forecast.Period(YearOf(truth));
            int ahead = YearOf(truth) - forecast.LastYear;
            foreach (int age in Ages)
            {
                double real = Expectancy(truth.Table, age);
                Interval interval = period.EmpiricalIntervals?[age] ?? default;
                yield return new(
                    age,
                    ahead,
                    Expectancy(period.Table, age) - real,
                    interval.Contains(real),
                    interval.Width
                )
                {
                    Population = truth.Id.Population,
                };
            }
        }
    }

    private static IEnumerable<ForecastTrial> Unchanged(NamedTable[] history, NamedTable[] truths) =>
        from truth in truths
        from age in Ages
        let error = Expectancy(history[^1].Table, age) - Expectancy(truth.Table, age)
        select new ForecastTrial(age, YearOf(truth) - YearOf(history[^1]), error, Holds: false, Width: 0);

    private static string ByHorizon(ForecastTrial[] trials, int age, Func<ForecastTrial[], string> figure) =>
        Page.List(Horizons.Select(ahead => figure([.. trials.Where(one => one.Age == age && one.Ahead == ahead)])));

    private static string[] ErrorRow(string method, ForecastTrial[] trials) =>
        [method, .. Ages.Select(age => ByHorizon(trials, age, some => $"{some.Select(one => one.Error).Rms():F2}"))];

    private static string[] IntervalRow(string method, ForecastTrial[] trials) =>
        [
            method,
            .. Ages.Select(age => ByHorizon(trials, age, some => $"{Coverage(some):F0}%")),
            .. Ages.Select(age => ByHorizon(trials, age, some => $"{some.Average(one => one.Width):F1}")),
        ];

    /// <summary>The cohorts whose whole life lies in a series' history, each beside HMD's own table.</summary>
    private static IEnumerable<(ForecastTable Ours, LifeTable Theirs)> Extinct(
        NamedTable[] series,
        NamedTable[] cohorts
    )
    {
        TableId id = series[0].Id;
        NamedTable[] extinct =
        [
            .. cohorts
                .Where(named => named.Id.Population == id.Population && named.Id.Sex == id.Sex)
                .Where(named => named.Id.Grid == "1x1" && YearOf(named) >= YearOf(series[0]))
                .Where(named => YearOf(named) + AgeSplines.Ages <= YearOf(series[^1])),
        ];
        if (extinct.Length == 0)
        {
            return [];
        }

        Forecast forecast = Fit(series, ForecastMethod.Converging);
        return extinct.Select(named => (forecast.Cohort(YearOf(named)), named.Table));
    }

    private static string[] CohortRow((ForecastTable Ours, LifeTable Theirs)[] pairs, int age)
    {
        bool Holds(ForecastTable ours, LifeTable theirs)
        {
            Interval safe = ours.SafeBounds![age];
            double printed = Expectancy(theirs, age);
            return Math.Abs(safe.Clamp(printed) - printed) <= PrintedRounding;
        }

        double[] errors = [.. pairs.Select(pair => Expectancy(pair.Ours.Table, age) - Expectancy(pair.Theirs, age))];
        return
        [
            $"e({age})",
            $"{errors.Average():F2}",
            $"{errors.Rms():F2}",
            $"{errors.Max(error => Math.Abs(error)):F2}",
            $"{pairs.Average(pair => Holds(pair.Ours, pair.Theirs) ? 100.0 : 0):F1}%",
            $"{pairs.Average(pair => pair.Ours.SafeBounds![age].Width):F1}",
        ];
    }

    private static string RegionOf(ForecastTrial trial) =>
        FormerUssr.Contains(trial.Population) ? "Former USSR"
        : CentralEurope.Contains(trial.Population) ? "Central Europe"
        : BeyondEurope.Contains(trial.Population) ? "Beyond Europe"
        : "Western Europe";

    private static void WriteRegions(Page page, ForecastTrial[] trials)
    {
        static string[] Row(string region, ForecastTrial[] some) =>
            [
                region,
                $"{some.DistinctBy(trial => trial.Population).Count()}",
                .. Ages.Select(age => ByHorizon(some, age, alike => $"{alike.Average(trial => trial.Error):F2}")),
                .. Ages.Select(age => ByHorizon(some, age, alike => $"{Coverage(alike):F0}%")),
            ];

        page.Say(
            "The same by region. The bias is the mean of the forecast less the truth, in years, so a negative one at 65 understates pensions. It is not corrected for."
        );
        page.Table(
            ["Region", "Populations", "Bias, e(0)", "Bias, e(65)", "Covers e(0)", "Covers e(65)"],
            [
                .. trials
                    .GroupBy(RegionOf)
                    .OrderBy(region => region.Key)
                    .Select(region => Row(region.Key, [.. region])),
                Row("All", trials),
            ]
        );
    }

    private void WriteErrors(Page page, ForecastTrial[] converging, ForecastTrial[] leeCarter)
    {
        int populations = National.DistinctBy(series => series[0].Id.Population).Count();
        page.Say(
            $"Each forecast is made in one of the years {Origins[0]}, {Origins[1]}, ..., {Origins[^1]}, from at least {LeastYears} years of tables since {FirstYear}, "
                + $"and held against HMD's tables up to {LastTarget}. The series are the females and males of {populations} populations. "
                + $"Left out are those that overlap another ({Page.List(Repeated)}) and the small ones ({Page.List(Small)}). "
                + "A cell gives the root-mean-square error in years, at 5, 10, 20 and 30 years ahead."
        );
        page.Table(
            ["Method", "e(0)", "e(65)"],
            [
                ErrorRow("Converging", converging),
                ErrorRow("Lee-Carter, from the last observed rates", leeCarter),
                ErrorRow("The last period table, unchanged", Trials(National, Unchanged)),
            ]
        );
        page.Say(
            $"**The long-term rate of {100 * ConvergingTrend.UsualLongTermRate:F1}% a year is an assumption, chosen with hindsight:** we knew how these decades went. "
                + "The converging method's other constants and its interval were chosen on these same backtests. Lee-Carter had no such help. "
                + "So part of the lead is hindsight, and the errors and coverage here may be better than the future's. Set your own rate with `--long-term-rate`."
        );
    }

    private void WriteIntervals(Page page, ForecastTrial[] converging)
    {
        ForecastTrial[] brief = Trials(National, (history, truths) =>
            Forecasted(history[^ShortYears..], truths, ForecastMethod.Converging)
        );
        ForecastTrial[] small = Trials(
            [.. _series.Where(series => Small.Contains(series[0].Id.Population))],
            (history, truths) => Forecasted(history, truths, ForecastMethod.Converging)
        );
        page.Say(
            "How often the 95% interval held, and its mean width in years, again at 5, 10, 20 and 30 years. "
                + "The trials share their decades, so they are far from independent."
        );
        page.Table(
            ["Method", "Covers e(0)", "Covers e(65)", "Width, e(0)", "Width, e(65)"],
            [
                IntervalRow("Converging", converging),
                IntervalRow($"Converging, from the last {ShortYears} years alone", brief),
                IntervalRow("Converging, in the small populations", small),
            ]
        );
    }

    private void WriteCohorts(Page page, NamedTable[] cohorts)
    {
        (ForecastTable Ours, LifeTable Theirs)[] pairs =
        [
            .. _series.AsParallel().AsOrdered().SelectMany(series => Extinct(series, cohorts)),
        ];
        page.Say(
            $"A cohort that has died out needs no forecast. Here {pairs.Length:N0} female and male cohorts, of every population that has them, are built from period tables "
                + "and held against HMD's own cohort tables, in years. HMD knows in which of two calendar years a cohort's deaths at an age fell, and a period table does not. "
                + "The safe bounds take the cohort's rate to lie between those two years' rates."
        );
        page.Table(
            ["Value", "Mean difference", "Root mean square", "Largest", "Safe bounds hold HMD's", "Their mean width"],
            Ages.Select(age => CohortRow(pairs, age))
        );
    }
}
