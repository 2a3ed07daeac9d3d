namespace LifeGrpc.Formats;

/// <param name="Text">The cell without the space around it.</param>
/// <param name="IsNumber">A workbook's own number, which no style of writing applies to.</param>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    public bool IsEmpty => Text.Length == 0;

    public bool IsNumeric => IsNumber || Numbers.IsNumeric(Text);

    public static Cell OfText(string text) => new(text.Trim().Trim('\0', '\uFEFF', '\u200B', '\u001A'));
}

/// <param name="Line">The line of text or row of the sheet, from 1.</param>
/// <param name="Cells">The cells from the left.</param>
/// <param name="Terminated">False for a last line without a line ending.</param>
internal sealed record Row(long Line, Cell[] Cells, bool Terminated)
{
    public const int MostCells = 2048;

    /// <summary>Spreadsheets may write thousands of empty cells at the end of a row, which are let go.</summary>
    public Cell[] Cells { get; } =
        Cells.Length <= MostCells ? Cells
        : Cells.Skip(MostCells).All(cell => cell.IsEmpty) ? Cells[..MostCells]
        : throw FileFault.Limit("MaxColumns", MostCells, "The row", Line);

    /// <summary>For a row made from part of a wider one, how much further right its number stood.</summary>
    public int ColumnShift { get; init; }

    public int Filled => Cells.Count(cell => !cell.IsEmpty);

    public int Numbers => Cells.Count(cell => cell.IsNumeric);

    public string Text => string.Join(' ', Cells.Where(cell => !cell.IsEmpty).Select(cell => cell.Text));

    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : new("");
}

/// <summary>A grid of cells: a text file, or one sheet of a workbook.</summary>
internal sealed record Sheet(string? Name, IEnumerable<Row> Rows)
{
    public bool NameIsKey { get; init; }
}
