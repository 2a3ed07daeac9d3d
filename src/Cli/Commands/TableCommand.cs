using static LifeGrpc.Cli.Columns;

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

    public TableCommand(Terminal terminal)
        : base(
            "table",
            "Write complete life tables, read or built from counts, mx, qx, lx, dx or a stage matrix.",
            terminal
        ) => AddReadingOptions([_abridge, _abridgeAt, _confidence]);

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new TablesOptions
        {
            Read = ReadOptions(call),
            Abridge = call.GetValue(_abridge),
            AbridgeAges = { call.Numbers(_abridgeAt) },
        };
        call.Number(_confidence, level => options.Confidence = level);
        Column<Line>[] columns = Around<Line>(
            line => line.Table.Table,
            new("age", null, line => line.Row.Age),
            new("mx", 6, line => If(line.Row.HasDeathRate, line.Row.DeathRate)),
            new("qx", 6, line => If(line.Row.HasDeathProbability, line.Row.DeathProbability)),
            new("ax", 3, line => If(line.Row.HasYearsLivedByDying, line.Row.YearsLivedByDying)),
            new("lx", 3, line => line.Row.Survivors),
            new("dx", 3, line => line.Row.Deaths),
            new("Lx", 3, line => line.Row.PersonYears),
            new("Tx", 3, line => line.Row.PersonYearsAbove),
            new("ex", 2, line => If(line.Row.HasExpectancy, line.Row.Expectancy)),
            new("ex_lower", 2, line => If(line.Row.HasExpectancyLow, line.Row.ExpectancyLow)),
            new("ex_upper", 2, line => If(line.Row.HasExpectancyHigh, line.Row.ExpectancyHigh)),
            new("basis", line => Words.Bases.For(line.Table.Basis)) { IsDetail = true },
            new("infant_rule", line => Words.InfantRules.For(line.Table.InfantRule)),
            new("closing", line => Words.Closings.For(line.Table.Closing)),
            Notes<Line>(line => line.Row.Notes)
        );
        return WriteAsync(
            call,
            client.TablesAsync(SourceOf(call), options),
            tables => tables.SelectMany(table => table.Rows.Select(row => new Line(table, row))),
            columns,
            cancellation
        );
    }

    private sealed record Line(CompleteTable Table, TableRow Row);
}
