namespace LifeGrpc.Cli;

internal sealed class TableCommand : ReadingCommand
{
    private readonly Option<bool> _abridge = Arg.Flag("--abridge", "Regroup into ages 0, 1, 5, 10 and so on.");
    private readonly Option<string[]> _abridgeAt = Arg.Many(
        "--abridge-at",
        "AGES",
        "Regroup into intervals that start at these ages."
    );
    private readonly Option<string> _confidence = Arg.One(
        "--confidence",
        "LEVEL",
        "Level of the intervals for ex, where there are death counts. Default: 0.95."
    );

    private readonly RowOptions _rows = new();

    public TableCommand(Terminal terminal)
        : base(
            "table",
            "Write complete life tables, read or built from counts, mx, qx, lx, dx, lifespans or a stage matrix.",
            terminal
        ) => AddReadingOptions([.. _rows.All, _abridge, _abridgeAt, _confidence]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            (
                "Life expectancy at birth and at 65, with limits, from counts summed over the years",
                "examples/data/districts.csv --causes cause --sum year --at-ages 0,65"
            ),
            ("The mean lifespan of each group", "examples/data/beetles.csv --at-ages 0"),
        ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new TablesOptions
        {
            Read = JoiningReadOptions(call),

            Abridge = call.GetValue(_abridge),
            AbridgeAges = { call.Numbers(_abridgeAt) },
        };

        call.Number(_confidence, level => options.Confidence = level);
        _rows.Into(call, options);
        return WriteAsync(
            call,
            client.TablesAsync(SourceOf(call), options),
            TableLine.Of,
            RowOptions.Columns(options),
            cancellation
        );
    }
}
