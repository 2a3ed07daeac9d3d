namespace LifeGrpc.Formats;

/// <summary>Tells rows of data from the rows around them, without knowing any column yet.</summary>
internal static class RowKinds
{
    private const int FewestWords = 2;
    private const int ChanceRun = 3; // So many cells of a row of data may count upward by chance.

    /// <summary>Has a number that is no year, beside something else.</summary>
    public static bool LooksLikeData(this Row row) =>
        row.Cells.Any(cell => cell.IsNumeric && !cell.IsYear)
        && row.Filled > 1
        && !row.IsNumbering()
        && !row.IsMetadata();

    /// <summary>Has a number, a year or a date. One life may be no more than that.</summary>
    public static bool HasValues(this Row row) =>
        row.Cells.Any(cell => cell.IsNumeric || DateReader.LooksLikeDate(cell.Text)) && !row.IsMetadata();

    /// <summary>Whether it has words over some of the next row's numbers, and counts up over others, as visits' columns do.</summary>
    public static bool NamesAndNumbersColumnsOf(this Row row, Row next)
    {
        double[] numbers =
        [
            .. row.Cells.Where(cell => cell.IsNumeric).Select(cell => Numbers.Unsigned(cell.Text) ?? -1),
        ];
        return WordsOverNumbers(row, next) >= FewestWords
            && numbers.Length > FewestWords
            && numbers.Rises().All(rise => rise > 0);
    }

    /// <summary>Whether it is a header with a stray number or two, as where somebody worked out a mean beside it.</summary>
    public static bool MostlyNamesColumnsOf(this Row row, Row next) =>
        WordsOverNumbers(row, next) is >= FewestWords and var words && words > row.Numbers;

    /// <summary>Whether its only numbers are years that stand over other numbers.</summary>
    public static bool HeadsByYear(this Row row, IEnumerable<Row> below)
    {
        static bool IsYear(Cell cell) => IndicatorLayout.YearsOf(cell.Text) is not null;

        // A year with decimals is a date, and so the same kind of thing as the one above it.
        static bool IsMoment(Cell cell) => IndicatorLayout.YearsOf(cell.Text.Split('.')[0]) is not null;

        int[] columns = [.. row.Cells.Indexes().Where(column => row[column].IsNumeric)];
        Cell[] under =
        [
            .. below.SelectMany(_ => columns.Take(1), (later, column) => later[column]).Where(cell => cell.IsNumeric),
        ];
        return columns.Length > 0
            && columns.All(column => IsYear(row[column]))
            && !under.Count(IsMoment).IsMostOf(under.Length);
    }

    public static bool LacksOnlyValuesOf(this Row row, Row below)
    {
        int[] ofValues = [.. below.Cells.Indexes().Where(column => below[column].HoldsValue)];
        return ofValues.Any(column => !row[column].IsEmpty)
            && ofValues.All(column => Numbers.IsMissing(row[column].Text));
    }

    /// <summary>Such as "Increment:,1".</summary>
    public static bool IsMetadata(this Row row) => row[0].Text is [_, _, .., ':'] && row.Filled <= 2;

    /// <summary>Printed tables number their columns under the header, and select tables their durations.</summary>
    public static bool IsNumbering(this Row row)
    {
        // Most rows of data show what they are by their second text, and may have hundreds.
        if (Texts(row).ElementAtOrDefault(1) is not ("0" or "1" or "2"))
        {
            return false;
        }

        string[] texts = [.. Texts(row)];
        if (texts.Length > ChanceRun && Counts(texts, 1))
        {
            return true;
        }

        bool labelled = texts is [var label, _, ..] && !label.Any(char.IsDigit);
        bool fromZero = labelled && texts.Length > ChanceRun && Counts(texts[1..], 0);
        return fromZero || (labelled && texts.Length != ChanceRun && Counts(texts[1..], 1));
    }

    /// <summary>Whether a row could name columns: it has several texts or years, and no other number.</summary>
    public static bool LooksLikeHeader(this Row row) => row.Filled > 1 && !row.IsMetadata() && !row.LooksLikeData();

    private static int WordsOverNumbers(Row row, Row next) =>
        row
            .Cells.Index()
            .Count(at =>
                next[at.Index].IsNumeric && at.Item is { IsEmpty: false, HoldsValue: false, IsWithheld: false }
            );

    private static IEnumerable<string> Texts(Row row) =>
        row.Cells.Where(cell => !cell.IsEmpty).Select(cell => cell.Text.Trim('(', ')', '[', ']'));

    private static bool Counts(string[] texts, int first) =>
        texts.Index().All(text => text.Item == $"{text.Index + first}");
}
