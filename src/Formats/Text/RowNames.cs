namespace LifeGrpc.Formats;

/// <summary>R's write.table puts a name before each row, and no header over those names.</summary>
internal static class RowNames
{
    /// <summary>The first lines, with an empty cell before the header if it is one name short for that reason.</summary>
    public static TextLine[] WithCorner(TextLine[] head, Separator separator)
    {
        if (head is not [var header, var first, _, ..])
        {
            return head;
        }

        TextLine[] cornered = [header with { Text = separator.EmptyCell + header.Text }, .. head[1..]];
        Row[] rows = [.. separator.Split(cornered).Where(row => row.Filled > 0)];
        if (rows is not [var names, _, ..] || !AreUnder(names, rows[1..]))
        {
            return head;
        }

        // A header may as well lack its last name.
        return first.Text.StartsWith('"') || AreNamedByNumber(names, rows[1..]) ? cornered : head;
    }

    private static bool AreUnder(Row names, Row[] rows)
    {
        bool namesAllButFirst = names[0].IsEmpty && names.Filled == names.Cells.Length - 1 && names.Filled > 1;
        bool haveItsWidth = Array.TrueForAll(rows, row => row.Cells.Length == names.Cells.Length);
        bool fillLastColumn = Array.Exists(rows, row => !row.Cells[^1].IsEmpty);
        bool areDistinct = rows.DistinctBy(row => row[0].Text).Count() == rows.Length;
        return namesAllButFirst && rows[0].LooksLikeData() && haveItsWidth && fillLastColumn && areDistinct;
    }

    private static bool AreNamedByNumber(Row names, Row[] rows)
    {
        string firstName = names[1].Text;
        if (Headers.KindOf(firstName) == ColumnKind.Age)
        {
            return rows[0][0].Text == "1" && AgeLabel.Parse(rows[0][1].Text, null) is { Start: <= 1 };
        }

        bool countFromOne = rows.Index().All(row => row.Item[0].Text == $"{row.Index + 1}");
        bool isOverValues = names[1].IsYear || Headers.NamesMeasure(firstName);
        return countFromOne || (isOverValues && AgeLabel.Parse(rows[0][0].Text, null) is not null);
    }
}
