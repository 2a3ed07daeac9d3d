namespace LifeGrpc.Engine;

/// <summary>An age that a table places, or the reason why it cannot.</summary>
/// <param name="Age">The age in years.</param>
/// <param name="Reason">Why there is none.</param>
public readonly record struct CriticalAge(double? Age, NotPlaced? Reason)
{
    /// <summary>Whether chance or rounding in the deaths could move the age by more than a year, or have hidden it.</summary>
    public bool IsNoisy { get; internal init; }

    internal static CriticalAge At(double age) => new(age, null);

    internal static CriticalAge Absent(NotPlaced reason) => new(null, reason);
}

/// <summary>Why a table cannot place a critical age.</summary>
public enum NotPlaced
{
    /// <summary>Life expectancy is largest at the first age, so any maximum lies inside the first interval.</summary>
    InFirstInterval,

    /// <summary>Life expectancy rises, and has not fallen again where the table ends.</summary>
    InLastInterval,

    /// <summary>The table lacks the ages that the method needs, or has nobody alive at them.</summary>
    AgesMissing,

    /// <summary>The values do not curve upward.</summary>
    NoMinimum,

    /// <summary>The minimum lies outside the ages that it was fitted to.</summary>
    OutsideRange,
}

/// <summary>How to place the ages of least hazard and flattest survival.</summary>
public enum CriticalAgeMethod
{
    /// <summary>The paper's differences (14) on ages 5, 10, 15 and 20.</summary>
    FiveYear,

    /// <summary>A parabola through single years of age, up to 30.</summary>
    SingleYear,
}
