namespace LifeGrpc.Cli;

internal sealed class ModelCommand : ReadingCommand
{
    private readonly IndicatorOptions _indicators = new();
    private readonly RowOptions _rows = new();

    public ModelCommand(Terminal terminal)
        : base(
            "model",
            "Make a single-year human life table from whatever is known: indicators, a partial table or counts.",
            terminal
        ) => AddReadingOptions([.. _indicators.All, .. _rows.All]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("From child and adult mortality", "--sex female --year 2010 --dying 0-5=0.05,15-60=0.2"),
            ("From the counts of small areas", "examples/data/districts.csv --causes cause --at-ages 0"),
        ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        ModelOptions options = _rows.Into(call, new ModelOptions { Read = JoiningReadOptions(call) });
        Source source = SourceOf(call, _indicators.Read(call, options.Read.Selection, Paths(call).Length > 0));
        return WriteAsync(
            call,
            client.ModelAsync(source, options),
            TableLine.Of,
            RowOptions.Columns(options),
            cancellation
        );
    }
}
