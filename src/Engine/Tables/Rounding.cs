namespace LifeGrpc.Engine;

/// <summary>
/// How far printed values may lie from the true ones: half a unit in the last digit. The default is exact.
/// </summary>
/// <param name="Survivors">For survivors, in their own unit: 0.5 for whole numbers.</param>
/// <param name="Expectancy">For life expectancy, in years: 0.005 for two decimals.</param>
public readonly record struct Rounding(double Survivors, double Expectancy)
{
    /// <summary>For q(x).</summary>
    public double DeathProbability { get; init; }

    /// <summary>For m(x).</summary>
    public double DeathRate { get; init; }

    /// <summary>For a(x), in years.</summary>
    public double YearsLivedByDying { get; init; }

    /// <summary>For d(x), or for observed deaths.</summary>
    public double Deaths { get; init; }

    /// <summary>For L(x) and T(x), or for exposures.</summary>
    public double PersonYears { get; init; }

    internal void Validate()
    {
        foreach (
            double half in (ReadOnlySpan<double>)
                [Survivors, Expectancy, DeathProbability, DeathRate, YearsLivedByDying, Deaths, PersonYears]
        )
        {
            if (!(half >= 0 && double.IsFinite(half)))
            {
                throw InputException.Of(Reasons.InvalidRounding, $"Rounding must be zero or more, not {half}.");
            }
        }
    }
}
