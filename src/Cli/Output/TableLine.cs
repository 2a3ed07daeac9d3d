using LifeGrpc.Server;
using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

/// <summary>One age of a complete table, as a row of output.</summary>
internal sealed record TableLine(PackedTable Table, int Row)
{
    public static IReadOnlyList<TableLine> Of(CompleteTable table) => new PackedTable(table);

    /// <summary>These numbers, with the age before them and all that tells of their table around them.</summary>
    public static Column<TableLine>[] With(IEnumerable<NumberColumn> numbers)
    {
        Column<TableLine>[] columns = Around<TableLine>(
            line => line.Table.Table.Table,
            [
                Number(NumberColumn.Age) with
                {
                    NamesRow = true,
                },
                .. numbers.Select(Number),
                new("basis", line => Words.Bases.For(line.Table.Table.Basis)) { IsDetail = true },
                new("infant_rule", line => Words.InfantRules.For(line.Table.Table.InfantRule)),
                new("closing", line => Words.Closings.For(line.Table.Table.Closing)),
                new("notes", line => line.Table.NotesAt(line.Row))
                {
                    IsSameInResult = line => !line.Table.HasNotes,
                    Prominence = Prominence.Notes,
                },
            ]
        );
        return Array.ConvertAll(columns, WithTextOfTable);
    }

    private static Column<TableLine> Number(NumberColumn column)
    {
        // Searching for every column takes longer than writing a short table.
        Func<TableLine, int> placeOf = OncePer(
            (TableLine line) => line.Table.Names,
            names => Array.IndexOf(names, column.Name)
        );
        ReadOnlyMemory<byte> Packed(TableLine line) => line.Table.Column(placeOf(line));
        return new(column.Name, column.Decimals, line => PackedTable.At(Packed(line), line.Row))
        {
            Packed = Packed,
            NamesRow = column == NumberColumn.Path,
            Prominence = column.Prominence,
        };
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
