using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace LifeGrpc.Formats;

/// <summary>
/// The unfinished strips of a sheet. They are all held while the sheet is small or its tables are mixed together, so
/// that rows may come in any order; a large sheet written table by table is let go as it is read.
/// </summary>
internal sealed class Shelf(Section first, ReadContext context)
{
    private const int RowsHeld = 50_000;

    // Once a sheet has shown itself sorted, smaller batches stay in the processor's cache.
    private const int RowsHeldLater = 8_000;

    // What a strip costs before its first row, counted in numbers.
    private const int StripWeight = 48;

    private const int NumbersBetweenLooks = 1 << 16;
    private const int LongestSymbol = 6;
    private const int LastAgeOfMany = 95;
    private const int MostSiblings = 32; // More tables than this seldom take turns row by row.
    private const long NumbersHeld = RowsHeld * 100L; // A wide sheet is as large with far fewer rows.

    private readonly ReadLimits _limits = context.Limits;
    private readonly Dictionary<string, Strip> _open = [];

    // The latest strips that differ only in their unproven keys.
    private readonly Dictionary<(Frame Frame, string Name), List<Strip>> _siblings = [];
    private readonly Dictionary<string, string> _texts = [];
    private readonly List<PlainNames> _plainKeys = [];
    private readonly System.Text.StringBuilder _name = new();
    private readonly HashSet<ulong> _released = [];
    private readonly StripRoom _room = new();
    private List<Strip> _held = [];
    private long _rows;
    private long _weight;
    private long _weightSinceLook;
    private int _turn;
    private bool _mixed;

    public AgeLabels Ages { get; } = new();

    public Section Section { get; set; } = first;

    public IReadOnlyList<Strip> Held => _held;

    public int Releases { get; private set; }

    /// <summary>Whether enough whole tables are held to let go of all but those still being written.</summary>
    public bool IsRipe =>
        _rows > (Releases == 0 ? RowsHeld : RowsHeldLater)
        && !_mixed
        && _rows >= 2 * _held.Count
        && _held.Count > 0
        && _held[^1].Count == 1
        && _held[^1].LastWritten.Turn == _turn;

    /// <summary>Names that differ only in case, spacing or how an accent is stored are one name.</summary>
    public static string Plain(string name)
    {
        if (name.Length > 0 && char.IsAsciiDigit(name[^1]) && !name.Contains(' '))
        {
            return name;
        }

        string plain = Labels.FoldKeepingAccents(name);
        if (plain.Any(char.IsWhiteSpace))
        {
            plain = string.Concat(plain.Where(letter => !char.IsWhiteSpace(letter)));
        }

        // But Lx is not lx, Dx not dx, and Ex not ex.
        bool isCapitalSymbol = name.Length <= LongestSymbol && Headers.SymbolOf(name) is 'L' or 'D' or 'E';
        return isCapitalSymbol ? plain.ToUpperInvariant() : plain;
    }

    public Strip StripFor(Frame frame, string[] keys, int age, long line)
    {
        _turn += frame.Number <= 1 ? 1 : 0;
        string name = NameOf(frame, keys, line, onlyProven: false);
        Strip? earlier = _open.GetValueOrDefault(name) ?? ContinuedUnderFlag(frame, keys, age, line);

        // Under another title or further right, the same name continues a table unless its ages start again.
        bool elsewhere =
            earlier is not null
            && (earlier.LastWritten.Section, earlier.LastWritten.Block) != (Section.Number, frame.Number);
        Strip strip =
            earlier is null || (elsewhere && earlier.Has(age)) ? Open(name, frame, keys, earlier, line) : earlier;
        _mixed |= strip == earlier && earlier.LastWritten.Turn < _turn - 1;
        strip.LastWritten = (Section.Number, frame.Number, _turn);
        return strip;
    }

    /// <summary>False if the table is already too long.</summary>
    public bool AddRow(Strip strip, int age, long line)
    {
        if (strip.Count >= _limits.MaxTableRows)
        {
            strip.Fail(FileFault.Past(_limits.MaxTableRows, "The table", line));
            return false;
        }

        _rows++;
        Weigh(1 + strip.Frame.Values.Length, line);
        if (Ages.Count > 2 * _limits.MaxTableRows)
        {
            throw FileFault.Past(_limits.MaxTableRows, "The number of different ages", line);
        }

        strip.AddRow(age, line);
        return true;
    }

