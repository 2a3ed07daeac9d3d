using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

/// <summary>One age of a complete table, as a row of output.</summary>
internal sealed record TableLine(PackedTable Table, int Row)
{
    public static IReadOnlyList<TableLine> Of(CompleteTable table) => new PackedTable(table);

    public static Column<TableLine> Number(string name, int? decimals)
    {
        // Searching for every column takes longer than writing a short table.
        Func<TableLine, int> placeOf = OncePer(
            (TableLine line) => line.Table.Names,
            names => Array.IndexOf(names, name)
        );
        ReadOnlyMemory<byte> Packed(TableLine line) => line.Table.Column(placeOf(line));

        return new(name, decimals, line => PackedTable.At(Packed(line), line.Row)) { Packed = Packed };
    }

    public static Column<TableLine>[] WithLimits(string name) =>
        [Number(name, 2), Number($"{name}_lower", 2), Number($"{name}_upper", 2)];

    /// <summary>The life table's own columns, with others after its limits.</summary>
    public static Column<TableLine>[] With(params Column<TableLine>[] more)
    {
        Column<TableLine>[] columns = Around<TableLine>(
            line => line.Table.Table.Table,
            [
                Number("age", null) with
                {
                    NamesRow = true,
                },
                Number("mx", 6),
                Number("qx", 6),
                Number("ax", 3),
                Number("lx", 3),
                Number("dx", 3),
                Number("Lx", 3),
                Number("Tx", 3),
                .. WithLimits("ex"),
                .. more,
                Number("safe_lower", 2),
                Number("safe_upper", 2),
                Number("deaths", 1),
                Number("exposure", 1),
                .. WithLimits("healthy_ex"),
                new("basis", line => Words.Bases.For(line.Table.Table.Basis)) { IsDetail = true },
                new("infant_rule", line => Words.InfantRules.For(line.Table.Table.InfantRule)),
                new("closing", line => Words.Closings.For(line.Table.Table.Closing)),
                new("notes", line => line.Table.NotesAt(line.Row)) { IsSameInResult = line => !line.Table.HasNotes },
            ]
        );
        return Array.ConvertAll(columns, WithTextOfTable);
    }

    /// <summary>A table's name is the same in all its rows, so it is put into words once.</summary>
    private static Column<TableLine> WithTextOfTable(Column<TableLine> column)
    {
        if (column is not { Text: { } text, IsSameInResult: null })
        {
            return column;
        }

        return column with
        {
            Text = OncePer((TableLine line) => line.Table, table => text(table[0])),
            IsSameInResult = _ => true,
        };
    }
}
