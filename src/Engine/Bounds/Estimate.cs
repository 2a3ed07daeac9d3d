namespace LifeGrpc.Engine;

/// <summary>Bounds and estimates of e(a), in years. Where a value is null, <see cref="Notes"/> says why.</summary>
public sealed record Estimate
{
    internal Estimate(double fromAge, double toAge)
    {
        FromAge = fromAge;
        ToAge = toAge;
    }

    /// <summary>Age a, whose life expectancy is wanted.</summary>
    public double FromAge { get; }

    /// <summary>Age b, whose life expectancy is known.</summary>
    public double ToAge { get; }

    /// <summary>The table's own e(a).</summary>
    public double? Actual { get; internal init; }

    /// <summary>Cohen's bounds, taking the inputs as exact.</summary>
    public Interval? Bounds { get; internal init; }

    /// <summary>Bounds that hold for every survival curve that agrees with the numbers as they were printed.</summary>
    public Interval? SafeBounds { get; internal init; }

    /// <summary>
    /// Fernandez's exact weight (23): the share of the width by which e(a) lies below the upper bound.
    /// </summary>
    public double? Xi { get; internal init; }

    /// <summary>One estimate for each rule asked for, in that order.</summary>
    public IReadOnlyList<RuleEstimate?> Rules { get; internal init; } = [];

    /// <summary>Whatever is unusual about this result.</summary>
    public EstimateNotes Notes { get; internal init; }
}

/// <summary>One rule's estimate of e(a), in years.</summary>
/// <param name="Value">The estimate; always within the bounds.</param>
/// <param name="MaxError">Its guaranteed worst error: the distance to the farther safe bound.</param>
/// <param name="EmpiricalInterval">From the calibrated rule, where 95% of human tables lie. Not a guarantee.</param>
public readonly record struct RuleEstimate(double Value, double MaxError, Interval? EmpiricalInterval);

/// <summary>What is unusual about an estimate.</summary>
[Flags]
public enum EstimateNotes
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>An age lies between table ages, or its e(x) was missing. Only the safe bounds are guaranteed.</summary>
    Interpolated = 1,

    /// <summary>Nobody dies between a and b: the bounds meet and ξ is undefined.</summary>
    FlatSurvival = 2,

    /// <summary>Nobody is alive at a, so nothing can be said.</summary>
    NoSurvivorsAtFromAge = 4,

    /// <summary>Nobody is alive at b, so e(b) plays no part.</summary>
    NoSurvivorsAtToAge = 8,

    /// <summary>The table does not reach a or b.</summary>
    AgeOutsideTable = 16,

    /// <summary>Rounding puts ξ outside [0, 1].</summary>
    XiOutOfRange = 32,

    /// <summary>A rule was made for other ages, or other tables.</summary>
    RuleNotApplicable = 64,

    /// <summary>A rule needed survival at an age where it is not known, and interpolated it.</summary>
    RuleNodesInterpolated = 128,

    /// <summary>The input is unlike the human tables that the calibrated rule was fitted on.</summary>
    OutsideCalibration = 256,

    /// <summary>Nothing limits how long the last survivors live, so an upper bound and the worst errors are infinite.</summary>
    NoUpperBound = 512,
}
