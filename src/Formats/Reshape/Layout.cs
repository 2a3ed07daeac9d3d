namespace LifeGrpc.Formats;

/// <summary>One way in which values by age lie in a grid. It puts each row of data on the shelf, as parts of strips.</summary>
internal abstract class Layout(HeaderBand band)
{
    private const int SampleRows = 3000;
    private const int SampleCells = 300_000;
    private const int LettersPerCell = 8; // A long text weighs as much as many cells.
    private const int MostLetters = 20_000_000; // The largest sample still has room for 300 in a row.
    private const int RowsToNextData = 4; // Printed tables leave a few blank lines between rows.

    public HeaderBand Band { get; } = band;

    /// <summary>The blocks that stand side by side.</summary>
    public abstract IReadOnlyList<Frame> Frames { get; }

    /// <summary>The first layout in the rows ahead, and the offset of its first row of data.</summary>
    /// <param name="rows">The grid from where the last layout ended.</param>
    /// <param name="search">How many rows to look through.</param>
    /// <param name="isText">Whether the grid is a text file.</param>
    /// <param name="mapping">The user's own word.</param>
    public static (Layout Layout, int Start)? Find(Lookahead<Row> rows, int search, bool isText, ColumnMapping mapping)
    {
        for (int i = 0; i < search && rows.Has(i); i++)
        {
            if (AgesAcross.At(rows, i, isText, mapping) is { } across)
            {
                return (across, i + 1);
            }

            if (!StartsData(rows, i))
            {
                continue;
            }

            if (AgesDown.At(rows, i, isText, mapping) is { } down)
            {
                return down;
            }

            // These numbers have no ages; a table may follow them.
            while (i < search && rows.Has(i + 1) && rows[i + 1].LooksLikeData())
            {
                i++;
            }
        }

        return null;
    }

    /// <summary>Whether a row holds this layout's data, even if damaged.</summary>
    /// <param name="row">The row.</param>
    /// <param name="afterText">Whether text has come since the last row of data.</param>
    public abstract bool IsData(Row row, bool afterText);

    /// <summary>Whether a row that was not taken for data has numbers where the data have theirs.</summary>
    public abstract bool Resembles(Row row);

    /// <summary>Whether a row that seems to number the columns has the age that would come just before a row of data.</summary>
    public virtual bool LeadsInto(Row row, Row data) => false;

    public abstract void Add(Row row, Shelf shelf);

    /// <summary>Adds as many of the next lines as it can read faster than by rows; false if that was none.</summary>
    public virtual bool AddBulk(DelimitedLines lines, Shelf shelf) => false;

    /// <summary>The first rows of data from an offset on, and whether they are all that there are.</summary>
    protected static (List<Row> Rows, bool Whole) Sample(Lookahead<Row> rows, int start, int times = 1)
    {
        List<Row> sample = [];
        int cells = 0;
        long letters = 0;
        foreach (Row row in rows.From(start))
        {
            cells += 1 + row.Cells.Sum(cell => 1 + cell.Text.Length / LettersPerCell);
            letters += row.Cells.Sum(cell => cell.Text.Length);
            if (sample.Count >= times * SampleRows || cells > times * SampleCells || letters > MostLetters)
            {
                return (sample, false);
            }

            bool hasValues = row.Cells.Any(cell => cell.IsWithheld || (cell.HoldsValue && !cell.IsYear));
            if (sample.Count > 0 && !hasValues && row.LooksLikeHeader() && !SharesText(row, sample[^1]))
            {
                break;
            }

            if (sample.Count == 0 || (row.Filled > 1 && row.Cells.Any(cell => cell.HoldsValue)))
            {
                sample.Add(row);
            }
        }

        return (sample, true);
    }

    /// <summary>A row that has lost its numbers still has the keys of its neighbour.</summary>
    private static bool SharesText(Row row, Row data) =>
        row.Cells.Index().Any(cell => !cell.Item.IsEmpty && cell.Item == data[cell.Index])
        || AgeLabel.Parse(row[0].Text, null) is { Start: < AgeLabel.Ceiling };

    /// <summary>A title can hold a number too, but the row after it has none below that.</summary>
    private static bool StartsData(Lookahead<Row> rows, int offset)
    {
        Row row = rows[offset];
        if (!row.LooksLikeData())
        {
            return false;
        }

        Row? next = rows.From(offset + 1).Take(RowsToNextData).FirstOrDefault(later => later.Filled > 0);
        bool HasValueBelow(int column) => row[column].IsNumeric && next![column].HoldsValue;
        bool goesOn = next is not null && !next.IsNumbering() && row.Cells.Indexes().Any(HasValueBelow);
        return next is null || goesOn || (row.Numbers > 1 && next.Numbers > 0);
    }
}
