using System.Runtime.Intrinsics;

namespace LifeGrpc.Formats;

/// <summary>
/// Puts the plain rows of a long table on the shelf straight from their bytes, with no string for a cell. It stops at
/// any row on which <see cref="AgesDown"/> might have more to say, and that reads the row instead.
/// </summary>
internal sealed class BulkRows
{
    private readonly DelimitedLines _lines;
    private readonly Frame _frame;
    private readonly StripWriter _writer;
    private readonly int _width;
    private readonly (int Column, char Mark)[] _columns;
    private readonly bool _hasOnlyPoints;
    private readonly (int First, int Last)[] _keyRuns;
    private readonly double[] _values;
    private readonly byte[] _decimals;
    private readonly List<(int Slot, Cell Cell)> _unusual = [];
    private readonly string[] _keys;
    private readonly FieldTexts _texts;
    private readonly byte[][] _lastKeys;
    private readonly int[] _lastLengths;

    public BulkRows(DelimitedLines lines, Frame frame, StripWriter writer, int width)
    {
        _lines = lines;
        _frame = frame;
        _writer = writer;
        _width = width;
        _columns = Array.ConvertAll(frame.Values, column =>
            (column.Index, column.Style.Marks == NumberStyle.Comma ? ',' : '.')
        );
        _hasOnlyPoints = Array.TrueForAll(_columns, column => column.Mark == '.');
        IEnumerable<IGrouping<int, int>> runs = frame
            .Keys.Index()
            .GroupBy(key => key.Item.Index - key.Index, key => key.Item.Index);
        _keyRuns = [.. runs.Select(run => (run.First(), run.Last()))];
        _values = new double[frame.Values.Length];
        _decimals = new byte[frame.Values.Length];
        _keys = new string[frame.Keys.Length];
        _texts = new(lines);
        _lastKeys = Array.ConvertAll(_keyRuns, _ => Array.Empty<byte>());
        _lastLengths = new int[_keyRuns.Length];
    }

    /// <summary>Adds rows until one is not plain or the shelf is ripe. Returns the label of the last, or -1.</summary>
    public int Add(Shelf shelf)
    {
        Strip? strip = null;
        int last = -1;
        while (_lines.Peek(_width) && !MayBeTotal() && PlainAge(shelf.Ages) is >= 0 and var age && ReadValues())
        {
            long line = _lines.Take();
            bool isOtherTable = KeysChanged() || strip is null;
            if (isOtherTable)
            {
                strip = _writer.StripOf(KeyTexts(), line, shelf, age);
            }

            if (shelf.AddRow(strip!, age, line))
            {
                SetValues(strip!);
            }

            last = age;
            if (isOtherTable && shelf.IsRipe)
            {
                break;
            }
        }

        return last;
    }

    private bool MayBeTotal()
    {
        if (!_frame.StartsWithNotes || _lines.Field(0).IsEmpty)
        {
            return false;
        }

        foreach (KeyColumn key in _frame.Keys)
        {
            if (!key.IsUnproven && _lines.Field(key.Index).IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The index of the row's label if it was seen before and is surely an age; otherwise -1.</summary>
    private int PlainAge(AgeLabels labels)
    {
        FieldTexts.Entry label = _texts.Of(_frame.AgeColumn);
        if (label.Age < 0)
        {
            int known = labels.Find(label.Text);

            // Words alone, or a number in brackets, could start a row that only numbers the columns.
            bool isPlain =
                known >= 0
                && labels.AsWritten(known) is { StrangeWords: null, WasDate: false, Start: < AgeLabel.Ceiling }
                && label.Text.Any(char.IsAsciiDigit)
                && label.Text[0] is not ('(' or '[');
            label.Age = isPlain ? known : -1;
        }

        return label.Age;
    }

    /// <summary>False if the row has no number.</summary>
    private bool ReadValues()
    {
        _unusual.Clear();
        int paired = _hasOnlyPoints ? ReadPairs() : 0;
        return paired == _columns.Length || ReadSingly(paired);
    }

    /// <summary>Reads two numbers at a time for as long as they are short, and says how many it read.</summary>
    private int ReadPairs()
    {
        (int Column, char Mark)[] columns = _columns;
        DelimitedLines lines = _lines;
        double[] values = _values;
        byte[] places = _decimals;
        int slot = 0;
        while (
            slot + 1 < columns.Length
            && lines.TryReadPair(columns[slot].Column, columns[slot + 1].Column, out var pair, out var decimals)
        )
        {
            pair.CopyTo(values, slot);
            places[slot] = (byte)decimals.First;
            places[slot + 1] = (byte)decimals.Second;
            slot += 2;
        }

        return slot;
    }

    private bool ReadSingly(int first)
    {
        (int Column, char Mark)[] columns = _columns;
        DelimitedLines lines = _lines;
        double[] values = _values;
        byte[] places = _decimals;
        bool hasNumbers = first > 0;
        for (int slot = first; slot < columns.Length; slot++)
        {
            ReadOnlySpan<byte> field = lines.Field(columns[slot].Column);
            if (PlainNumber.TryParse(field, columns[slot].Mark, out values[slot], out int decimals))
            {
                places[slot] = (byte)decimals;
                hasNumbers = true;
                continue;
            }

            places[slot] = 0;
            _unusual.Add((slot, new(_texts.Of(columns[slot].Column).Text)));
        }

        return hasNumbers || _unusual.Exists(unusual => unusual.Cell.IsNumeric);
    }

    private void SetValues(Strip strip)
    {
        strip.Set(_values, _decimals);
        foreach ((int slot, Cell cell) in _unusual)
        {
            strip.Set(slot, cell, _columns[slot].Column);
        }
    }

    /// <summary>Compares neighbouring keys with the last row's as one run of bytes, and remembers them.</summary>
    private bool KeysChanged()
    {
        bool changed = false;
        for (int run = 0; run < _keyRuns.Length; run++)
        {
            ReadOnlySpan<byte> written = _lines.Written(_keyRuns[run].First, _keyRuns[run].Last);
            if (written.SequenceEqual(_lastKeys[run].AsSpan(0, _lastLengths[run])))
            {
                continue;
            }

            if (_lastKeys[run].Length < written.Length)
            {
                _lastKeys[run] = new byte[2 * written.Length];
            }

            written.CopyTo(_lastKeys[run]);
            _lastLengths[run] = written.Length;
            changed = true;
        }

        return changed;
    }

    private string[] KeyTexts()
    {
        for (int key = 0; key < _keys.Length; key++)
        {
            _keys[key] = _texts.Of(_frame.Keys[key].Index).Text;
        }

        return _keys;
    }
}
