namespace LifeGrpc.Formats;

/// <summary>Where a sheet's first data start, and what stands above them.</summary>
internal sealed record SheetTop(HeaderBand Band, Row? FirstData);

/// <summary>The rows above some data: those that name its columns, and the titles.</summary>
internal sealed class HeaderBand
{
    private const int MostRows = 12;
    private const int TitleLength = 24; // A longer text with nothing near it is no column's name.
    private const int SpacesInSentence = 4; // Names of columns seldom have five words.

    /// <param name="above">The rows before the data.</param>
    /// <param name="first">The first row of data.</param>
    /// <param name="ragged">Whether a row is only as long as what it holds, as in text.</param>
    public HeaderBand(IEnumerable<Row> above, Row first, bool ragged)
    {
        int left = Math.Max(0, Array.FindIndex(first.Cells, cell => !cell.IsEmpty));
        List<Row> rows = [];
        List<string> titles = [];
        bool ended = false;
        foreach (Row row in above.Reverse().Where(row => row.Filled > 0))
        {
            bool headsOnlyColumn = first.Filled == 1 && rows.Count == 0;
            bool isTitle =
                (IsTitle(row, left) && !headsOnlyColumn)
                || (ragged && rows.Count > 0 && IsSplitTitle(row, first, rows[^1]));
            ended |= (isTitle && rows.Count > 0) || first.Line - row.Line > MostRows + 2 * rows.Count;

            // A row of nothing but sexes or years heads the columns even from above a title.
            if (!isTitle && (!ended || IsHeading(row)))
            {
                rows.Add(row);
            }

            if (isTitle || ended || row.Filled == 1)
            {
                titles.Add(row.Text);
            }
        }

        Row? main = rows.MaxBy(Recognised);
        Rows = [.. rows.OrderBy(row => Math.Abs(row.Line - main!.Line))];
        Titles = titles;
    }

    private HeaderBand(IReadOnlyList<Row> rows, IReadOnlyList<string> titles)
    {
        Rows = rows;
        Titles = titles;
    }

    public static HeaderBand None { get; } = new([], []);

    /// <summary>The one that names most columns first, then the others from the nearest.</summary>
    public IReadOnlyList<Row> Rows { get; }

    /// <summary>The nearest first.</summary>
    public IReadOnlyList<string> Titles { get; }

    /// <summary>The band above the first full row with a number or a date.</summary>
    public static SheetTop AtTop(Row[] head, bool ragged)
    {
        // A register may leave most of its columns empty, so its header is no measure of a full row.
        int fullest = head.Where(row => row.HasValues()).Select(row => row.Filled).DefaultIfEmpty().Max();
        bool IsData(int at) =>
            head[at].Filled >= fullest / 2
            && head[at].HasValues()
            && !head[at].HeadsByYear(head.Skip(at + 1))
            && !(at + 1 < head.Length && head[at].NamesAndNumbersColumnsOf(head[at + 1]))
            && !(at == 0 && head.Length > 1 && head[0].MostlyNamesColumnsOf(head[1]));
        int first = head.Indexes().FirstOrDefault(IsData, -1);

        // The first rows may have only marks where the numbers will come.
        while (first > 1 && head[first - 1].LacksOnlyValuesOf(head[first]))
        {
            first--;
        }

        return first < 0 ? new(None, null) : new(new(head[..first], head[first], ragged), head[first]);
    }

    public HeaderBand With(IReadOnlyList<Row> rows) => new(rows, Titles);

    public string[] Texts(int column) => [.. Rows.Select(row => row[column].Text).Where(text => text.Length > 0)];

    public ColumnKind? KindOf(int column, ColumnMapping mapping) => mapping.KindOf(Rows, column, Name(column));

    public string Name(int column) => Texts(column).FirstOrDefault() ?? "";

    /// <summary>A column's headers read downward, for a name that is broken over rows.</summary>
    public string Joined(int column) => string.Join(' ', Rows.OrderBy(row => row.Line).Select(row => row[column].Text));

    /// <summary>The cells to the left that may be merged over a column, from a first column on.</summary>
    public string[] Headings(int column, int from) =>
        [
            .. Rows.Where(row => row[column].IsEmpty)
                .Select(row => row.Cells.Take(column).Skip(from).LastOrDefault(cell => !cell.IsEmpty).Text)
                .OfType<string>(),
        ];

    private static int Recognised(Row row) =>
        row.Cells.Count(cell =>
            !cell.IsEmpty && (Headers.NamesMeasure(cell.Text) || Headers.KindOf(cell.Text) == ColumnKind.Age)
        );

    private static bool IsTitle(Row row, int left)
    {
        if (row.IsMetadata())
        {
            return true;
        }

        bool namesAge = row[left].Text.Length < Labels.PhraseLength && Headers.KindOf(row[left].Text) == ColumnKind.Age;
        bool alone = row.Cells.Skip(left + 1).All(cell => cell.IsEmpty);

        // A link or a publisher's name may stand far to the right of a title.
        bool withAside =
            row.Filled == 2
            && row[left].Text.Length > TitleLength
            && row[left + 1].IsEmpty
            && row[left + 2].IsEmpty
            && Headers.KindOf(row[left].Text) != ColumnKind.Age;
        return (alone && !namesAge) || withAside;
    }

    /// <summary>A title's own commas cut it into fewer or more cells than the table has.</summary>
    private static bool IsSplitTitle(Row row, Row first, Row below)
    {
        bool ragged = row.Cells.Length != first.Cells.Length && Headers.KindOf(row[0].Text) is null;
        bool sentence =
            row[0].Text.Count(char.IsWhiteSpace) >= SpacesInSentence && Headers.KindOf(below[0].Text) is not null;
        return !row[0].IsEmpty && row.Filled == row.Cells.Length && (ragged || sentence);
    }

    private static bool IsHeading(Row row) =>
        row.Filled > 1 && row[0].IsEmpty && row.Cells.All(cell => cell.IsEmpty || !Labels.SaysMore(cell.Text));
}
