using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LifeGrpc.Formats;

/// <summary>The space-separated fields of the current line, found and converted without allocating.</summary>
internal sealed class HmdFields(LineReader lines)
{
    private const int Most = 16;

    // The start and end of each field in turn, as offsets into the buffer.
    private readonly int[] _edges = new int[2 * Most + 64];

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int field] =>
        lines.Buffer.AsSpan(_edges[2 * field], _edges[2 * field + 1] - _edges[2 * field]);

    /// <summary>The offset in the line just past a field.</summary>
    public int End(int field) => _edges[2 * field + 1] - lines.Offset;

    public string Text(int field) => System.Text.Encoding.UTF8.GetString(this[field]);

    /// <summary>Moves to the next line that has any field.</summary>
    public bool Next()
    {
        while (lines.Next())
        {
            ReadOnlySpan<byte> buffer = lines.Buffer;
            int count = 0;
            ulong inField = 0;
            for (int start = lines.Offset, end = start + lines.Length; start <= end && count <= 2 * Most; start += 64)
            {
                ulong filled =
                    Filled(buffer.Slice(start, 64)) & (end - start >= 64 ? ulong.MaxValue : (1UL << (end - start)) - 1);
                for (ulong edges = filled ^ ((filled << 1) | inField); edges != 0; edges &= edges - 1)
                {
                    _edges[count++] = start + BitOperations.TrailingZeroCount(edges);
                }

                inField = filled >> 63;
            }

            if ((Count = count / 2) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A field's number; NaN where the publisher marks it missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNumber(int field, out double value, out int decimals)
    {
        ReadOnlySpan<byte> text = this[field];
        if (text is [(byte)'.'])
        {
            value = double.NaN;
            decimals = 0;
            return true;
        }

        return PlainNumber.TryParse(text, '.', out value, out decimals)
            || Numbers.TryParse(Text(field), NumberStyle.Plain, out value, out decimals);
    }

    /// <summary>A bit for each of 64 bytes that is not a space or a control character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Filled(ReadOnlySpan<byte> bytes)
    {
        static ulong Of(ReadOnlySpan<byte> part) =>
            Vector128.GreaterThan(Vector128.Create(part), Vector128.Create((byte)' ')).ExtractMostSignificantBits();
        return Of(bytes) | (Of(bytes[16..]) << 16) | (Of(bytes[32..]) << 32) | (Of(bytes[48..]) << 48);
    }
}
