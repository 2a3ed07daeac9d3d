using System.Globalization;

namespace LifeGrpc.Cli;

/// <summary>
/// Writes the shortest decimal that reads back as the same double, as .NET does but several times faster. For numbers
/// of everyday size the whole rounding interval can be scaled to 18 digits exactly, in 128 bits.
/// </summary>
internal static class ShortestDecimal
{
    private static readonly ulong[] PowersOfFive =
    [
        .. Enumerable
            .Range(0, 23)
            .Select(power => Enumerable.Repeat(5UL, power).Aggregate(1UL, (product, five) => product * five)),
    ];

    /// <summary>Returns the bytes written; <paramref name="target"/> has room for 32.</summary>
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
        ulong digits = Scale(quarters, five, shift);
        ulong low = Scale(quarters - (fraction == 0 ? 1UL : 2), five, shift);
        ulong high = Scale(quarters + 2, five, shift);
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

    private static ulong Scale(ulong value, ulong factor, int shift) => (ulong)(Math.BigMul(value, factor) >> shift);

    private static int WriteDigits(ulong digits, int decimals, Span<byte> target)
    {
        digits.TryFormat(target, out int count, default, CultureInfo.InvariantCulture);
        if (decimals == 0)
        {
            return count;
        }

        int whole = Math.Max(1, count - decimals);
        int after = Math.Min(count, decimals);
        int length = whole + 1 + decimals;
        target.Slice(count - after, after).CopyTo(target[(length - after)..]);
        target[(count - after)..(length - after)].Fill((byte)'0');
        target[whole] = (byte)'.';
        return length;
    }
}
