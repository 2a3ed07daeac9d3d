using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

/// <summary>One age of a complete table, as a row of output.</summary>
internal sealed record TableLine(CompleteTable Table, TableRow Row)
{
    public static IAsyncEnumerable<TableLine> Of(IAsyncEnumerable<CompleteTable> tables) =>
        tables.SelectMany(table => table.Rows.Select(row => new TableLine(table, row)));

    public static Column<TableLine>[] Expected(string name, Func<TableRow, ExpectedYears?> of) =>
        [
            new(name, 2, line => of(line.Row)?.Years),
            new($"{name}_lower", 2, line => of(line.Row) is { HasLow: true } years ? years.Low : null),
            new($"{name}_upper", 2, line => of(line.Row) is { HasHigh: true } years ? years.High : null),
        ];

    /// <summary>The life table's own columns, with others after its limits.</summary>
    public static Column<TableLine>[] With(params Column<TableLine>[] more) =>
        Around<TableLine>(
            line => line.Table.Table,
            [
                new("age", null, line => line.Row.Age) { NamesRow = true },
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
                .. more,
                new("safe_lower", 2, line => If(line.Row.HasSafeLower, line.Row.SafeLower)),
                new("safe_upper", 2, line => If(line.Row.HasSafeUpper, line.Row.SafeUpper)),
                new("deaths", 1, line => If(line.Row.HasObservedDeaths, line.Row.ObservedDeaths)),
                new("exposure", 1, line => If(line.Row.HasExposure, line.Row.Exposure)),
                .. Expected("healthy_ex", row => row.Healthy),
                new("basis", line => Words.Bases.For(line.Table.Basis)) { IsDetail = true },
                new("infant_rule", line => Words.InfantRules.For(line.Table.InfantRule)),
                new("closing", line => Words.Closings.For(line.Table.Closing)),
                Notes<TableLine>(line => line.Row.Notes),
            ]
        );
}
