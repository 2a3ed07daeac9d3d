using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace LifeGrpc.Cli;

/// <summary>
/// Writes the shortest decimal that reads back as the same double, as .NET does but several times faster. For numbers
/// of everyday size the whole rounding interval can be scaled to 18 digits exactly, in 128 bits.
/// </summary>
internal static class ShortestDecimal
{
    /// <summary>The bytes that <see cref="Write"/> may touch.</summary>
    public const int Room = 48;

    private const int PaddedDigits = 24;
    private const ulong TenToEight = 100_000_000;

    private static readonly ulong[] PowersOfFive =
    [
        .. Enumerable
            .Range(0, 23)
            .Select(power => Enumerable.Repeat(5UL, power).Aggregate(1UL, (product, five) => product * five)),
    ];

    /// <summary>Returns the bytes written; <paramref name="target"/> has <see cref="Room"/>.</summary>
    public static int Write(double value, Span<byte> target)
    {
        if (!(value is >= 1e-4 and < 1e15))
        {
            return value.TryFormat(target, out int written, default, CultureInfo.InvariantCulture) ? written : 0;
        }

        if (value == (long)value)
        {
            return WriteDigits((ulong)(long)value, 0, target);
        }

        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        ulong fraction = bits & ((1UL << 52) - 1);
        ulong quarters = 4 * (fraction | (1UL << 52));
        int exponent = (int)(bits >> 52) - 1023;
        int decimals = 17 - ((exponent * 78913) >> 18);
        int shift = 54 - exponent - decimals;
        ulong five = PowersOfFive[decimals];

        // The candidates are the integers above low and up to high. Below a power of two the doubles are twice as
        // dense.
        ulong upper = Math.BigMul(quarters, five, out ulong lower);
        ulong digits = (upper << (64 - shift)) | (lower >> shift);
        ulong rest = lower & ((1UL << shift) - 1);
        ulong gapBelow = fraction == 0 ? five : 2 * five;
        ulong low = digits + (ulong)((long)(rest - gapBelow) >> shift);
        ulong high = digits + ((rest + 2 * five) >> shift);
        bool roundUp = false;
        while (high / 10_000 > low / 10_000)
        {
            roundUp = digits % 10_000 >= 5000;
            digits = digits / 10_000;
            low = low / 10_000;
            high = high / 10_000;
            decimals = decimals - 4;
        }

        while (high / 10 > low / 10)
        {
            roundUp = digits % 10 >= 5;
            digits = digits / 10;
            low = low / 10;
            high = high / 10;
            decimals = decimals - 1;
        }

        return WriteDigits(digits + (roundUp || digits == low ? 1UL : 0), decimals, target);
    }

    private static int WriteDigits(ulong digits, int decimals, Span<byte> target)
    {
        // Twice the digits' room, so that they can be moved sixteen or more at a time.
        Span<byte> padded = stackalloc byte[2 * PaddedDigits];
        (ulong upper, ulong last) = Math.DivRem(digits, TenToEight);
        (ulong first, ulong middle) = Math.DivRem(upper, TenToEight);
        BinaryPrimitives.WriteUInt64LittleEndian(padded, EightDigits(first));
        BinaryPrimitives.WriteUInt64LittleEndian(padded[8..], EightDigits(middle));
        BinaryPrimitives.WriteUInt64LittleEndian(padded[16..], EightDigits(last));
        int point = PaddedDigits - decimals;
        int start = Math.Min(padded.IndexOfAnyExcept((byte)'0'), point - 1);
        int whole = point - start;
        padded.Slice(start, PaddedDigits).CopyTo(target);
        if (decimals == 0)
        {
            return whole;
        }

        target[whole] = (byte)'.';
        padded.Slice(point, PaddedDigits).CopyTo(target[(whole + 1)..]);
        return whole + 1 + decimals;
    }

    /// <summary>Splits the number into halves, quarters and eighths, dividing all the parts in one word at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(ulong number)
    {
        ulong myriads = (uint)number / 10_000;
        ulong fours = myriads | ((number - 10_000 * myriads) << 32);
        ulong hundreds = ((fours * 10_486) >> 20) & 0x0000007F0000007F;
        ulong twos = hundreds | ((fours - 100 * hundreds) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F000F000F000F;
        return tens | ((twos - 10 * tens) << 8) | 0x3030303030303030;
    }
}
