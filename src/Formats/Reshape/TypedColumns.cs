namespace LifeGrpc.Formats;

/// <summary>
/// Some databases number their dimensions and name them in the data: "Dim2 type" says "Age Group" in every row, beside
/// "Dim2".
/// </summary>
internal static class TypedColumns
{
    /// <summary>The header with such columns named for what they hold.</summary>
    public static HeaderBand Rename(HeaderBand band, IReadOnlyList<Row> sample)
    {
        if (band.Rows is not [var names, ..])
        {
            return band;
        }

        Cell[] cells = [.. names.Cells];
        foreach ((int column, Cell name) in names.Cells.Index())
        {
            bool Ends(string word) => name.Text.EndsWith(word, StringComparison.OrdinalIgnoreCase);
            if (Vocabulary.Spellings(Meaning.TypeSuffix).FirstOrDefault(Ends) is not { } suffix)
            {
                continue;
            }

            string stem = name.Text[..^suffix.Length].TrimEnd(' ', '_', '.');
            int typed = Array.FindIndex(names.Cells, cell => cell.Text == stem);
            Cell[] types = [.. sample.Select(row => row[column]).Where(cell => !cell.IsEmpty).Distinct()];
            bool isUntyped = stem.Length > 0 && typed >= 0 && Headers.KindOf(stem) is null;
            if (isUntyped && types is [var type] && Headers.KindOf(type.Text) is not null)
            {
                cells[typed] = type;
            }
        }

        return band.With([new(names.Line, cells, names.Terminated), .. band.Rows.Skip(1)]);
    }
}
