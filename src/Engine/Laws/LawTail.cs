namespace LifeGrpc.Engine;

/// <summary>Survival past a table's last age, by a fitted law.</summary>
/// <param name="Fit">The law.</param>
/// <param name="Age">The last age.</param>
/// <param name="MaxAge">The age that nobody lives past; infinite if there is none.</param>
internal sealed record LawTail(Maximum Fit, double Age, double MaxAge) : Tail
{
    private readonly Jet[] _parameters = Fit.Likelihood.ParametersAt(Fit.Best.At);

    /// <summary>The share of the hazard that is left, where causes are removed.</summary>
    public double Kept { get; init; } = 1;

    /// <summary>Null if some would never die.</summary>
    public double? Expectancy => LawExpectancy.After(Fit, Age, MaxAge, Kept)?.Value;

    public override double Survival(double years)
    {
        if (years <= 0 || Age + years >= MaxAge)
        {
            return years <= 0 ? 1 : 0;
        }

        return Math.Exp(-Kept * years * Fit.Likelihood.Law.MeanHazard(_parameters, Age, Age + years).Value);
    }
}
