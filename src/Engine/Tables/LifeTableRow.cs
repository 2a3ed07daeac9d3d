namespace LifeGrpc.Engine;

/// <summary>One age interval of a life table. Rates and expectancy may be null once everyone has died.</summary>
public readonly record struct LifeTableRow
{
    /// <summary>x, the start of the interval in years.</summary>
    public double Age { get; internal init; }

    /// <summary>m(x), deaths per person-year.</summary>
    public double? DeathRate { get; internal init; }

    /// <summary>q(x), the chance of dying in the interval.</summary>
    public double? DeathProbability { get; internal init; }

    /// <summary>a(x), years lived in the interval by those who die in it.</summary>
    public double? YearsLivedByDying { get; internal init; }

    /// <summary>l(x).</summary>
    public double Survivors { get; internal init; }

    /// <summary>d(x).</summary>
    public double Deaths { get; internal init; }

    /// <summary>L(x), person-years lived in the interval.</summary>
    public double PersonYears { get; internal init; }

    /// <summary>T(x), person-years lived above the age; not a number where life expectancy is restricted.</summary>
    public double PersonYearsAbove { get; internal init; }

    /// <summary>e(x), remaining life expectancy in years.</summary>
    public double? Expectancy { get; internal init; }
}
