namespace LifeGrpc.Cli;

internal sealed class CompareCommand : ReadingCommand
{
    private readonly Option<string[]> _first = Arg.Many(
        "--first",
        "KEY=VALUE",
        "The table to start from, such as population=SWE,sex=male,year=1950."
    );
    private readonly Option<string[]> _second = Arg.Many(
        "--second",
        "KEY=VALUE",
        "The table to arrive at. With neither, select exactly two tables."
    );

    private readonly Option<string> _from = Arg.One(
        "--from-age",
        "AGE",
        "The age whose gap is split. Default: the first that both have."
    );

    public CompareCommand(Terminal terminal)
        : base(
            "compare",
            "Show which ages account for the second table's life expectancy less the first's (Arriaga).",
            terminal
        ) => AddReadingOptions([_first, _second, _from]);

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new CompareOptions
        {
            Read = ReadOptions(call),
            First = SelectionOptions.Described(call, _first),
            Second = SelectionOptions.Described(call, _second),
        };
        call.Number(_from, age => options.FromAge = age);
        Column<AgeContribution>[] cause = options.Read.Causes.Length > 0 ? [new("cause", row => row.Cause)] : [];
        Column<AgeContribution>[] columns = Columns.Around<AgeContribution>(
            row => row.First,
            [
                new("age", null, row => row.Age),
                .. cause,
                new("contribution", 3, row => row.Contribution),
                new("gap", 3, row => row.Gap),
                new("second_population", row => row.Second.Population),
                new("second_sex", row => Words.Sexes.For(row.Second.Sex)),
                new("second_year", row => Words.Years(row.Second)),
                new("second_keys", row => Words.Keys(row.Second)),
                Columns.Notes<AgeContribution>(row => row.Notes),
            ]
        );
        return WriteAsync(call, client.CompareAsync(SourceOf(call), options), columns, cancellation);
    }
}
