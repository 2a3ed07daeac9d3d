namespace LifeGrpc.Engine;

/// <summary>Where a table's data end with some still alive, and neither a model nor a law says what follows.</summary>
/// <param name="Age">The last age at which survival is known.</param>
/// <param name="Survivors">Those alive there.</param>
internal sealed record Horizon(double Age, double Survivors)
{
    // With a larger share alive at the end, the years up to it are no life expectancy.
    private const double FewLeft = 0.02;

    /// <summary>Whether too many, of so many alive at some age, outlive the data.</summary>
    public bool Restricts(double alive) => Survivors > FewLeft * alive;

    /// <summary>The warning for a table that starts with so many.</summary>
    public Assumption Warning(double alive, Remedy remedy) =>
        new(
            Reasons.RestrictedMean,
            $"{Survivors / alive * 100:0.#}% are still alive at {Age}, where the data end, so life expectancy is unknown. temporary_ex has the mean up to there.",
            remedy: remedy
        );
}
