namespace LifeGrpc.Engine;

/// <summary>Whether counts look like those of a stationary population, as Rao and Carey's formula assumes.</summary>
public enum Stationarity
{
    /// <summary>One count or a total cannot show it: a growing population looks like a short-lived one.</summary>
    Untested,

    /// <summary>
    /// Two counts put the formula within two years of the survival-ratio estimate. It may still be wrong.
    /// </summary>
    Plausible,

    /// <summary>The counts contradict the assumption.</summary>
    Violated,
}

/// <summary>Life expectancy at birth from population counts, in years.</summary>
public sealed record CensusEstimate
{
    internal CensusEstimate(double raoCarey, bool evenFormula)
    {
        RaoCarey = raoCarey;
        EvenFormula = evenFormula;
    }

    /// <summary>Rao and Carey's estimate. It is often decades wrong: read <see cref="Stationarity"/> first.</summary>
    public double RaoCarey { get; }

    /// <summary>True for the formula for even ω, false for the one for odd.</summary>
    public bool EvenFormula { get; }

    /// <summary>ω, unless the estimate is from a total.</summary>
    public int? Omega { get; internal init; }

    /// <summary>The estimate from survival ratios, given two counts a year apart. It assumes no migration.</summary>
    public double? SurvivalRatio { get; internal init; }

    /// <summary>The years that the counts owe to implied survival rising with age, which no cohort can do.</summary>
    public double? SurvivalRise { get; internal init; }

    /// <summary>The verdict on the formula's assumption, from the counts alone.</summary>
    public Stationarity Stationarity { get; internal init; }
}
