using MathNet.Numerics.Distributions;

namespace LifeGrpc.Studies;

/// <summary>How well the model of human mortality does on countries that it has not seen.</summary>
internal sealed class ModelStudy
{
    private static readonly int[] OpenAges = [65, 75, 85];
    private static readonly int[] YearsWorse = [0, 5, 10];
    private static readonly int[] AreaSizes = [1000, 5000, 25_000];

    private readonly Reference[] _tables;
    private readonly Dictionary<string, MortalityPrior> _priors;
    private readonly Dictionary<(string, Sex), LogQuadratic> _peers = [];
    private readonly Reference[] _all;
    private double _leastPeople;

    public ModelStudy(Reference[] tables, Regime[][] elsewhere)
    {
        _all = tables;
        _tables = [.. tables.Where(table => table.Sex != Sex.Both)];
        _priors = _tables
            .Select(table => table.Named.Country())
            .Distinct()
            .AsParallel()
            .ToDictionary(
                country => country,
                country => new MortalityPrior(PriorFitter.Derive(Without(country)), elsewhere)
            );
        foreach ((string country, Sex sex) in _tables.Select(table => (table.Named.Country(), table.Sex)).Distinct())
        {
            _peers[(country, sex)] = new([.. Without(country).Where(table => table.Sex == sex)]);
        }
    }

    public void Write(Page page, (string Name, NamedTable[] Tables)[] elsewhere)
    {
        page.Say("## The model of human mortality");
        page.Say(
            $"Root-mean-square error on {_tables.Length:N0} female and male tables, each from a model derived without its country. The log-quadratic model is refitted in the same way. "
                + "Rows with indicators are given no year. The rest use every fifth year."
        );
        WriteAccuracy(page, 0);
        page.Say(
            "Much of that is the chance in small countries' own tables. For those with over 1.5 million people of the sex:"
        );
        WriteAccuracy(page, 1.5e6);
        page.Say(
            "Small areas are Poisson draws in the groups 0, 1-4, ..., 85+, from the rates and age structures of 2005 and 2013. "
                + "A worse area has all its rates raised until e(0) is that much lower. The model pulls it toward the usual, so it looks better than it is."
        );
        page.Table(
            ["Person-years", "Years worse", "Error of e(0)", "Bias", "95% interval covers"],
            from worse in YearsWorse
            from size in AreaSizes
            select AreaRow(size, worse)
        );
        page.Say("Outside the reference, from 5q0 and 45q15:");
        page.Table(
            ["Tables", "Error of e(0)", "Log-quadratic", "95% interval covers", "Flagged"],
            elsewhere.Select(source => ElsewhereRow(source.Name, source.Tables))
        );
    }

    public static double Dying(LifeTable table, int from, int to) => 1 - table.Curve.At(to) / table.Curve.At(from);

    public static KnownMortality Indicators(LifeTable table, bool adult) =>
        new()
        {
            Dying = adult
                ? [new(0, 5, Dying(table, 0, 5)), new(15, 60, Dying(table, 15, 60))]
                : [new(0, 5, Dying(table, 0, 5))],
        };

    private static double[] Groups(int open) => [0, 1, .. Enumerable.Range(1, open / 5).Select(i => 5.0 * i)];

    private static string[] Row(string known, string of, Trial[] trials, string other) =>
        [
            known,
            of,
            $"{trials.Select(trial => trial.Error).Rms():F3}",
            other,
            Trial.Share(trials, trial => trial.Covers),
            Trial.Share(trials, trial => trial.Flagged),
        ];

    private void WriteAccuracy(Page page, double leastPeople)
    {
        _leastPeople = leastPeople;
        page.Table(
            ["Known", "Error of", "Model", "Other method", "95% interval covers", "Flagged"],
            [
                .. IndicatorRows(),
                .. AbridgedRows(isPrinted: false),
                .. AbridgedRows(isPrinted: true).Take(1),
                .. OpenAges.Select(OpenRow),
            ]
        );
    }

    private Reference[] Without(string country) => [.. _all.Where(table => table.Named.Country() != country)];

    private MortalityPrior PriorFor(Reference table) => _priors[table.Named.Country()];

    private T[] Each<T>(Func<Reference, T> judge, int everyYears = 1) =>
        [
            .. _tables
                .Where(table => table.Year % everyYears == 0 && table.Exposures.Sum() > _leastPeople)
                .AsParallel()
                .AsOrdered()
                .Select(judge),
        ];

    private IEnumerable<string[]> IndicatorRows()
    {
        foreach ((bool adult, int age) in new[] { (false, 0), (true, 0), (true, 60) })
        {
            Trial[] trials = Each(table =>
                Trial.Of(
                    HumanModel.FromIndicators(
                        Indicators(table.Table, adult),
                        Lenient.Options(table.Sex),
                        null,
                        PriorFor(table)
                    ),
                    age,
                    table.Table.Expectancies[age]
                )
            );
            double[] peer = Each(table =>
                _peers[(table.Named.Country(), table.Sex)]
                    .Predict(Dying(table.Table, 0, 5), adult ? Dying(table.Table, 15, 60) : null)
                    .Expectancy(age) - table.Table.Expectancies[age]
            );
            yield return Row(adult ? "5q0 and 45q15" : "5q0", $"e({age})", trials, $"{peer.Rms():F3}, log-quadratic");
        }
    }

