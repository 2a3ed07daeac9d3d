using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LifeGrpc.Formats;

/// <summary>Numbers of up to eight characters, which nearly all in a life table are.</summary>
internal static class ShortDecimal
{
    private const ulong Ones = 0x0101010101010101;

    public static ReadOnlySpan<double> Powers => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

    /// <summary>
    /// Converts digits with at most one point, held in the last bytes of a word. The digits and the power of ten are
    /// both exact doubles, so one division rounds as the general routine does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ulong word, int length, out double value, out int decimals, char mark = '.')
    {
        ulong digits = (word ^ (Ones * '0')) & (ulong.MaxValue << (64 - 8 * length));
        ulong others = ((digits + Ones * 0x76) | digits) & (Ones * 0x80);
        decimals = 0;
        if (others != 0)
        {
            int point = BitOperations.TrailingZeroCount(others) & ~7;
            if ((others & (others - 1)) != 0 || (byte)(digits >> point) != (mark ^ '0') || length == 1)
            {
                value = double.NaN;
                return length == 1 && digits >> 56 == ('.' ^ '0');
            }

            digits = ((digits & ((1UL << point) - 1)) << 8) | (digits & (0xFFFFFFFFFFFFFF00 << point));
            decimals = 7 - point / 8;
        }

        digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
        digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
        value = (int)(digits * 10000 + (digits >> 32)) / Powers[decimals];
        return true;
    }

    /// <summary>Converts two numbers at once, if each starts with a digit and has at most one point.</summary>
    /// <param name="words">Each number in the last bytes of a word.</param>
    /// <param name="kept">Those bytes.</param>
    /// <param name="values">The numbers.</param>
    /// <param name="decimals">How many digits follow their points.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePair(
        Vector128<ulong> words,
        Vector128<ulong> kept,
        out Vector128<double> values,
        out (int First, int Second) decimals
    )
    {
        Vector128<ulong> digits = (words ^ Vector128.Create(Ones * '0')) & kept;
        Vector128<byte> isPoint = Vector128.Equals(digits.AsByte(), Vector128.Create((byte)('.' ^ '0')));
        Vector128<ulong> points = isPoint.AsUInt64() & (kept << 8);

        // The digits before the first point move up into its place. Any other point stays, and is no digit.
        Vector128<ulong> hasPoint = ~Vector128.Equals(points, Vector128<ulong>.Zero);
        Vector128<ulong> whole = Vector128.AndNot(points - Vector128<ulong>.One, points) & hasPoint;
        Vector128<ulong> moved = ((whole << 8) | Vector128.Create(0xFFUL)) & hasPoint;
        digits = ((digits & whole) << 8) | Vector128.AndNot(digits, moved);

        uint places = points.AsByte().ExtractMostSignificantBits() | 0x8080;
        decimals = (7 - LowestBit(places), 7 - LowestBit(places >> 8));
        values = ValuesOf(digits) / Vector128.Create(Powers[decimals.First], Powers[decimals.Second]);
        return Vector128.Min(digits.AsByte(), Vector128.Create((byte)9)) == digits.AsByte();
    }

    /// <summary>The count of trailing zeros. The native program may not assume the fast instruction for that, as it may for this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LowestBit(ulong bits) => BitOperations.PopCount(~bits & (bits - 1));

    /// <summary>The two whole numbers that eight digits each spell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> ValuesOf(Vector128<ulong> digits)
    {
        Vector128<ushort> ones = (digits & Vector128.Create(0x0F0F0F0F0F0F0F0FUL)).AsUInt16();
        Vector128<uint> hundreds = ((ones * (10 * 256 + 1)) >> 8).AsUInt32();
        Vector128<uint> myriads = (hundreds * (100 * 65536 + 1)) >> 16;
        Vector128<ulong> value =
            (myriads * Vector128.Create(10_000UL).AsUInt32()).AsUInt64() + (myriads.AsUInt64() >> 32);

        // Setting the exponent of 2^52 turns a small integer into a double.
        Vector128<double> twoTo52 = Vector128.Create(4503599627370496.0);
        return (value | twoTo52.AsUInt64()).AsDouble() - twoTo52;
    }
}
