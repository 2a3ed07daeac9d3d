namespace LifeGrpc.Formats;

/// <summary>
/// The unfinished tables of a sheet. They are all held while the sheet is small or its tables are mixed together, so
/// that rows may come in any order; a large sheet written table by table is let go as it is read.
/// </summary>
internal sealed class DraftShelf(TableAssembler assembler, HmdHeader? hmd, ReadLimits limits)
{
    private const int RowsHeld = 50_000;
    private readonly Dictionary<string, Entry> _open = [];
    private readonly List<Entry> _waiting = [];
    private readonly HashSet<ulong> _released = [];
    private double[]? _usualAges;
    private int _rows,
        _turn,
        _alike;
    private bool _mixed;

    /// <summary>Counts headers and labels, after which the same name may start another table.</summary>
    public int Section { get; set; }

    /// <summary>Marks that the rows now name other tables than the row before.</summary>
    public void Turn(List<Reading> into)
    {
        _turn++;
        if (_rows > RowsHeld && !_mixed)
        {
            Release(into, atEnd: false);
        }
    }

    public TableDraft For(TableId id, string title, double age, long line)
    {
        // An accent may be stored with its letter in one row and apart from it in another.
        string key = Labels.Plain(
            $"{id.Population}\u001F{id.Sex}\u001F{id.Years}\u001F{string.Join('\u001F', id.Keys)}"
        );
        bool again =
            _open.TryGetValue(key, out Entry? entry) && entry.Section != Section && entry.Draft.Ages.Contains(age);
        if (again)
        {
            entry!.NeedsTitle = true;
        }

        if (entry is null || again)
        {
            ulong hash = System.IO.Hashing.XxHash3.HashToUInt64(
                System.Runtime.InteropServices.MemoryMarshal.AsBytes(key.AsSpan())
            );
            _waiting.Add(
                _open[key] = entry =
                    new(id, title, hash)
                    {
                        NeedsTitle = again,
                        Turn = _turn,
                        Part = again ? entry!.Part + 1 : 1,
                    }
            );
            entry.CameBefore = _released.Contains(hash) ? line : null;
        }

        _mixed |= entry.Turn < _turn - 1;
        (entry.Section, entry.Turn) = (Section, _turn);
        return entry.Draft;
    }

    public void CountRow(long line)
    {
        // Even a table of one row has room for eight.
        if (Math.Max(++_rows, 8L * _waiting.Count) > limits.MaxUnsortedRows && (_mixed || _rows > RowsHeld))
        {
            throw FileFault.Limit(
                nameof(limits.MaxUnsortedRows),
                limits.MaxUnsortedRows,
                "The number of rows not sorted by table",
                line
            );
        }
    }

    public void Release(List<Reading> into, bool atEnd)
    {
        foreach (Entry entry in _waiting)
        {
            TableDraft draft = entry.Draft;
            if (
                entry.CameBefore is { } line
                && draft.Count > 0
                && (_usualAges is null || draft.Ages[0] != _usualAges[0] || draft.Count < 2)
            )
            {
                draft.Fail(
                    Reasons.RowsScattered,
                    $"These rows belong to a table far above, which was read without them. Sort the file by table.",
                    line
                );
            }

            if (atEnd && entry == _waiting[^1] && _alike >= 2 && StopsShort(draft))
            {
                draft.Fail(
                    Reasons.FileCutOff,
                    $"The file seems cut off: its last table stops at age {draft.Ages[^1]}, and all the others at {_usualAges![^1]}.",
                    draft.Lines[^1]
                );
            }

            TableId id = entry.NeedsTitle
                ? entry.Id with
                {
                    Keys = [.. entry.Id.Keys, new("section", entry.Title.Length > 0 ? entry.Title : $"{entry.Part}")],
                }
                : entry.Id;
            draft.EveryAgeExpected = hmd is not null;
            assembler.Finish(
                draft,
                id,
                hmd?.GridYears(id.Years) ?? (id.Years is { } years ? years.Last - years.First + 1 : 1),
                into
            );
            _usualAges ??= draft.Ages.ToArray();
            _alike = _alike >= 0 && draft.Ages.SequenceEqual(_usualAges) ? _alike + 1 : -1;
            _released.Add(entry.Hash);
        }

        _waiting.Clear();
        _open.Clear();
        _rows = 0;
    }

    private bool StopsShort(TableDraft draft) =>
        draft.Count > 0
        && draft.Count < _usualAges!.Length
        && _usualAges.AsSpan().StartsWith(draft.Ages)
        && !draft.LastIsOpen
        && draft[Measure.Survivors].Span is not [.., 0]
        && draft[Measure.DeathProbability].Span is not [.., 1];

    private sealed class Entry(TableId id, string title, ulong hash)
    {
        public TableId Id { get; } = id;

        public string Title { get; } = title;

        public ulong Hash { get; } = hash;

        public TableDraft Draft { get; } = new();

        public int Section { get; set; }

        public int Turn { get; set; }

        public int Part { get; init; }

        public bool NeedsTitle { get; set; }

        public long? CameBefore { get; set; }
    }
}
