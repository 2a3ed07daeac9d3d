namespace LifeGrpc.Engine;

/// <summary>
/// How far printed values may lie from the true ones: half a unit in the last digit. The default is exact.
/// </summary>
/// <param name="Survivors">For survivors, in their own unit: 0.5 for whole numbers.</param>
/// <param name="Expectancy">For life expectancy, in years: 0.005 for two decimals.</param>
public readonly record struct Rounding(double Survivors, double Expectancy)
{
    internal void Validate()
    {
        if (!(Survivors >= 0 && Expectancy >= 0 && double.IsFinite(Survivors + Expectancy)))
        {
            throw InputException.Of(
                Reasons.InvalidRounding,
                $"Rounding must be zero or more, not {Survivors} and {Expectancy}."
            );
        }
    }
}
