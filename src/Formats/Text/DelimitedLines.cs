using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LifeGrpc.Formats;

/// <summary>
/// The lines of a delimited file as fields of bytes, for the bulk of a long table. It takes only plain lines, on which
/// it agrees with <see cref="Delimiter"/>; any other is left where it is, for that to read.
/// </summary>
internal sealed class DelimitedLines(LineReader lines, TextDecoder decoder, char mark, ReadLimits limits)
{
    private const int Lane = 16;
    private const int Block = 64;

    // Where each field starts in the reader's buffer, and last where one more would.
    private readonly int[] _starts = new int[Row.MostCells + 2];
    private byte[] _buffer = [];
    private int _length;
    private bool _hasQuotes;

    /// <summary>The number of the last line that was taken, by either reader.</summary>
    public long LastTaken => lines.Number;

    /// <summary>Finds the fields of the next line; false unless it is plain, all at hand, and has so many.</summary>
    public bool Peek(int width)
    {
        // Storing a reference has a cost, and the buffer seldom changes.
        if (_buffer != lines.Buffer)
        {
            _buffer = lines.Buffer;
        }

        int start = lines.AheadOffset;
        int end = start + Math.Min(lines.Ahead.Length, limits.MaxLineBytes);
        int[] starts = _starts;
        starts[0] = start;
        int fields = 1;
        ulong highBits = 0;

        // The reader's margin makes a load past the end safe.
        ref byte bytes = ref MemoryMarshal.GetArrayDataReference(_buffer);
        for (int at = start; at < end && fields <= width && fields + Block < starts.Length; at += Block)
        {
            (ulong marks, ulong stops, ulong high) = BitsOf(ref Unsafe.Add(ref bytes, at));
            ulong beforeStop = (stops - 1) & ~stops;
            highBits |= high & beforeStop;
            for (marks &= beforeStop; marks != 0; marks &= marks - 1)
            {
                starts[fields++] = at + ShortDecimal.LowestBit(marks) + 1;
            }

            if (stops != 0)
            {
                int stop = at + BitOperations.TrailingZeroCount(stops);
                _hasQuotes = _buffer[stop] == '"';
                return _hasQuotes ? PeekQuoted(width, end) : fields == width && EndAt(stop, end, width, highBits == 0);
            }
        }

        return false;
    }

    /// <summary>Converts two fields of the line; false unless both are short, and digits with at most one point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadPair(int first, int second, out Vector128<double> values, out (int First, int Second) decimals)
    {
        int[] starts = _starts;
        int firstEnd = starts[first + 1] - 1;
        int secondEnd = starts[second + 1] - 1;
        int firstSpare = sizeof(ulong) - (firstEnd - starts[first]);
        int secondSpare = sizeof(ulong) - (secondEnd - starts[second]);
        if ((uint)(firstSpare | secondSpare) >= sizeof(ulong))
        {
            values = default;
            decimals = default;
            return false;
        }

        ref byte bytes = ref MemoryMarshal.GetArrayDataReference(_buffer);
        var words = Vector128.Create(WordBefore(ref bytes, firstEnd), WordBefore(ref bytes, secondEnd));
        var kept = Vector128.Create(ulong.MaxValue << (8 * firstSpare), ulong.MaxValue << (8 * secondSpare));
        return ShortDecimal.TryParsePair(words, kept, out values, out decimals);
    }

    /// <summary>Moves past the line that was looked at, and gives its number.</summary>
    public long Take()
    {
        lines.Skip(_length);
        return lines.Number;
    }

    /// <summary>Some neighbouring fields as they are written.</summary>
    public ReadOnlySpan<byte> Written(int first, int last) =>
        _buffer.AsSpan(_starts[first], _starts[last + 1] - 1 - _starts[first]);

    /// <summary>A field without its quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Field(int column)
    {
        ReadOnlySpan<byte> field = Written(column, column);
        return _hasQuotes && field is [(byte)'"', .. var inner, _] ? inner : field;
    }

    /// <summary>The eight bytes that end where a field does; the reader's margin lies before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong LastWord(ReadOnlySpan<byte> field) =>
        WordBefore(ref MemoryMarshal.GetReference(field), field.Length);

    public Cell CellOf(ReadOnlySpan<byte> field) => Cell.OfText(decoder.DecodeSettled(field));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Is(Vector128<byte> text, char letter) =>
        Vector128.Equals(text, Vector128.Create((byte)letter));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordBefore(ref byte bytes, int end) =>
        Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref bytes, end - sizeof(ulong)));

    /// <summary>A bit for each byte of a block that is a separator, that ends the plain part of a line, or is not ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (ulong Marks, ulong Stops, ulong High) BitsOf(ref byte block)
    {
        (ulong marks, ulong stops, ulong high) = (0, 0, 0);
        Vector128<byte> separator = Vector128.Create((byte)mark);
        for (int at = 0; at < Block && stops == 0; at += Lane)
        {
            Vector128<byte> text = Vector128.LoadUnsafe(ref block, (nuint)at);
            marks |= (ulong)Vector128.Equals(text, separator).ExtractMostSignificantBits() << at;
            stops |= (ulong)(Is(text, '\n') | Is(text, '\r') | Is(text, '"')).ExtractMostSignificantBits() << at;
            high |= (ulong)text.ExtractMostSignificantBits() << at;
        }

        return (marks, stops, high);
    }

    /// <summary>A plain quoted field is all within its quotes, and holds no quote or line break.</summary>
    private bool PeekQuoted(int width, int end)
    {
        int at = _starts[0];
        for (int field = 0; field < width && at < end; field++)
        {
            _starts[field] = at;
            bool isQuoted = _buffer[at] == '"';
            at += isQuoted ? 1 : 0;
            while (
                at < end
                && _buffer[at] is not ((byte)'"' or (byte)'\n' or (byte)'\r')
                && (isQuoted || _buffer[at] != mark)
            )
            {
                at++;
            }

            if (isQuoted && _buffer[at++] != '"')
            {
                return false;
            }

            if (field == width - 1)
            {
                return EndAt(at, end, width, System.Text.Ascii.IsValid(_buffer.AsSpan(_starts[0]..at)));
            }

            if (_buffer[at++] != mark)
            {
                return false;
            }
        }

        return false;
    }

    private bool EndAt(int stop, int end, int width, bool isAscii)
    {
        int lineFeed = _buffer[stop] == '\r' ? stop + 1 : stop;
        _starts[width] = stop + 1;
        _length = lineFeed + 1 - _starts[0];
        return lineFeed < end
            && _buffer[lineFeed] == '\n'
            && decoder.IsSettledFor(_buffer.AsSpan(_starts[0]..stop), isAscii);
    }
}
