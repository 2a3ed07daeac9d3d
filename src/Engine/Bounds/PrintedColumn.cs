using System.Globalization;

namespace LifeGrpc.Engine;

/// <summary>A column as it was printed: each value stands for all that round to it.</summary>
internal readonly struct PrintedColumn
{
    // With fewer values, short ones may be chance.
    private const int ValuesToJudgeBy = 10;

    private readonly ReadOnlyMemory<double> _values;
    private readonly double _rounding;
    private readonly int? _significantDigits;

    /// <param name="values">Empty, or one for each row.</param>
    /// <param name="rounding">Half a unit in the last digit of the most precise value.</param>
    public PrintedColumn(ReadOnlyMemory<double> values, double rounding)
    {
        _values = values;
        _rounding = rounding;
    }

    private PrintedColumn(PrintedColumn column, int significantDigits)
        : this(column._values, column._rounding) => _significantDigits = significantDigits;

    /// <summary>Null for a gap.</summary>
    public Interval? this[int row] => _values.At(row) is { } value ? Interval.Around(value, RoundingOf(value)) : null;

    /// <summary>
    /// Allows for fractions printed to so many significant digits, whose large values are coarser than their small ones.
    /// </summary>
    public static PrintedColumn OfFractions(ReadOnlyMemory<double> values, double rounding)
    {
        var column = new PrintedColumn(values, rounding);
        if (rounding is not (> 0 and < 0.5) || values.Length < ValuesToJudgeBy)
        {
            return column;
        }

        return new(column, values.ToArray().Where(double.IsFinite).Select(SignificantDigits).DefaultIfEmpty().Max());
    }

    private static int SignificantDigits(double value)
    {
        ReadOnlySpan<char> mantissa = value.ToString("E14", CultureInfo.InvariantCulture).AsSpan(0, 16);
        return Math.Max(1, mantissa.TrimEnd('0').Length - 1);
    }

    private double RoundingOf(double value)
    {
        // An exact 1 is a radix or a certain death, not a value that has lost a digit.
        if (_significantDigits is not { } digits || value is 0 or 1)
        {
            return _rounding;
        }

        return Math.Max(_rounding, 0.5 * Math.Pow(10, Math.Floor(Math.Log10(value)) + 1 - digits));
    }
}
