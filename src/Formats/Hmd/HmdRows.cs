namespace LifeGrpc.Formats;

/// <summary>Gathers consecutive rows of one population and year from HMD text into a draft.</summary>
internal sealed class HmdRows
{
    private const double OpenAge = 110;
    private static readonly DraftOrigin Origin = new(Habits.OfHmdTables);
    private readonly LineReader _lines;
    private readonly HmdFields _fields;
    private readonly HmdRowShape _shape = new();
    private readonly Measure[] _measures;
    private readonly int _year;
    private readonly int _first;
    private readonly int _mostRows;
    private readonly bool _hasAge;
    private byte[] _populationKey = [];
    private byte[] _yearKey = [];
    private bool _pending;

    public HmdRows(HmdHeader header, LineReader lines, Measure[] measures, ReadContext context)
    {
        _lines = lines;
        _fields = new(lines);
        _measures = measures;
        _mostRows = context.Limits.MaxTableRows;
        _year = header.Pooled ? 1 : 0;
        _hasAge = header.Statistic != HmdStatistic.Births;
        _first = _year + (_hasAge ? 2 : 1);
        Population = header.Id.Population;

        while (lines.Number < header.Line && lines.Next()) { }

        _pending = _fields.Next();
    }

    /// <summary>What <see cref="Next"/> fills. Give it another while the last is still in use.</summary>
    public TableDraft Draft { get; set; } = new();

    public string Population { get; private set; }

    /// <summary>As printed: 1816, 1816-1819, or 1914+ after a change of territory.</summary>
    public string Year { get; private set; } = "";

    public bool Next()
    {
        if (!_pending)
        {
            return false;
        }

        Draft.Start(Origin, _measures);
        if (_year == 1 && !_fields[0].SequenceEqual(_populationKey))
        {
            _populationKey = _fields[0].ToArray();
            Population = _fields.Text(0);
        }

        bool hasYear = _fields.Count > _year;
        _yearKey = hasYear ? _fields[_year].ToArray() : [];
        Year = hasYear ? _fields.Text(_year) : "";
        do
        {
            AddRow();
            AddRowsOfSameShape();
        } while ((_pending = _fields.Next()) && BelongsHere());

        if (_hasAge && Draft.Count > 0 && !(Draft.Ages[^1] >= OpenAge || Draft.LastIsOpen))
        {
            Draft.Fail(
                _pending ? Reasons.MissingAges : Reasons.FileCutOff,
                $"The {(_pending ? "table stops" : "file is cut off")} at age {Draft.Ages[^1]}, before the open age group.",
                Draft.Lines[^1]
            );
        }

        return true;
    }

    private void AddRowsOfSameShape()
    {
        // The shape holds the year, so each table's first row teaches it anew.
        if (!_hasAge || Draft.Fault is not null || Draft.LastIsOpen)
        {
            return;
        }

        if (Draft.Count == 1)
        {
            _shape.Learn(_lines, _fields, _first - 1);
        }

        ReadOnlySpan<byte> ahead = _lines.Ahead;
        int rows = _shape.CountRows(ahead, Math.Min(TableDraft.RowsOnStack, _mostRows - Draft.Count));
        Span<double> ages = stackalloc double[rows];
        bool isRead = _shape.TryRead(ahead, 0, ages);
        for (int i = 0; i < _measures.Length && isRead; i++)
        {
            isRead = _shape.TryRead(ahead, 1 + i, Draft.RoomAhead(_measures[i], rows));
        }

        if (isRead)
        {
            Draft.AddRows(ages, _lines.Number + 1);
            _lines.Skip(rows * _shape.Length, rows);
        }
    }

    private bool BelongsHere()
    {
        if (
            _fields.Count > _year
            && _fields[_year].SequenceEqual(_yearKey)
            && (_year == 0 || _fields[0].SequenceEqual(_populationKey))
        )
        {
            // The same year again from age 0 is another table, as when files are joined.
            return _hasAge && !(Draft.LastIsOpen && _fields.Count > _year + 1 && _fields[_year + 1] is [(byte)'0']);
        }

        // A row with a damaged year, inside a table, spoils that table and not a new one of its own.
        bool startsTable =
            !_hasAge || Draft.LastIsOpen || (_fields.Count > _year + 1 && _fields[_year + 1] is [(byte)'0']);
        if (!startsTable && Draft.Count > 0 && Draft.Ages[^1] < OpenAge)
        {
            Draft.Fail(
                _lines.Terminated ? Reasons.BadRow : Reasons.FileCutOff,
                $"{(_lines.Terminated ? "A stray or damaged line interrupts" : "The file is cut off in")} the table for {Year}.",
                _lines.Number
            );
            return true;
        }

        return false;
    }

    private void AddRow()
    {
        if (_fields.Count != _first + _measures.Length)
        {
            Draft.Fail(
                _lines.Terminated ? Reasons.BadRow : Reasons.FileCutOff,
                $"The {(_lines.Terminated ? "row has" : "file is cut off: its last row has")} {_fields.Count} fields where {_first + _measures.Length} are expected.",
                _lines.Number
            );
            return;
        }

        AgeLabel? age = !_hasAge
            ? new AgeLabel(0)
            : Age(_fields[_first - 1]) ?? AgeLabel.Parse(_fields.Text(_first - 1), null);
        if (age is null)
        {
            Draft.Fail(Reasons.BadAge, $"{FileFault.Quote(_fields.Text(_first - 1))} is not an age.", _lines.Number);
            return;
        }

        if (!Draft.AddRow(age.Value, _lines.Number, _mostRows))
        {
            return;
        }

        int decimals = 0;
        for (int i = 0; i < _measures.Length; i++)
        {
            if (!_fields.TryNumber(_first + i, out double value, out decimals))
            {
                Draft.Fail(FileFault.NotANumber(_fields.Text(_first + i), _first + i, _lines.Number));
            }

            Draft.Set(_measures[i], value, decimals);
        }

        if (
            !_lines.Terminated
            && decimals < Draft.Decimals(_measures[^1])
            && _fields[_fields.Count - 1] is not [(byte)'.']
        )
        {
            Draft.Fail(Reasons.FileCutOff, $"The file is cut off in the middle of its last number.", _lines.Number);
        }
    }

    /// <summary>HMD's own forms: 7, 1-4 and 110+.</summary>
    private static AgeLabel? Age(ReadOnlySpan<byte> text)
    {
        int start = 0;
        int at = 0;
        for (; at < text.Length && at < 4 && char.IsAsciiDigit((char)text[at]); at++)
        {
            start = 10 * start + text[at] - '0';
        }

        return at == 0
            ? null
            : text[at..] switch
            {
                [] => new AgeLabel(start),
                [(byte)'+'] => new AgeLabel(start, double.PositiveInfinity),
                [(byte)'-', .. var rest] when ushort.TryParse(rest, out ushort end) => new AgeLabel(start, end),
                _ => null,
            };
    }
}
