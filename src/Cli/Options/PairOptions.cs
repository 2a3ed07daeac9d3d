namespace LifeGrpc.Cli;

/// <summary>The two tables whose gap is split.</summary>
internal sealed class PairOptions
{
    private readonly Option<string[]> _first = Arg.Many(
        "--first",
        "KEY=VALUE",
        "The table to start from, such as population=SWE,sex=male,year=1950."
    );
    private readonly Option<string[]> _second = Arg.Many("--second", "KEY=VALUE", "The table to arrive at.");

    public Option[] All => [_first, _second];

    public CompareOptions Read(ParseResult call, ReadOptions read) =>
        new()
        {
            Read = read,
            First = SelectionOptions.Described(call, _first),
            Second = SelectionOptions.Described(call, _second),
        };
}
