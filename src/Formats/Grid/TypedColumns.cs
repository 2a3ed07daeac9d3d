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
        Cell NameOf(Cell name, int column) =>
            !name.IsEmpty
            && names[column - 1].Text.StartsWith(name.Text, StringComparison.Ordinal)
            && Labels.Fold(names[column - 1].Text[name.Text.Length..]).TrimStart(' ', '_', '.') == "type"
            && Vocabulary.RoleOf(name.Text) is null
            && rows.Skip(header + 1).Where(row => row.Numbers > 0).Select(row => row[column - 1]).Distinct().ToArray()
                is [var type]
            && Vocabulary.RoleOf(type.Text) is not null
                ? type
                : name;

        Cell[] cells = [.. names.Cells.Select(NameOf)];
        return cells.SequenceEqual(names.Cells)
            ? rows
            : [.. rows.Take(header), new(names.Line, cells, names.Terminated), .. rows.Skip(header + 1)];
    }
}
