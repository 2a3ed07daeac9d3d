namespace LifeGrpc.Formats;

/// <param name="Text">The cell without the space around it.</param>
/// <param name="IsNumber">A workbook's own number, which no style of writing applies to.</param>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    /// <summary>Stands for a formula that was saved without its result.</summary>
    public const string NoValue = "#FORMULA";

    private static readonly char[] Invisible = ['\0', '\uFEFF', '\u200B', '\u001A'];

    private static readonly HashSet<string> WithheldWords = Vocabulary.SetOf(Meaning.Withheld);

    /// <summary>A workbook's number that is shown as a percentage, so that a % in its header is already allowed for.</summary>
    public bool IsPercent { get; init; }

    /// <summary>The date that a workbook shows for a number so small that it may only sit in a cell formatted for dates.</summary>
    public string? ShownDate { get; init; }

    /// <summary>What it says in a column of dates.</summary>
    public string DateText => ShownDate ?? Text;

    /// <summary>A spreadsheet's error, such as #DIV/0!, or a formula without its value.</summary>
    public bool IsError => Text is ['#', >= 'A' and <= 'Z', ..];

    public bool IsEmpty => Text.Length == 0;

    public bool IsNumeric => IsNumber || Numbers.IsNumeric(Text);

    /// <summary>A number, or a publisher's mark for one that is missing.</summary>
    public bool HoldsValue => !IsEmpty && (IsNumeric || Numbers.IsMissing(Text));

    /// <summary>A word in place of a number, such as "Suppressed". It may hide a count, so it is no missing mark.</summary>
    public bool IsWithheld => WithheldWords.Contains(Text);

    /// <summary>Written as 2020 or 2020.0.</summary>
    public bool IsYear => Text.Length is >= 4 and <= 6 && IsNumeric && Labels.IsCalendarYear(Text);

    public static Cell OfNumber(double number) =>
        double.IsFinite(number)
            ? new(number.ToString(System.Globalization.CultureInfo.InvariantCulture), IsNumber: true)
            : new("NA");

    public static Cell OfDate(DateTime date)
    {
        string form = date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF";
        return new(date.ToString(form, System.Globalization.CultureInfo.InvariantCulture));
    }

    public static Cell OfText(string text)
    {
        bool hasPrintedEnds = text is [> ' ' and <= '~', ..] and [.., > ' ' and <= '~'];
        return new(hasPrintedEnds ? text : text.Trim().Trim(Invisible));
    }
}

/// <param name="Line">The line of text or row of the sheet, from 1.</param>
/// <param name="Cells">The cells from the left.</param>
/// <param name="Terminated">False for a last line without a line ending.</param>
internal sealed record Row(long Line, Cell[] Cells, bool Terminated)
{
    public const int MostCells = 2048;
    private const int MostCellLength = 1 << 20;

    /// <summary>Spreadsheets may write thousands of empty cells at the end of a row, which are let go.</summary>
    public Cell[] Cells { get; } = Limited(Cells, Line);

    /// <summary>Whether it is empty in place of a row of marks for missing values.</summary>
    public bool HadOnlyMarks { get; private init; }

    public int Filled
    {
        get
        {
            int filled = 0;
            foreach (Cell cell in Cells)
            {
                filled += cell.IsEmpty ? 0 : 1;
            }

            return filled;
        }
    }

    public bool IsEmpty => Array.TrueForAll(Cells, cell => cell.IsEmpty);

    public int Numbers => Cells.Count(cell => cell.IsNumeric);

    public string Text => string.Join(' ', Cells.Where(cell => !cell.IsEmpty).Select(cell => cell.Text));

    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : new("");

    /// <summary>An empty row in place of one that has only marks for missing values, as R and Stata write one.</summary>
    public Row OrEmpty() =>
        Cells.Length > 1 && Array.TrueForAll(Cells, cell => Formats.Numbers.IsMissing(cell.Text))
            ? new(Line, [], Terminated) { HadOnlyMarks = Filled > 0 }
            : this;

    private static Cell[] Limited(Cell[] cells, long line)
    {
        if (Array.Exists(cells, cell => cell.Text.Length > MostCellLength))
        {
            throw FileFault.Limit("MaxCellLength", MostCellLength, "A cell", line);
        }

        if (cells.Length > MostCells && cells.Skip(MostCells).Any(cell => !cell.IsEmpty))
        {
            throw FileFault.Limit("MaxColumns", MostCells, "The row", line);
        }

        return cells.Length > MostCells ? cells[..MostCells] : cells;
    }
}

/// <summary>A grid of cells: a text file, or one sheet of a workbook.</summary>
internal sealed record Sheet(string? Name, IEnumerable<Row> Rows)
{
    public bool NameIsKey { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>For delimited text, the lines that the rows come from.</summary>
    public DelimitedLines? Lines { get; init; }
}
