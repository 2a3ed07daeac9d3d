namespace LifeGrpc.Formats;

/// <summary>Tells a block's data, even when damaged, from the labels, totals and notes around it.</summary>
internal static class DataRow
{
    /// <param name="row">The row.</param>
    /// <param name="block">The columns to judge it by.</param>
    /// <param name="age">Its age, if the label reads as one.</param>
    /// <param name="previous">The age of the block's last row.</param>
    /// <param name="afterText">Whether text has come since that row.</param>
    public static bool Is(Row row, Block block, AgeLabel? age, AgeLabel? previous, bool afterText)
    {
        IEnumerable<Cell> values = block.Columns.Select(column => row[column.Index]);

        // A lone year is a label for what follows, but a lone age is a row that has lost its numbers.
        if (age is { Start: < 1000 and var start })
        {
            bool continues = !afterText && !(start <= previous?.Start);
            return continues
                || values.Any(cell => cell.IsNumeric)
                || values.All(cell => Numbers.IsMissing(cell.Text) || cell.Text.StartsWith('#'));
        }

        Cell label = row[block.AgeColumn];
        return values.Any(cell => cell.IsNumeric) && !IsTotal(row, label) && !IsNote(label.Text, values, afterText);
    }

    private static bool IsTotal(Row row, Cell label) =>
        Labels.Fold(label.Text).TrimEnd(':') is "total" or "totals" or "sum" or "all ages" or "insgesamt" or "summe"
        || ((label.IsEmpty || label.IsNumeric) && row.Cells.Any(cell => Labels.Fold(cell.Text) is "total" or "sum"));

    /// <summary>Such as "Source: Statistics Office, 2020", whose comma puts a number in a column.</summary>
    private static bool IsNote(string label, IEnumerable<Cell> values, bool afterText)
    {
        bool onlyYears = values.All(cell => !cell.IsNumeric || Labels.YearsIn(cell.Text) is not null);
        return (onlyYears && (label.Length is 0 or > 12 || label.Contains(':') || afterText))
            || (afterText && label.Length > 0 && !label.Any(char.IsDigit));
    }
}
