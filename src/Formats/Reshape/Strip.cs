namespace LifeGrpc.Formats;

/// <summary>The rows of one block that share their keys. Each of its columns is a <see cref="Series"/>.</summary>
internal sealed class Strip(Frame frame, string[] keys, Section section, AgeLabels labels)
{
    private readonly int _width = frame.Values.Length;
    private readonly byte[] _decimals = new byte[frame.Values.Length];
    private (int Age, int Line)[] _rows = [];
    private double[] _values = [];
    private FileFault?[]? _badCells;

    public Frame Frame { get; } = frame;

    /// <summary>One for each of the frame's key columns.</summary>
    public string[] Keys { get; } = keys;

    public Section Section { get; } = section;

    public AgeLabels Labels { get; } = labels;

    public int Count { get; private set; }

    /// <summary>What spoils every column.</summary>
    public FileFault? Fault { get; private set; }

    /// <summary>Its number among the strips whose names would be the same, from 1; 0 if there is no other.</summary>
    public int Part { get; set; }

    /// <summary>The section and block that wrote to it last, and the turn at which they did.</summary>
    public (int Section, int Block, int Turn) LastWritten { get; set; }

    /// <summary>The line of its first row, if rows of the same name were let go before.</summary>
    public long? CameBefore { get; init; }

    /// <summary>The index of a row's label.</summary>
    public int AgeAt(int row) => _rows[row].Age;

    public long LineAt(int row) => _rows[row].Line;

    public double ValueAt(int row, int slot) => _values[row * _width + slot];

    public int Decimals(int slot) => _decimals[slot];

    /// <summary>The first cell of a column that is not a number.</summary>
    public FileFault? BadCell(int slot) => _badCells?[slot];

    public bool Has(int age) => _rows.Take(Count).Any(row => row.Age == age);

    public void Fail(Reason reason, string message, long line) => Fail(new(reason, message, line));

    public void Fail(FileFault fault) => Fault ??= fault;

    public void AddRow(int age, long line)
    {
        if (Count == _rows.Length)
        {
            // Tables of one file are nearly always as long as it has ages, so growing to just that wastes nothing.
            int doubled = Math.Max(4, 2 * Count);
            int size =
                Labels.Count > Count
                    ? Math.Min(doubled, Math.Max(Labels.Count, Count + Count / 4 + 1))
                    : Count + Count / 4 + 1;
            Array.Resize(ref _rows, size);
            Array.Resize(ref _values, size * _width);
        }

        _rows[Count++] = (age, (int)Math.Min(line, int.MaxValue));
    }

    /// <summary>Sets a value of the newest row.</summary>
    public void Set(int slot, double value, int decimals)
    {
        _values[(Count - 1) * _width + slot] = value;
        _decimals[slot] = (byte)Math.Max(_decimals[slot], decimals);
    }

    /// <param name="slot">Which of the strip's columns.</param>
    /// <param name="cell">Its cell in the newest row.</param>
    /// <param name="column">Where the cell stands in the grid.</param>
    public void Set(int slot, Cell cell, int column)
    {
        if (
            !Numbers.TryParse(cell, Frame.Values[slot].Style.Marks, out double value, out int decimals)
            && Labels.AsWritten(AgeAt(Count - 1)) is { StrangeWords: null } or { Start: > 10 }
        )
        {
            string what =
                cell.Text == Cell.NoValue
                    ? "is a formula that was saved without its value; open the workbook and save it again"
                    : "is not a number";
            _badCells ??= new FileFault?[_width];
            _badCells[slot] ??= new(
                Reasons.BadNumber,
                $"{FileFault.Quote(cell.Text)} in column {column + 1} {what}.",
                LineAt(Count - 1)
            );
        }

        Set(slot, value, decimals);
    }
}
