using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace LifeGrpc.Formats;

/// <summary>An object of R: a vector of numbers, texts or other objects, with its attributes.</summary>
internal sealed class RObject
{
    public double[]? Numbers { get; init; }

    public string?[]? Texts { get; init; }

    public List<RObject> Items { get; init; } = [];

    /// <summary>The tags of a pair list, one for each item.</summary>
    public List<string> Tags { get; init; } = [];

    public RObject? Attributes { get; set; }

    public bool IsS4 { get; set; }

    /// <summary>The count of its numbers or texts.</summary>
    public int Length => Numbers?.Length ?? Texts?.Length ?? 0;

    public IEnumerable<string> Classes => Attribute("class")?.Texts?.OfType<string>() ?? [];

    public RObject? Attribute(string name) =>
        Attributes?.Tags.IndexOf(name) is >= 0 and var at ? Attributes.Items[at] : null;
}

/// <summary>Reads R's serialisation format (R Internals, section 1.8) as data. Nothing in it is ever evaluated.</summary>
internal sealed class RReader(Stream stream, ReadContext context)
{
    private const int MostDepth = 100;
    private const int HasAttributes = 1 << 9;
    private const int HasTag = 1 << 10;
    private const int HasS4Class = 1 << 16;

    // What each costs in memory, against the limit on a workbook's bytes: an object with its two lists,
    // and a string with its place in the set of texts.
    private const int BytesInObject = 160;
    private const int BytesInText = 48;

    // Sequences and repeats take no room in a packed file, so a small one can stand for minutes of work.
    // Portugal's deaths by municipality, mostly repeated keys, have 4 values for each packed byte.
    private const int BytesPerFreeValue = 128;
    private const int MostValuesPerPackedByte = 32;

    private readonly byte[] _bytes = WorkbookReader.ReadAll(stream, context);
    private readonly List<RObject> _references = [];
    private readonly HashSet<string> _texts = [];
    private RText _decoder = new(null, context.Encoding);
    private double _values;
    private long? _packedBytes;
    private int _at;
    private double _size;

    private enum Kind
    {
        Symbol = 1,
        Pairs = 2,
        Closure = 3,
        Environment = 4,
        Promise = 5,
        Call = 6,
        Special = 7,
        Builtin = 8,
        Text = 9,
        Logical = 10,
        Integer = 13,
        Real = 14,
        Complex = 15,
        Texts = 16,
        List = 19,
        Expression = 20,
        ByteCode = 21,
        Dots = 17,
        Pointer = 22,
        Raw = 24,
        S4 = 25,
        Compact = 238,
        Namespace = 249,
        Package = 248,
        Persistent = 247,
        CallWithAttributes = 240,
        PairsWithAttributes = 239,
        Repeat = 243,
        Repeated = 244,
        Nil = 254,
        Reference = 255,
    }

    /// <summary>The one object of an .rds, or the pair list of named objects of an .rda.</summary>
    public RObject Read()
    {
        _at = _bytes is [(byte)'R', ..] ? 7 : 2;
        int version = Integer();
        Take(8);
        if (version == 3)
        {
            _decoder = new(Encoding.ASCII.GetString(Take(Integer())), context.Encoding);
        }

        RObject saved = Item(0);
        if (_at < _bytes.Length)
        {
            const string More = "More follows the first R object. Save each in its own file, or all in one list.";
            throw new FileFault(Reasons.UnsupportedFormat, More);
        }

        return saved;
    }

    private static void RequireShallow(int depth)
    {
        if (depth > MostDepth)
        {
            throw FileFault.Limit("MaxNesting", MostDepth, "The nesting of the R data");
        }
    }

    private static FileFault Damaged() => new(Reasons.DamagedFile, "The R data are damaged or cut off.");