    private IEnumerable<string[]> AbridgedRows(bool isPrinted)
    {
        double[] ages = Groups(85);
        string known = isPrinted ? "Abridged lx and ex, as printed" : "Abridged lx and e(85)";
        (LifeTable True, ModelledTable Model)[] pairs = Each(
            table =>
            {
                var columns = new LifeTableColumns
                {
                    Ages = ages,
                    Survivors = ages.Select(table.Table.Curve.At).ToArray(),
                    Expectancies = ages.Select(age =>
                            isPrinted || age == 85 ? table.Table.Expectancies[(int)age] : double.NaN
                        )
                        .ToArray(),
                    Rounding = isPrinted ? table.Table.Rounding : default,
                };
                return (
                    table.Table,
                    HumanModel.FromTable(LifeTable.Build(columns, Lenient.Options(table.Sex)), null, PriorFor(table))
                );
            },
            5
        );
        IEnumerable<double> errors = pairs.SelectMany(pair =>
            Enumerable
                .Range(0, 85)
                .Select(age =>
                    Math.Log(
                        pair.Model.Table.Rows[age].DeathProbability!.Value / pair.True.Rows[age].DeathProbability!.Value
                    )
                )
        );
        yield return [known, "log qx, 0 to 84", $"{errors.Where(double.IsFinite).Rms():F3}", "", "", ""];
        yield return Row(
            known,
            "e(100)",
            [.. pairs.Select(pair => Trial.Of(pair.Model, 100, pair.True.Expectancies[100]))],
            ""
        );
    }

    private string[] OpenRow(int open)
    {
        (Trial Trial, double Usual)[] trials = Each(
            table =>
            {
                (double[] deaths, double[] exposures) = table.Counts(Groups(open));
                double truth = table.Table.Expectancies[open];
                double reaching = 1 - Dying(table.Table, 0, open);
                Trial trial = Trial.Of(FromCounts(table, Groups(open), deaths, exposures), open, truth);
                return (trial with { Error = reaching * trial.Error }, reaching * (exposures[^1] / deaths[^1] - truth));
            },
            5
        );
        return Row(
            $"Counts to {open}+",
            $"l({open})·e({open})",
            [.. trials.Select(pair => pair.Trial)],
            $"{trials.Select(pair => pair.Usual).Rms():F3}, 1/m"
        );
    }

    private ModelledTable FromCounts(Reference table, double[] ages, double[] deaths, double[] exposures)
    {
        BuildOptions options = Lenient.Options(table.Sex) with { Closing = Closing.ConstantHazard };
        return HumanModel.FromTable(
            LifeTable.Build(
                new()
                {
                    Ages = ages,
                    Deaths = deaths,
                    Exposures = exposures,
                },
                options
            ),
            table.Year,
            PriorFor(table)
        );
    }

    private string[] AreaRow(int size, int worse)
    {
        Trial[] trials =
        [
            .. _tables
                .Where(table => table.Year is 2005 or 2013)
                .AsParallel()
                .AsOrdered()
                .SelectMany((table, seed) => Areas(table, size, worse, new(seed))),
        ];
        return
        [
            $"{size:N0}",
            $"{worse}",
            $"{trials.Select(trial => trial.Error).Rms():F2}",
            $"{trials.Average(trial => trial.Error):+0.00;-0.00}",
            Trial.Share(trials, trial => trial.Covers),
        ];
    }

    private IEnumerable<Trial> Areas(Reference table, int size, int worse, Random random)
    {
        double truth = table.Table.Expectancies[0] - worse;
        double ExpectancyAt(double factor) =>
            LifeTable
                .Build(
                    new()
                    {
                        Ages = table.Table.Ages.ToArray(),
                        DeathRates = table.Table.Rows.Select(row => factor * row.DeathRate!.Value).ToArray(),
                    }
                )
                .Expectancies[0];
        double factor = MathNet.Numerics.RootFinding.Brent.FindRoot(factor => ExpectancyAt(factor) - truth, 0.5, 6);
        (double[] deaths, double[] exposures) = table.Counts(Groups(85));
        double share = size / exposures.Sum();
        for (int draw = 0; draw < 12; draw++)
        {
            double[] drawn =
            [
                .. deaths.Select(died => died > 0 ? (double)Poisson.Sample(random, died * share * factor) : 0),
            ];
            if (drawn.Sum() > 0)
            {
                yield return Trial.Of(
                    FromCounts(table, Groups(85), drawn, [.. exposures.Select(people => people * share)]),
                    0,
                    truth
                );
            }
        }
    }

    private string[] ElsewhereRow(string name, NamedTable[] tables)
    {
        Dictionary<Sex, LogQuadratic> peers = _all.GroupBy(table => table.Sex)
            .ToDictionary(group => group.Key, group => new LogQuadratic([.. group]));
        Trial[] trials =
        [
            .. tables.Select(named =>
                Trial.Of(
                    HumanModel.FromIndicators(
                        Indicators(named.Table, adult: true),
                        Lenient.Options(named.Id.Sex),
                        null,
                        MortalityPrior.Human
                    ),
                    0,
                    named.Table.Expectancies[0]
                )
            ),
        ];
        double peer = tables
            .Select(named =>
                peers
                    .GetValueOrDefault(named.Id.Sex, peers[Sex.Both])
                    .Predict(Dying(named.Table, 0, 5), Dying(named.Table, 15, 60))
                    .Expectancy(0) - named.Table.Expectancies[0]
            )
            .Rms();
        return
        [
            $"{name} ({tables.Length:N0})",
            $"{trials.Select(trial => trial.Error).Rms():F2}",
            $"{peer:F2}",
            Trial.Share(trials, trial => trial.Covers),
            Trial.Share(trials, trial => trial.Flagged),
        ];
    }
}
