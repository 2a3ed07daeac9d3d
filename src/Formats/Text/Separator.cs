namespace LifeGrpc.Formats;

/// <summary>How lines of text divide into cells.</summary>
internal abstract class Separator
{
    private const double LeadOfSpaces = 1.2; // Spaces divide any text somehow, so they must do much better than a mark.
    private const int ProseLength = 24; // In so long a cell a mark may be punctuation.

    /// <summary>The separator that sets most numbers free in rows of one width, or else that gives the widest header.</summary>
    public static Separator Choose(IReadOnlyList<TextLine> head)
    {
        IEnumerable<char> present = "\t;,|".Where(mark => head.Any(line => line.Text.Contains(mark)));
        Separator[] marks = [.. present.Select(mark => SeriesKeys.Over(new Delimiter(mark), head))];
        Separator best = marks.MaxBy(separator => Score(separator, head)) ?? new Delimiter(',');

        (int numbers, int cells) = Score(best, head);
        if (numbers > head.Count)
        {
            bool splitsNumbers =
                best is Delimiter
                && head.Count(line => line.Text.Contains("  ", StringComparison.Ordinal)).IsMostOf(head.Count);
            if (!splitsNumbers)
            {
                return best;
            }
        }

        var aligned = new Alignment(head);
        return Score(aligned, head).Numbers > LeadOfSpaces * numbers || cells == 0 ? aligned : best;
    }

    /// <summary>The text that starts a line with an empty cell.</summary>
    public abstract string EmptyCell { get; }

    public abstract IEnumerable<Row> Split(IEnumerable<TextLine> lines);

    /// <summary>A wrong separator must not break the limit on cells while it is only being tried.</summary>
    protected static IEnumerable<TextLine> Shortened(IEnumerable<TextLine> lines) =>
        lines.Select(line => line with { Text = line.Text[..Math.Min(line.Text.Length, Row.MostCells - 1)] });

    private static (int Numbers, int Cells) Score(Separator separator, IReadOnlyList<TextLine> head)
    {
        // A cell that still holds another mark, as in "0;0", shows that the split is wrong.
        Row[] rows = [.. separator.Split(Shortened(head)).Where(row => row.Cells.Length > 1)];
        static bool HoldsMark(Cell cell) => cell.Text.AsSpan().ContainsAny('\t', ';') && cell.Text.Length < ProseLength;
        // A date such as 10 Aug 1910 is worth the two numbers that spaces would set free.
        static int Dates(Row row) =>
            row.Cells.Count(cell => cell.Text.Contains(' ') && DateReader.LooksLikeDate(cell.Text));
        static int Clean(Row row) => row.Cells.Any(HoldsMark) ? 0 : row.Numbers + 2 * Dates(row);
        int numbers = rows.GroupBy(row => row.Cells.Length).Select(width => width.Sum(Clean)).DefaultIfEmpty().Max();
        return (numbers, rows.Sum(row => row.Cells.Length));
    }
}
