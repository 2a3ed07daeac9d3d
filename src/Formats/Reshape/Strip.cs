namespace LifeGrpc.Formats;

/// <summary>The rows of one block that share their keys. Each of its columns is a <see cref="Series"/>.</summary>
internal sealed class Strip(Frame frame, string[] keys, Section section, AgeLabels labels)
{
    // A strip grows by much, since what it outgrows is garbage that a large sheet would hold for long.
    private const int Growth = 6;
    private const int LastFootnote = 10; // Unknown words with a number up to this may be a note, and no age.

    private readonly int _width = frame.Values.Length;
    private readonly byte[] _decimals = new byte[frame.Values.Length];
    private (int Age, int Line)[] _rows = [];

    // Column by column, each as long as the room for rows.
    private double[] _values = [];
    private StripRoom? _room;
    private FileFault?[]? _badCells;
    private bool[]? _flags;
    private bool[]? _damaged;

    public Frame Frame { get; } = frame;

    /// <summary>One for each of the frame's key columns.</summary>
    public string[] Keys { get; } = keys;

    public Section Section { get; } = section;

    public AgeLabels Labels { get; set; } = labels;

    public int Count { get; private set; }

    /// <summary>What spoils every column.</summary>
    public FileFault? Fault { get; private set; }

    /// <summary>Its number among the strips whose names would be the same, from 1; 0 if there is no other.</summary>
    public int Part { get; set; }

    /// <summary>The section and block that wrote to it last, and the turn at which they did.</summary>
    public (int Section, int Block, int Turn) LastWritten { get; set; }

    /// <summary>The line of its first row, if rows of the same name were let go before.</summary>
    public long? CameBefore { get; init; }

    /// <summary>The line of the rows by day, week or month that were left out, since the row for age 0 covers them.</summary>
    public long? InfantDetailLine { get; private set; }

    private IEnumerable<int> Ages => _rows.Take(Count).Select(row => row.Age);

    /// <summary>The index of a row's label.</summary>
    public int AgeAt(int row) => _rows[row].Age;

    public long LineAt(int row) => _rows[row].Line;

    public double ValueAt(int row, int slot) => _values[slot * _rows.Length + row];

    /// <param name="slot">Which of the strip's columns.</param>
    /// <param name="rows">Which of its rows; null for all.</param>
    /// <param name="target">Has room for just those.</param>
    public void CopyColumn(int slot, int[]? rows, Span<double> target)
    {
        ReadOnlySpan<double> column = _values.AsSpan(slot * _rows.Length, Count);
        if (rows is null)
        {
            column[..target.Length].CopyTo(target);
            return;
        }

        for (int i = 0; i < target.Length; i++)
        {
            target[i] = column[rows[i]];
        }
    }

    public bool HasAgesOf(Strip other) => Ages.SequenceEqual(other.Ages);

    public int Decimals(int slot) => _decimals[slot];

    /// <summary>The first cell of a column that is not a number.</summary>
    public FileFault? BadCell(int slot) => _badCells?[slot];

    /// <summary>Whether all such cells of a column are words like "Not Applicable", which the publisher meant.</summary>
    public bool IsOnlyWithheld(int slot) => BadCell(slot) is not null && _damaged?[slot] != true;

    public bool Has(int age) => Ages.Contains(age);

    /// <summary>Whether a key changed within these rows, and so is a flag that names no table.</summary>
    public bool IsFlag(int key) => _flags is not null && _flags[key];

    /// <summary>Takes the keys in which a further row differs for flags.</summary>
    public void MarkFlags(string[] rowKeys)
    {
        _flags ??= new bool[Keys.Length];
        for (int key = 0; key < Keys.Length; key++)
        {
            _flags[key] |= Frame.Keys[key].IsUnproven && rowKeys[key] != Keys[key];
        }
    }

