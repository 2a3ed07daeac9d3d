namespace LifeGrpc.Formats;

/// <summary>
/// Some databases number their dimensions and name them in the data: WHO has "Dim2 type", which says "Age Group" in
/// every row, beside "Dim2".
/// </summary>
internal static class TypedColumns
{
    /// <summary>The rows with such columns of the header named for what they hold.</summary>
    public static IReadOnlyList<Row> Rename(IReadOnlyList<Row> rows, int header)
    {
        Row names = rows[header];
        Cell[] cells = [.. names.Cells];
        foreach ((int column, Cell name) in names.Cells.Index())
        {
            if (
                name.Text.EndsWith("type", StringComparison.OrdinalIgnoreCase)
                && name.Text[..^4].TrimEnd(' ', '_', '.') is { Length: > 0 } stem
                && Vocabulary.RoleOf(stem) is null
                && Array.FindIndex(names.Cells, cell => cell.Text == stem) is >= 0 and var typed
                && rows.Skip(header + 1)
                    .Where(row => row.Numbers > 0 && !row[column].IsEmpty)
                    .Select(row => row[column])
                    .Distinct()
                    .ToArray()
                    is [var type]
                && Vocabulary.RoleOf(type.Text) is not null
            )
            {
                cells[typed] = type;
            }
        }

        return cells.SequenceEqual(names.Cells)
            ? rows
            : [.. rows.Take(header), new(names.Line, cells, names.Terminated), .. rows.Skip(header + 1)];
    }
}
