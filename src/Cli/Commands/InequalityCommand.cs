using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class InequalityCommand : ReadingCommand
{
    private readonly Option<string> _rank = Arg.One(
        "--rank",
        "KEY",
        "The key whose numbers rise from the first group to the last, such as decile."
    );
    private readonly Option<string[]> _ages = Arg.Many(
        "--at-ages",
        "AGES",
        "The ages whose life expectancy is compared. Default: the first."
    );
    private readonly Option<string> _confidence = Arg.One(
        "--confidence",
        "LEVEL",
        "Level of the limits. Default: 0.95."
    );

    public InequalityCommand(Terminal terminal)
        : base("inequality", "Give the slope and relative index of life expectancy across ranked groups.", terminal) =>
        AddReadingOptions([_rank, _ages, _confidence]);

    public override (string Purpose, string Arguments)[] Examples =>
        [
            (
                "From the most deprived fifth of wards to the least",
                "examples/data/register.csv examples/data/wards.csv --population-date middle --sum year,ward --rank fifth"
            ),
        ];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new InequalityOptions
        {
            Read = ReadOptions(call),
            Rank = call.GetValue(_rank) ?? "",
            AtAges = { call.Numbers(_ages) },
        };
        call.Number(_confidence, level => options.Confidence = level);
        Column<InequalityIndex>[] columns = Around<InequalityIndex>(
            row => row.Table,
            [
                new("age", null, row => row.Age) { NamesRow = true },
                new("slope_index", 2, row => row.SlopeIndex),
                new("slope_index_lower", 2, row => If(row.HasSlopeIndexLower, row.SlopeIndexLower)),
                new("slope_index_upper", 2, row => If(row.HasSlopeIndexUpper, row.SlopeIndexUpper)),
                new("relative_index", 3, row => row.RelativeIndex),
                new("relative_index_lower", 3, row => If(row.HasRelativeIndexLower, row.RelativeIndexLower)),
                new("relative_index_upper", 3, row => If(row.HasRelativeIndexUpper, row.RelativeIndexUpper)),
                new("intercept", 2, row => row.Intercept),
                Notes<InequalityIndex>(row => row.Notes),
            ]
        );
        return WriteAsync(call, client.InequalityAsync(SourceOf(call), options), columns, cancellation);
    }
}
