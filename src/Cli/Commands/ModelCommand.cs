using static LifeGrpc.Cli.Columns;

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
        ) => AddReadingOptions([.. _indicators.All, _rows.AtAges, _rows.Until]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("From child and adult mortality", "--sex female --year 2010 --dying 0-5=0.05,15-60=0.2"),
            ("From the counts of small areas", "examples/data/districts.csv --causes cause --at-ages 0"),
        ];

    public static Column<TableLine>[] Limits { get; } =
    [
        new("empirical_low", 2, line => If(line.Row.HasEmpiricalLow, line.Row.EmpiricalLow)),
        new("empirical_high", 2, line => If(line.Row.HasEmpiricalHigh, line.Row.EmpiricalHigh)),
    ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new ModelOptions { Read = ReadOptions(call), AtAges = { call.Numbers(_rows.AtAges) } };
        call.Number(_rows.Until, age => options.Until = age);
        Source source = SourceOf(call, _indicators.Read(call, options.Read.Selection, Paths(call).Length > 0));
        return WriteAsync(
            call,
            client.ModelAsync(source, options),
            TableLine.Of,
            TableLine.With([.. _rows.Columns(call), .. Limits]),
            cancellation
        );
    }
}
