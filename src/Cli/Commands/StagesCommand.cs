namespace LifeGrpc.Cli;

internal sealed class StagesCommand : ReadingCommand
{
    private readonly Option<string> _matrix = Arg.One(
        "--matrix",
        "ROWS",
        "The matrix instead of a file, as '0.5,0;0.3,0.8'. A column is the stage moved from."
    );

    public StagesCommand(Terminal terminal)
        : base(
            "stages",
            "Give the mean and variance of remaining life from each stage of a survival matrix.",
            terminal
        ) => AddReadingOptions([_matrix], buildsTables: false);

    public override (string Purpose, string Arguments)[] Examples =>
        [("A fifth of the young stay young, and 30% become adults, of whom 80% survive", "--matrix '0.2,0;0.3,0.8'")];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        Source? typed = call.GetValue(_matrix) is { } text ? Source.FromStageMatrix(Matrix(text)) : null;
        Column<StageExpectancy>[] columns = Columns.Around<StageExpectancy>(
            row => row.Table,
            new("stage", row => row.Stage) { NamesRow = true },
            new("mean", 3, row => row.Mean),
            new("variance", 3, row => row.Variance)
        );
        return WriteAsync(
            call,
            client.StagesAsync(SourceOf(call, typed), new() { Read = ReadOptions(call) }),
            columns,
            cancellation
        );
    }

    private StageMatrix Matrix(string text)
    {
        string[][] rows =
        [
            .. text.Split(';', StringSplitOptions.RemoveEmptyEntries)
                .Select(row => row.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)),
        ];
        if (rows.Any(row => row.Length != rows.Length))
        {
            throw new UsageException($"--matrix: each of the {rows.Length} rows needs {rows.Length} values.");
        }

        return new() { Transitions = { rows.SelectMany(row => row).Select(value => Arg.Number(value, _matrix)) } };
    }
}
