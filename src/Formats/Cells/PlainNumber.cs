using System.Globalization;
using System.Runtime.CompilerServices;

namespace LifeGrpc.Formats;

/// <summary>Digits with at most one decimal mark, converted from bytes to the same bits that <see cref="Numbers"/> gives.</summary>
internal static class PlainNumber
{
    private const int MostExactDigits = 15;
    private const int Longest = 30;

    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads a field in a <see cref="LineReader"/>'s buffer; false if it is anything else, even another kind of number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<byte> field, char mark, out double value, out int decimals)
    {
        if (field is not [>= (byte)'0' and <= (byte)'9', ..])
        {
            value = double.NaN;
            decimals = 0;
            return false;
        }

        return field.Length <= 8
            ? ShortDecimal.TryParse(DelimitedLines.LastWord(field), field.Length, out value, out decimals, mark)
            : TryParseLong(field, mark, out value, out decimals);
    }

    private static bool TryParseLong(ReadOnlySpan<byte> field, char mark, out double value, out int decimals)
    {
        value = double.NaN;
        decimals = 0;
        int point = -1;
        ulong digits = 0;
        for (int i = 0; i < field.Length; i++)
        {
            if (char.IsAsciiDigit((char)field[i]))
            {
                digits = 10 * digits + field[i] - '0';
            }
            else if (field[i] == mark && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        decimals = point < 0 ? 0 : field.Length - point - 1;
        if (field.Length - (point < 0 ? 0 : 1) <= MostExactDigits)
        {
            // Both are exact doubles, so one division rounds correctly.
            value = (long)digits / Powers[decimals];
            return true;
        }

        if (mark != '.' || field.Length > Longest)
        {
            return false;
        }

        value = double.Parse(field, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture);
        decimals = Numbers.PlacesMeant(value, field.Length, decimals);
        return true;
    }
}
