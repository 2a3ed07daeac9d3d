using MathNet.Numerics.Interpolation;

namespace LifeGrpc.Engine;

/// <summary>Survivors at known ages, and a monotone curve between them.</summary>
internal sealed class SurvivalCurve(double[] ages, double[] survivors, double rounding)
{
    private IInterpolation? _between;

    public double[] Ages { get; } = ages;

    public double[] Survivors { get; } = survivors;

    private IInterpolation Between =>
        _between ??=
            Ages.Length >= 3
                ? CubicSpline.InterpolatePchipSorted(Ages, Survivors)
                : LinearSpline.InterpolateSorted(Ages, Survivors);

    /// <summary>The last row at or below the age; -1 before the first.</summary>
    public int RowOf(double age)
    {
        // Most tables are by single years from 0.
        if (age >= 0 && age < Ages.Length && Ages[(int)age] == age)
        {
            return (int)age;
        }

        int found = Array.BinarySearch(Ages, age);
        return found >= 0 ? found : ~found - 1;
    }

    public bool Has(double age) => RowOf(age) is >= 0 and var row && Ages[row] == age;

    /// <summary>Past the last age, survival is known only if nobody is left.</summary>
    public bool Covers(double age) => age >= Ages[0] && (age <= Ages[^1] || Survivors[^1] == 0);

    public double At(double age)
    {
        int row = RowOf(age);
        return Ages[row] == age || row == Ages.Length - 1
            ? Survivors[row]
            : Math.Clamp(Between.Interpolate(age), Survivors[row + 1], Survivors[row]);
    }

    /// <summary>Every value that the true survivors at this age could have.</summary>
    public Interval RangeAt(double age)
    {
        int row = RowOf(age);
        int floor = Ages[row] == age ? row : row + 1;
        double least = floor < Ages.Length ? Survivors[floor] : 0;
        return new(Math.Max(0, least - rounding), Survivors[row] + rounding);
    }

    /// <summary>Every value that s(to) / s(from) could have.</summary>
    public Interval RatioRange(double from, double to)
    {
        if (from == to)
        {
            return new(1, 1);
        }

        Interval start = RangeAt(from);
        Interval end = RangeAt(to);
        if (end.Upper == 0)
        {
            return new(0, 0);
        }

        double least = end.Lower > 0 ? Math.Min(1, end.Lower / start.Upper) : 0;
        double most = end.Upper < start.Lower ? end.Upper / start.Lower : 1;
        return new(least, most);
    }

    public double Area(double from, double to) => Between.Integrate(from, to);
}