    /// <summary>Hands over the strips, in the order of their first rows.</summary>
    /// <param name="all">False to keep those that the last row began, and those whose other rows may yet come.</param>
    public List<Strip> Release(bool all)
    {
        Strip? longest = _held.MaxBy(strip => strip.Count);
        HashSet<Strip> staying = all
            ? []
            : [.. _held.Where(strip => strip.LastWritten.Turn == _turn || !SeemsWhole(strip, longest!))];
        bool Stays(Strip strip) => staying.Contains(strip);
        List<Strip> done = _held.FindAll(strip => !Stays(strip));
        foreach ((string name, Strip strip) in _open)
        {
            if (!Stays(strip))
            {
                _released.Add(HashOf(name));
                _open.Remove(name);
            }
        }

        AgeLabels labels = Ages.Snapshot();
        foreach (Strip strip in done)
        {
            strip.Labels = labels;
            if (AgeConventions.InfantDetailRows(strip) is > 0 and var rows)
            {
                strip.DropInfantDetail(rows);
            }
        }
        _held = _held.FindAll(Stays);
        _siblings.Clear();
        _held.ForEach(strip => AddSibling(strip, strip.Frame.Line));
        _plainKeys.ForEach(names => names.Forget());
        _texts.Clear();
        _rows = 0;
        _weight = 0;
        Releases++;
        return done;
    }

    private static ulong HashOf(string name) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(name.AsSpan()));

    /// <summary>A table that stops short, or lacks some of another's ages, would be wrong if built before its other rows.</summary>
    private bool SeemsWhole(Strip strip, Strip longest)
    {
        bool reachesEnd =
            strip.Count > 0 && Ages[strip.AgeAt(strip.Count - 1)] is { IsOpen: true } or { Start: >= LastAgeOfMany };
        bool IsOfLongest(int row) => longest.Has(strip.AgeAt(row));
        return reachesEnd && (strip.Count == longest.Count || !Enumerable.Range(0, strip.Count).All(IsOfLongest));
    }

    /// <summary>If only unproven keys have changed and the ages go on, they are flags and the table is the same.</summary>
    private Strip? ContinuedUnderFlag(Frame frame, string[] keys, int age, long line)
    {
        if (!frame.HasUnprovenKeys || !_siblings.TryGetValue(ProvenName(frame, keys, line), out List<Strip>? siblings))
        {
            return null;
        }

        bool IsBeingWritten(Strip sibling) =>
            sibling.LastWritten.Section == Section.Number && (_mixed || sibling.LastWritten.Turn >= _turn - 1);
        int Differences(Strip sibling) => sibling.Keys.Where((text, key) => text != keys[key]).Count();
        Strip? continued = siblings
            .Where(sibling => IsBeingWritten(sibling) && sibling.GoesOnTo(age))
            .MinBy(Differences);
        continued?.MarkFlags(keys);
        return continued;
    }

    private void AddSibling(Strip strip, long line)
    {
        if (!strip.Frame.HasUnprovenKeys)
        {
            return;
        }

        (Frame, string) name = ProvenName(strip.Frame, strip.Keys, line);
        ref List<Strip>? siblings = ref CollectionsMarshal.GetValueRefOrAddDefault(_siblings, name, out _);
        siblings ??= [];
        if (siblings.Count == MostSiblings)
        {
            siblings.RemoveAt(0);
        }

        siblings.Add(strip);
    }

    private (Frame Frame, string Name) ProvenName(Frame frame, string[] keys, long line) =>
        (frame, NameOf(frame, keys, line, onlyProven: true));

    private string NameOf(Frame frame, string[] keys, long line, bool onlyProven)
    {
        while (_plainKeys.Count < keys.Length)
        {
            _plainKeys.Add(new());
        }

        TableId titled = Section.Titled;
        _name.Clear().Append(frame.SignatureCode).Append((char)titled.Sex).AppendYears(titled.Years);
        int length = 0;
        for (int key = 0; key < keys.Length; key++)
        {
            if (onlyProven && frame.Keys[key].IsUnproven)
            {
                continue;
            }

            length += keys[key].Length;
            TableId.RequireShort(length, line);
            _name.Append('\u001F').Append(_plainKeys[key].Of(keys[key]));
        }

        return _name.ToString();
    }

    private Strip Open(string name, Frame frame, string[] keys, Strip? earlier, long line)
    {
        Weigh(StripWeight + name.Length / 2, line);

        // A table is usually as long as the one before it.
        int expectedRows = _held is [.., var previous] && !_mixed ? previous.Count : 0;
        var strip = new Strip(frame, Array.ConvertAll(keys, Shared), Section, Ages)
        {
            CameBefore = _released.Contains(HashOf(name)) ? line : null,
        };
        strip.Reserve(_room, expectedRows);
        if (earlier is not null)
        {
            earlier.Part = Math.Max(1, earlier.Part);
            strip.Part = earlier.Part + 1;
        }

        _open[name] = strip;
        _held.Add(strip);
        AddSibling(strip, line);
        return strip;
    }

    /// <summary>One copy of a key's text serves all its strips.</summary>
    private string Shared(string text) => _texts.TryAdd(text, text) ? text : _texts[text];

    private void Weigh(long numbers, long line)
    {
        _weight += numbers;
        _weightSinceLook += numbers;
        if (_weightSinceLook > NumbersBetweenLooks)
        {
            _weightSinceLook = 0;
            context.RequireMemory();
        }

        if (_weight > _limits.MaxUnsortedRows && (_mixed || _rows > RowsHeld || _weight > NumbersHeld))
        {
            throw FileFault.Past(_limits.MaxUnsortedRows, "The number of cells not sorted by table", line);
        }
    }
}
