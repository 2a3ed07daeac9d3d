namespace LifeGrpc.Server;

/// <summary>
/// What Profile and Curves share: the survival-specific functions, and the association of their medians.
/// </summary>
internal abstract class SurvivalFunctionsAnalysis<TResult>(
    Wire.ICallOptions options,
    Wire.Interpolation interpolation,
    Wire.Hazard hazard
) : TableAnalysis<TResult>(options)
{
    /// <summary>The table ends before survival falls so far.</summary>
    protected const string BelowLastSurvival = "BELOW_LAST_SURVIVAL";

    /// <summary>Nobody dies over some years, which the identity for life expectancy misses.</summary>
    protected const string FlatSurvival = "FLAT_SURVIVAL";
    private readonly MedianAssociation _association = new();
    private readonly Interpolation _interpolation =
        ReadMapping.Known(interpolation, "interpolation") == Wire.Interpolation.Spline
            ? Interpolation.Spline
            : Interpolation.Linear;
    private readonly Hazard _hazard =
        ReadMapping.Known(hazard, "hazard") == Wire.Hazard.DeathProbability
            ? Hazard.DeathProbability
            : Hazard.DeathRate;

    public override void Summarise(Wire.Summary summary)
    {
        if (_association is { Correlation: { } correlation, Slope: { } slope })
        {
            summary.MedianAssociation = new()
            {
                Tables = _association.Tables,
                Correlation = correlation,
                Slope = slope,
            };
        }
    }

    protected sealed override IEnumerable<Item<TResult>> Map(NamedTable named)
    {
        var functions = new SurvivalFunctions(named.Table, _interpolation, _hazard);
        foreach (TResult result in Map(named, functions))
        {
            yield return result;
        }

        // Floating-point sums depend on their order, and the output must not.
        if (functions.At(0.5) is { } median && !named.Table.IsRestrictedAt(median.Age))
        {
            yield return InOrder(() => _association.Add(median.Age, median.Expectancy));
        }
    }

    protected abstract IEnumerable<TResult> Map(NamedTable named, SurvivalFunctions functions);
}
