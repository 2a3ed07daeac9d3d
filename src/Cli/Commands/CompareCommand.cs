namespace LifeGrpc.Cli;

internal sealed class CompareCommand : ReadingCommand
{
    private readonly PairOptions _pair = new();

    private readonly Option<string[]> _by = Arg.Many(
        "--by",
        "KEY,...",
        "A comparison for each value of these, such as area,sex."
    );
    private readonly Option<string[]> _against = Arg.Many(
        "--against",
        "KEY=VALUE",
        "The first table of a comparison with each other one, such as area=England. Several are pooled, as with year=2015-2019 or area=all."
    );
    private readonly Option<string[]> _bands = Arg.Many(
        "--abridge-at",
        "AGES",
        "Add the parts up in bands that start at these ages."
    );
    private readonly Option<string> _from = Arg.One(
        "--from-age",
        "AGE",
        "The age whose gap is split. Default: the first that both have."
    );

    private readonly Option<string> _until = Arg.One(
        "--until",
        "AGE",
        "Count only the years up to this age. Default: all, or as far as both groups of lifespans were followed."
    );

    private readonly Option<string> _confidence = Arg.One(
        "--confidence",
        "LEVEL",
        "Level of the intervals, where both have counts or lifespans. Default: 0.95."
    );

    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Show which ages account for the second table's life expectancy less the first's (Arriaga). Select two, or describe each.",
            terminal
        ) => AddReadingOptions([.. _pair.All, _by, _against, _bands, _from, _until, _confidence]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("Between two years", "hmd.zip --population Sweden --sex male --years 1950,2000 --grid 1x1"),
            ("Between the sexes", "samples --years 2014 --first sex=male --second sex=female"),
        ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        CompareOptions options = _pair.Read(call, ReadOptions(call));
        options.By.AddRange(call.List(_by));
        options.Against = SelectionOptions.Described(call, _against);
        options.AbridgeAges.AddRange(call.Numbers(_bands));
        call.Number(_from, age => options.FromAge = age);
        call.Number(_until, age => options.Until = age);
        call.Number(_confidence, level => options.Confidence = level);
        Column<AgeContribution>[] cause =
            options.Read.Causes.Length > 0
                ? [new("cause", row => row.Cause) { NamesRow = true, NamesPart = true }]
                : [];
        Column<AgeContribution>[] columns = Columns.Around<AgeContribution>(
            row => row.First,
            [
                new("age", null, row => row.Age) { NamesRow = true, NamesPart = true },
                .. cause,
                new("contribution", 3, row => row.Contribution),
                new("contribution_lower", 3, row => Columns.If(row.HasContributionLower, row.ContributionLower)),
                new("contribution_upper", 3, row => Columns.If(row.HasContributionUpper, row.ContributionUpper)),
                new("gap", 3, row => row.Gap) { IsSummary = true },
                new("gap_lower", 3, row => Columns.If(row.HasGapLower, row.GapLower)) { IsSummary = true },
                new("gap_upper", 3, row => Columns.If(row.HasGapUpper, row.GapUpper)) { IsSummary = true },
                new("until", null, row => Columns.If(row.HasUntil, row.Until)) { IsSummary = true },
                new("second_population", row => row.Second.Population) { NamesRow = true },
                new("second_sex", row => Words.Sexes.For(row.Second.Sex)) { NamesRow = true },
                new("second_year", row => Words.Years(row.Second)) { NamesRow = true },
                new("second_keys", row => Words.Keys(row.Second)) { NamesRow = true },
                Columns.Notes<AgeContribution>(row => row.Notes),
            ]
        );
        return WriteAsync(call, client.CompareAsync(SourceOf(call), options), columns, cancellation);
    }
}