    private ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > _bytes.Length - _at)
        {
            throw Damaged();
        }

        _at += (int)count;
        return _bytes.AsSpan(_at - (int)count, (int)count);
    }

    private int Integer() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

    /// <summary>A vector's declared length, which the rest of the file must be able to hold.</summary>
    private int Length()
    {
        int length = Integer();
        Spend(8.0 * (uint)length);
        if (length > _bytes.Length - _at)
        {
            throw Damaged();
        }

        CountValues(length);
        return length;
    }

    private void CountValues(double count)
    {
        _values += count;
        long free = context.Limits.MaxWorkbookBytes / BytesPerFreeValue;
        if (_values <= free)
        {
            return;
        }

        _packedBytes ??= PackedBytes();
        long most = free + MostValuesPerPackedByte * _packedBytes.Value;
        if (_values > most)
        {
            throw FileFault.Limit("MaxExpansion", most, "The number of values that the R data expand to");
        }
    }

    /// <summary>Measured here, so that the limit is the same in whatever container the data came.</summary>
    private long PackedBytes()
    {
        using var packed = new MemoryStream();
        using (var packer = new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            packer.Write(_bytes);
        }

        return packed.Length;
    }

    private void Spend(double bytes)
    {
        _size += bytes;
        WorkbookReader.RequireWithinLimit(_size / 2, context);
        context.RequireMemory();
    }

    private RObject Item(int depth) => Item(Integer(), depth);

    private RObject Item(int flags, int depth)
    {
        RequireShallow(depth);

        Spend(BytesInObject);
        switch ((Kind)(flags & 0xFF))
        {
            case Kind.Reference:
                int index = flags >>> 8 == 0 ? Integer() : flags >>> 8;
                return _references.ElementAtOrDefault(index - 1) ?? throw Damaged();
            case Kind.Symbol:
                return Remember(Item(depth + 1));
            case Kind.Pairs or Kind.Closure or Kind.Promise or Kind.Call or Kind.Dots:
                return Pairs(flags, depth);
            case Kind.Compact:
                return Compact(depth);
            case Kind.Environment:
                return Environment(depth);
            case Kind.Namespace or Kind.Package or Kind.Persistent:
                Integer();
                return Remember(Vector(Kind.Texts, 0, depth));
            case > Kind.Compact:
                return new();
        }

        RObject vector = Vector((Kind)(flags & 0xFF), flags, depth);
        vector.Attributes = (flags & HasAttributes) != 0 ? Item(depth + 1) : null;
        vector.IsS4 = (flags & HasS4Class) != 0;
        return vector;
    }

    private RObject Remember(RObject item)
    {
        _references.Add(item);
        return item;
    }

    private RObject Vector(Kind kind, int flags, int depth)
    {
        switch (kind)
        {
            case Kind.Text or Kind.Special or Kind.Builtin:
                return new() { Texts = [Text(flags)] };
            case Kind.Logical or Kind.Integer:
                return new()
                {
                    Numbers = Several(() => Integer() is not int.MinValue and var value ? value : double.NaN),
                };
            case Kind.Real:
                return new() { Numbers = Several(() => BinaryPrimitives.ReadDoubleBigEndian(Take(8))) };
            case Kind.Texts:
                return new() { Texts = Several(() => Text(Integer())) };
            case Kind.List or Kind.Expression:
                return new() { Items = [.. Several(() => Item(depth + 1))] };
            case Kind.Complex or Kind.Raw:
                Take(Length() * (kind == Kind.Raw ? 1L : 16));
                return new();
            case Kind.Pointer:
                RObject pointer = Remember(new());
                Item(depth + 1);
                Item(depth + 1);
                return pointer;
            case Kind.ByteCode:
                Integer();
                PassByteCode(depth + 1);
                return new();
            case Kind.S4:
                return new();
            default:
                throw Damaged();
        }
    }

    /// <summary>A saved workspace holds functions beside its data. Their code is stepped over.</summary>
    private void PassByteCode(int depth)
    {
        Item(depth + 1);
        for (int constants = Length(); constants > 0; constants--)
        {
            PassConstant((Kind)Integer(), depth + 1);
        }
    }

    private void PassConstant(Kind kind, int depth)
    {
        RequireShallow(depth);
        while (kind is Kind.Repeated or Kind.Call or Kind.Pairs or Kind.CallWithAttributes or Kind.PairsWithAttributes)
        {
            if (kind == Kind.Repeated)
            {
                Integer();
                kind = (Kind)Integer();
            }

            if (kind is Kind.CallWithAttributes or Kind.PairsWithAttributes)
            {
                Item(depth + 1);
            }

            // A tag and a head, and then the tail.
            Item(depth + 1);
            PassConstant((Kind)Integer(), depth + 1);
            kind = (Kind)Integer();
        }

        switch (kind)
        {
            case Kind.Repeat:
                Integer();
                break;
            case Kind.ByteCode:
                PassByteCode(depth);
                break;
            default:
                Item(depth + 1);
                break;
        }
    }

    private T[] Several<T>(Func<T> read)
    {
        var items = new T[Length()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    private string? Text(int flags)
    {
        int length = Integer();
        if (length == -1)
        {
            return null;
        }

        // A column repeats a few texts many times.
        string text = _decoder.Decode(Take(length), flags);
        if (_texts.TryGetValue(text, out string? known))
        {
            return known;
        }

        Spend(BytesInText + 2.0 * text.Length);
        _texts.Add(text);
        return text;
    }

    /// <summary>Each pair ends in the next, which a loop follows so that a long list is not a deep one.</summary>
    private RObject Pairs(int flags, int depth)
    {
        var list = new RObject();
        while ((Kind)(flags & 0xFF) is Kind.Pairs or Kind.Closure or Kind.Promise or Kind.Call or Kind.Dots)
        {
            if ((flags & HasAttributes) != 0)
            {
                Item(depth + 1);
            }

            list.Tags.Add((flags & HasTag) != 0 ? Item(depth + 1).Texts?.FirstOrDefault() ?? "" : "");
            list.Items.Add(Item(depth + 1));
            flags = Integer();
        }

        RObject tail = Item(flags, depth + 1);
        if ((Kind)(flags & 0xFF) != Kind.Nil)
        {
            list.Tags.Add("");
            list.Items.Add(tail);
        }

        return list;
    }

    private RObject Environment(int depth)
    {
        RObject environment = Remember(new());
        Integer();

        // Its enclosure, frame, hash table and attributes.
        for (int part = 0; part < 4; part++)
        {
            Item(depth + 1);
        }

        return environment;
    }

    /// <summary>Since R 3.5, a vector may be stored as the state of an ALTREP class, which only that class can read.</summary>
    private RObject Compact(int depth)
    {
        string kind = Item(depth + 1).Items.FirstOrDefault()?.Texts?.FirstOrDefault() ?? "";
        RObject state = Item(depth + 1);
        RObject? inner = state.Items.FirstOrDefault();
        RObject vector = kind switch
        {
            "compact_intseq" or "compact_realseq" => Sequence(state),
            "deferred_string" => AsTexts(inner?.Numbers ?? throw Damaged()),
            "wrap_logical" or "wrap_integer" or "wrap_real" => new RObject { Numbers = inner?.Numbers },
            "wrap_string" => new RObject { Texts = inner?.Texts },
            "wrap_list" or "wrap_complex" or "wrap_raw" => new RObject { Items = inner?.Items ?? [] },
            _ => throw RColumn.Unread($"A vector has the ALTREP class {FileFault.Quote(kind)}"),
        };
        vector.Attributes = Item(depth + 1);
        return vector;
    }

    private RObject Sequence(RObject state)
    {
        if (state.Numbers is not [>= 0 and var length, var start, var step])
        {
            throw Damaged();
        }

        CountValues(length);
        Spend(8 * length);
        return new() { Numbers = [.. Enumerable.Range(0, (int)length).Select(i => start + i * step)] };
    }

    /// <summary>Numbers that stand for text, which R writes with 15 digits.</summary>
    private RObject AsTexts(double[] numbers)
    {
        static string? TextOf(double number) =>
            double.IsNaN(number) ? null : number.ToString("G15", CultureInfo.InvariantCulture);
        Spend((double)BytesInText * numbers.Length);
        return new() { Texts = [.. numbers.Select(TextOf)] };
    }
}
