using System.Numerics;
using System.Runtime.CompilerServices;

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
}
