using MathNet.Numerics.Interpolation;

namespace LifeGrpc.Engine;

/// <summary>Survivors at known ages, and a monotone curve between them.</summary>
internal sealed class SurvivalCurve(double[] ages, double[] survivors)
{
    private IInterpolation? _between;

    public double[] Ages { get; } = ages;

    public double[] Survivors { get; } = survivors;

    /// <summary>For lifespans, what lies between the ages in place of a smooth curve.</summary>
    public SurvivalSteps? Steps { get; init; }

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
        if (Steps is not null)
        {
            return Steps.At(age);
        }

        int row = RowOf(age);
        return Ages[row] == age || row == Ages.Length - 1
            ? Survivors[row]
            : Math.Clamp(Between.Interpolate(age), Survivors[row + 1], Survivors[row]);
    }

    public double Area(double from, double to) =>
        Steps is null ? Between.Integrate(from, to) : Steps.AreaAbove(from) - Steps.AreaAbove(to);
}
