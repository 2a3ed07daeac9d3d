using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class SurvivalCommand : ReadingCommand
{
    private readonly Option<string[]> _against = Arg.Many(
        "--against",
        "KEY=VALUE",
        "The control, such as diet=fed. Each other group gets a log-rank test against it."
    );
    private readonly Option<string[]> _strata = Arg.Many(
        "--strata",
        "KEY,...",
        "Pool the groups over these keys, such as replicate, and test only within each."
    );
    private readonly Option<string> _until = Arg.One(
        "--until",
        "AGE",
        "Count the mean only up to this age. Default: all of life, or up to the longest if that is censored."
    );
    private readonly Option<string> _confidence = Arg.One(
        "--confidence",
        "LEVEL",
        "Level of the limits. Default: 0.95."
    );

    public SurvivalCommand(Terminal terminal)
        : base(
            "survival",
            "Give the mean, median and 90th percentile of each group of lifespans, and test it against a control.",
            terminal
        ) => AddReadingOptions([_against, _strata, _until, _confidence]);

    public override (string Purpose, string Arguments)[] Examples =>
        [("Each group, and a log-rank test against the fed", "examples/data/beetles.csv --against group=fed")];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new SurvivalOptions
        {
            Read = ReadOptions(call),
            Against = SelectionOptions.Described(call, _against),
            Strata = { call.List(_strata) },
        };
        call.Number(_until, age => options.Until = age);
        call.Number(_confidence, level => options.Confidence = level);
        Column<GroupSurvival>[] test =
        [
            new("logrank_chi2", 2, row => If(row.HasLogrankChi2, row.LogrankChi2)),
            new("logrank_p", null, row => If(row.HasLogrankP, row.LogrankP)) { VariesInSize = true },
        ];
        Column<GroupSurvival>[] columns = Around<GroupSurvival>(
            row => row.Table,
            [
                new("lives", null, row => If(row.HasLives, row.Lives)),
                new("deaths", null, row => If(row.HasDeaths, row.Deaths)),
                new("mean", 2, row => row.Mean),
                new("mean_lower", 2, row => If(row.HasMeanLower, row.MeanLower)),
                new("mean_upper", 2, row => If(row.HasMeanUpper, row.MeanUpper)),
                new("until", null, row => If(row.HasUntil, row.Until)),
                new("median", null, row => If(row.HasMedian, row.Median)),
                new("median_lower", null, row => If(row.HasMedianLower, row.MedianLower)),
                new("median_upper", null, row => If(row.HasMedianUpper, row.MedianUpper)),
                new("age_90", null, row => If(row.HasAge90, row.Age90)),
                new("age_90_lower", null, row => If(row.HasAge90Lower, row.Age90Lower)),
                new("age_90_upper", null, row => If(row.HasAge90Upper, row.Age90Upper)),
                .. options.Against is null ? [] : test,
                Notes<GroupSurvival>(row => row.Notes),
            ]
        );
        return WriteAsync(call, client.SurvivalAsync(SourceOf(call), options), columns, cancellation);
    }
}