    /// <summary>Whether a label could be the next of these rows, as against the first of another table.</summary>
    public bool GoesOnTo(int age)
    {
        AgeLabel? LabelAt(int row) => Labels.AsWritten(AgeAt(row));
        IEnumerable<int> rows = Enumerable.Range(0, Count);
        AgeLabel? first = rows.FirstOf(LabelAt);
        AgeLabel? latest = rows.FirstOf(row => LabelAt(Count - 1 - row));
        if (first is not { } start || latest is not { } last || Labels.AsWritten(age) is not { } next)
        {
            return !Has(age);
        }

        int direction = Math.Sign(last.Start - start.Start);
        double step = next.Start - last.Start;
        if (step == 0)
        {
            // Far into a table this is a row that comes twice, which must be said and not hidden by a split.
            return direction != 0;
        }

        double gap = step > 0 ? next.Start - last.End : last.Start - next.End;
        bool isNear = Math.Abs(step) <= AgeLabel.WidestUsualGroup || gap is 0 or 1;
        return isNear && Math.Sign(step) != -direction;
    }

    public void Fail(Reason reason, string message, long line) => Fail(new(reason, message, line));

    public void Fail(FileFault fault) => Fault ??= fault;

    /// <summary>Makes room for the rows that are expected, before the first.</summary>
    public void Reserve(StripRoom room, int rows)
    {
        _room = room;
        (_rows, _values) = room.Take(rows, _width);
    }

    /// <summary>Gives up the rows, which can then no longer be read.</summary>
    public void Recycle()
    {
        _room?.GiveBack(_rows, _values);
        _room = null;
        _rows = [];
        _values = [];
    }

    public void AddRow(int age, long line)
    {
        if (Count == _rows.Length)
        {
            // Tables of one file are nearly always as long as it has ages, so growing to just that wastes nothing.
            int least = Count + Count / 4 + 1;
            int size = Math.Max(least, Math.Min(Math.Max(4, Growth * Count), Labels.Count));
            MoveRows(0, size);
        }

        _rows[Count++] = (age, (int)Math.Min(line, int.MaxValue));
    }

    /// <summary>Leaves out so many rows from the first.</summary>
    public void DropInfantDetail(int rows)
    {
        InfantDetailLine = LineAt(0);
        MoveRows(rows, _rows.Length);
    }

    /// <summary>Sets all the values of the newest row.</summary>
    public void Set(ReadOnlySpan<double> values, ReadOnlySpan<byte> decimals)
    {
        Span<double> fromRow = _values.AsSpan(Count - 1);
        int room = _rows.Length;
        byte[] most = _decimals;
        for (int slot = 0; slot < values.Length; slot++)
        {
            fromRow[slot * room] = values[slot];
            if (decimals[slot] > most[slot])
            {
                most[slot] = decimals[slot];
            }
        }
    }

    /// <summary>Sets a value of the newest row.</summary>
    public void Set(int slot, double value, int decimals)
    {
        _values[slot * _rows.Length + Count - 1] = value;
        _decimals[slot] = (byte)Math.Max(_decimals[slot], decimals);
    }

    /// <param name="slot">Which of the strip's columns.</param>
    /// <param name="cell">Its cell in the newest row.</param>
    /// <param name="column">Where the cell stands in the grid.</param>
    public void Set(int slot, Cell cell, int column)
    {
        if (
            !Numbers.TryParse(cell, Frame.Values[slot].Style.Marks, out double value, out int decimals)
            && Labels.AsWritten(AgeAt(Count - 1)) is { StrangeWords: null } or { Start: > LastFootnote }
        )
        {
            _damaged ??= new bool[_width];
            _damaged[slot] |= !cell.IsWithheld;
            _badCells ??= new FileFault?[_width];
            _badCells[slot] ??= FileFault.NotANumber(cell.Text, column, LineAt(Count - 1));
        }

        Set(slot, value, decimals);
    }

    /// <summary>Keeps the rows from one on, in new room.</summary>
    private void MoveRows(int first, int room)
    {
        Count -= first;
        var rows = new (int Age, int Line)[room];
        double[] values = new double[room * _width];
        Array.Copy(_rows, first, rows, 0, Count);
        for (int slot = 0; slot < _width; slot++)
        {
            Array.Copy(_values, slot * _rows.Length + first, values, slot * room, Count);
        }

        _rows = rows;
        _values = values;
    }
}
