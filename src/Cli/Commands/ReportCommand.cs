namespace LifeGrpc.Cli;

internal sealed class ReportCommand : ReadingCommand
{
    private readonly Option<string[]> _to = Arg.Many(
        "--to-age",
        "AGES",
        "Ages at which life expectancy is taken as known. Default: 20,40,60,80, or for short lives four that suit."
    );

    public ReportCommand(Terminal terminal)
        : base("report", "Write one HTML file of charts, which works offline.", terminal)
    {
        Output.Required = true;
        AddReadingOptions([_to], writesRows: false);
    }

    protected override async Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        // The input is read several times, and standard input can be read only once.
        await using FileStream? input = Paths(call).Contains("-") ? TemporaryFile.Create() : null;
        Source source = SourceOf(call, input: input);
        using var file = new OutputFile(call.GetValue(Output)!, Paths(call));
        if (input is not null)
        {
            await Terminal.Input.CopyToAsync(input, cancellation);
        }
        Source Rewound()
        {
            input?.Seek(0, SeekOrigin.Begin);
            return source;
        }

        Reporter reporter = Reporter(call);
        var report = new ReportData(client, Rewound, ReadOptions(call), cancellation);
        Summary summary = await report.GatherAsync(reporter, call.Numbers(_to));
        if (summary.Results > 0)
        {
            ReportPage.Write(file.Stream, report);
            file.Complete();
        }

        summary.MedianAssociation = null;
        return reporter.Close(summary);
    }
}
