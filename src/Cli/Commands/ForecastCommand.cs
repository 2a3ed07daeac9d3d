namespace LifeGrpc.Cli;

internal sealed class ForecastCommand : ReadingCommand
{
    private readonly Option<string> _toYear = Arg.One(
        "--to-year",
        "YEAR",
        "A period table for each year after the history, up to this one. Default: 30 years."
    );
    private readonly Option<string[]> _born = Arg.Many(
        "--born",
        "YEARS",
        "Instead, a cohort table for each year of birth, such as 1960 or 1950-1970."
    );
    private readonly Option<string> _confidence = Arg.One(
        "--confidence",
        "LEVEL",
        "Level of the intervals. Default: 0.95."
    );
    private readonly TrendOptions _trend = new();
    private readonly RowOptions _rows = new();

    public ForecastCommand(Terminal terminal)
        : base(
            "forecast",
            "Forecast human life tables for coming years, or for the people born in a year. --years chooses the history, and later years are shown beside it.",
            terminal
        ) =>
        AddReadingOptions(
            [_toYear, _born, _confidence, .. _trend.All, .. _rows.All],
            more: ("simulated futures", _trend.OfPaths)
        );

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("Life expectancy at birth up to 2040", "samples --sex female --to-year 2040 --at-ages 0"),
            ("How long those born in 1960 will live from 65", "samples --born 1960 --at-ages 65"),
        ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        ForecastOptions options = _rows.Into(call, _trend.Read<ForecastOptions>(call));
        options.Read = ReadOptions(call);
        options.Born.AddRange(call.Years(_born));
        call.Whole(_toYear, year => options.ToYear = year);
        call.Number(_confidence, level => options.Confidence = level);

        return WriteAsync(
            call,
            client.ForecastAsync(SourceOf(call), options),
            TableLine.Of,
            RowOptions.Columns(options),
            cancellation
        );
    }
}
