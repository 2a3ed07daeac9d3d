namespace LifeGrpc.Formats;

/// <summary>
/// Finds a stage matrix in a grid: rows and columns named by the same stages, or, if one is expected, bare numbers.
/// </summary>
internal sealed record MatrixGrid(Row[] Rows, int[] Columns, string[] Stages)
{
    /// <summary>Whether a row is the stage moved from, against the custom.</summary>
    private bool ByRows { get; init; }

    /// <summary>Takes only a matrix whose rows and columns are named.</summary>
    public static IEnumerable<Reading>? Read(SheetInput input) => Read(input, expected: false);

    public static IEnumerable<Reading>? ReadAny(SheetInput input) => Read(input, expected: true);

    private static IEnumerable<Reading>? Read(SheetInput input, bool expected)
    {
        Row[] filled = [.. input.Head.Where(row => row.Filled > 1 || row.Numbers > 0)];
        if (filled.Length == 0 || input.Head.Length == Reshaper.RowsToSearch)
        {
            return null;
        }

        if ((Labelled(filled, expected) ?? (expected ? Bare(filled) : null)) is not { } found)
        {
            return null;
        }

        TableId id = input.Id with { Grid = "1x1" };
        Place place = input.Place;
        try
        {
            return [new ObservedMatrix(id, place, new(found.Transitions(), found.Stages))];
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, place.At(refusal.Row is { } row ? found.Rows[row].Line : null), id)];
        }
    }

    private static MatrixGrid? Labelled(Row[] filled, bool expected)
    {
        Row header = filled[0];

        // The dead are a stage that nobody leaves, and are what the others' shares fall short of 1 by.
        Row[] rows = [.. filled.Skip(1).Where(row => !IsDeath(row[0].Text))];
        string[] headers = [.. header.Cells.Select(cell => Stage(cell.Text))];
        int[] columns = [.. rows.Select(row => Array.LastIndexOf(headers, Stage(row[0].Text)))];
        bool numbered =
            !expected
            && Array.TrueForAll(rows, row => row[0].IsNumeric)
            && (Headers.KindOf(header[0].Text) is not null || rows.Length < header.Filled - 1);
        bool haveOwnColumns = columns.All(column => column > 0) && columns.Distinct().Count() == columns.Length;
        if (rows.Length == 0 || numbered || !haveOwnColumns || header[0].IsNumeric)
        {
            return null;
        }

        bool byRows =
            Side(header[columns[0]].Text) == Meaning.To
            || Side(rows[0][0].Text) == Meaning.From
            || Side(header[0].Text) == Meaning.From;
        return new(rows, columns, [.. rows.Select(row => row[0].Text)]) { ByRows = byRows };
    }

    private static MatrixGrid? Bare(Row[] filled)
    {
        bool hasHeader =
            filled[0].Numbers < filled[0].Cells.Length - 1
            || (!filled[0][0].IsNumeric && filled.Length == filled[0].Cells.Length);
        Row[] rows = hasHeader ? filled[1..] : filled;

        // R numbers its rows under an empty header.
        bool hasOneMore = rows.Length > 0 && rows[0].Filled == rows.Length + 1;
        int labels = hasOneMore && (!rows[0][0].IsNumeric || (hasHeader && filled[0].Filled == rows.Length)) ? 1 : 0;
        if (rows.Length == 0 || rows.Any(row => row.Filled != rows.Length + labels))
        {
            return null;
        }

        int[] columns = [.. Enumerable.Range(labels, rows.Length)];
        string NameOf(int stage) =>
            (labels, hasHeader) switch
            {
                (1, _) => rows[stage][0].Text,
                (_, true) => filled[0][stage].Text,
                _ => $"{stage + 1}",
            };
        return new(rows, columns, [.. rows.Indexes().Select(NameOf)]);
    }

    private static bool IsDeath(string label) => Vocabulary.Is(Stage(label), Meaning.Dead);

    private static string FirstWord(string label) => Labels.Words(Labels.Fold(label)).FirstOrDefault("");

    /// <summary>From or to, if a label starts with one.</summary>
    private static Meaning? Side(string label) => Vocabulary.Best(FirstWord(label), [Meaning.From, Meaning.To]);

    private static string Stage(string label) =>
        Side(label) is null
            ? Labels.Fold(label)
            : Labels.Fold(label)[FirstWord(label).Length..].TrimStart('_', ' ', '.');

    private double[] Transitions()
    {
        NumberStyle style = Numbers.StyleOf(Rows.SelectMany(row => row.Cells)) ?? NumberStyle.Point;
        int count = Rows.Length;
        double[] transitions = new double[count * count];
        for (int row = 0; row < count; row++)
        {
            for (int i = 0; i < count; i++)
            {
                Cell cell = Rows[row][Columns[i]];
                if (!Numbers.TryParse(cell, style, out double share, out _) || double.IsNaN(share))
                {
                    string message = $"{FileFault.Quote(cell.Text)} in column {Columns[i] + 1} is not a number.";
                    throw new InputException(Reasons.BadNumber, message, row);
                }

                transitions[ByRows ? i * count + row : row * count + i] = share;
            }
        }

        return transitions;
    }
}
