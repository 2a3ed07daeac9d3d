namespace LifeGrpc.Formats;

/// <summary>How lines of text divide into cells.</summary>
internal abstract class Separator
{
    /// <summary>
    /// The separator under which a table's header is found, or else the one that gives the most regular grid.
    /// </summary>
    public static Separator Choose(IReadOnlyList<TextLine> head, ColumnMapping mapping)
    {
        Separator best = new Delimiter(',');
        (int, int) top = (0, 0);
        foreach (
            Separator separator in "\t;,|"
                .Where(mark => head.Any(line => line.Text.Contains(mark)))
                .Select(mark => SeriesKeys.Over(new Delimiter(mark), head))
                .Append(new Alignment(head))
        )
        {
            // Spaces divide any text somehow, so they come last.
            if (separator is Alignment && top.Item1 > 1)
            {
                break;
            }

            Row[] rows = [.. separator.Split(Shortened(head))];
            int regular = rows.Where(row => row.Cells.Length > 1 && row.Numbers > 0)
                .CountBy(row => row.Cells.Length)
                .Select(width => width.Value)
                .DefaultIfEmpty()
                .Max();
            // A wide grid counts as a header that names the ages and one measure.
            int recognised = HeaderBand.Find(rows, mapping)?.Recognised
                ?? (WideGrid.Find(rows, null, mapping) is null ? 0 : 2);
            (int, int) score = (recognised, regular);
            if (score.CompareTo(top) > 0)
            {
                best = separator;
                top = score;
            }
        }

        return best;
    }

    public abstract IEnumerable<Row> Split(IEnumerable<TextLine> lines);

    /// <summary>A wrong separator must not break the limit on cells while it is only being tried.</summary>
    protected static IEnumerable<TextLine> Shortened(IEnumerable<TextLine> lines) =>
        lines.Select(line => line with { Text = line.Text[..Math.Min(line.Text.Length, Row.MostCells - 1)] });
}
