namespace LifeGrpc.Cli;

internal sealed class ReportCommand : ReadingCommand
{
    private readonly Option<string[]> _to = Arg.Many(
        "--to-age",
        "AGES",
        "Ages at which life expectancy is taken as known. Default: 20,40,60,80, or for short lives four that suit."
    );
    private readonly Option<string> _toYear = Arg.One(
        "--to-year",
        "YEAR",
        "Draw a forecast of life expectancy after the history, up to this year."
    );
    private readonly Option<string[]> _law = Arg.Many(
        "--law",
        "LAW,...",
        "Draw these laws over the latest death rates: any of gompertz, makeham, kannisto, weibull and siler."
    );
    private readonly Option<string> _lawFrom = Arg.One(
        "--law-from-age",
        "AGE",
        "With --law: the youngest age to fit. Default: as in law."
    );
    private readonly Option<string> _lawTo = Arg.One(
        "--law-to-age",
        "AGE",
        "With --law: the oldest age to fit. Default: the last, but never an open group."
    );

    private readonly Option<string> _rank = Arg.One(
        "--rank",
        "KEY",
        "Draw the slope index across the groups of this key, such as decile."
    );

    private readonly TrendOptions _trend = new();
    private readonly PairOptions _pair = new();
    private readonly IndicatorOptions _indicators = new();

    public ReportCommand(Terminal terminal)
        : base("report", "Write one HTML file of charts, which works offline.", terminal)
    {
        Output.Required = true;
        AddReadingOptions(
            [_to, .. _pair.All, _rank, .. _indicators.All],
            writesRows: false,
            more: [("a forecast", [_toYear, .. _trend.All]), ("laws", [_law, _lawFrom, _lawTo])]
        );
    }

    public override (string Purpose, string Arguments)[] Examples =>
        [
            ("A whole archive", "hmd.zip -o report.html"),
            (
                "Areas ranked, and the gap between the sexes by cause",
                "examples/data/districts.csv --causes cause --sum year -o report.html"
            ),
        ];

    protected override async Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        OutputFile.RequireNamedFor(call.GetValue(Output)!, "a web page: name it .html", ".html", ".htm");
        ForecastOptions? forecast = ForecastOf(call);
        LawOptions? laws = LawsOf(call);

        // The input is read several times, and standard input can be read only once.
        await using FileStream? input = Paths(call).Contains("-") ? TemporaryFile.Create() : null;
        ReadOptions read = ReadOptions(call);
        Source source = SourceOf(call, _indicators.Read(call, read.Selection, Paths(call).Length > 0), input);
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

        using Reporter reporter = Reporter(call);
        var report = new ReportData(new(client, Rewound, read, reporter, cancellation));
        Summary summary = await report.GatherAsync(
            call.Numbers(_to),
            _pair.Read(call, read),
            forecast,
            laws,
            call.GetValue(_rank)
        );
        if (summary.Results > 0)
        {
            ReportPage.Write(file.Stream, report);
            file.Complete();
        }

        summary.MedianAssociation = null;
        return reporter.Close(summary);
    }

    private static void RefuseStray(ParseResult call, Option[] options, string purpose, Option needed)
    {
        if (Array.Find(options, option => call.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new UsageException($"{stray.Name} is for {purpose}, so it needs {needed.Name}.");
        }
    }

    private ForecastOptions? ForecastOf(ParseResult call)
    {
        if (call.GetValue(_toYear) is { } year)
        {
            ForecastOptions options = _trend.Read<ForecastOptions>(call);
            options.ToYear = Arg.Whole(year, _toYear);
            return options;
        }

        RefuseStray(call, _trend.All, "a forecast", _toYear);
        return null;
    }

    private LawOptions? LawsOf(ParseResult call)
    {
        string[] names = call.List(_law);
        if (names.Length == 0)
        {
            RefuseStray(call, [_lawFrom, _lawTo], "a law", _law);
            return null;
        }

        var options = new LawOptions { Laws = { names } };
        call.Number(_lawFrom, age => options.FromAge = age);
        call.Number(_lawTo, age => options.ToAge = age);
        return options;
    }
}
