namespace LifeGrpc.Server;

/// <summary>
/// What Profile and Curves share: the survival-specific functions, and the association of their medians.
/// </summary>
internal abstract class SurvivalAnalysis(
    Wire.ReadOptions? read,
    Wire.Checkpoint? resume,
    Wire.Interpolation interpolation,
    Wire.Hazard hazard
) : Analysis(read, resume)
{
    protected const string BelowLastSurvival = "BELOW_LAST_SURVIVAL";
    private readonly MedianAssociation _association = new();
    private readonly Interpolation _interpolation =
        ReadMapping.Known(interpolation) == Wire.Interpolation.Spline ? Interpolation.Spline : Interpolation.Linear;
    private readonly Hazard _hazard =
        ReadMapping.Known(hazard) == Wire.Hazard.DeathProbability ? Hazard.DeathProbability : Hazard.DeathRate;

    public override void Collect(object item) =>
        _association.Add(((SurvivalPoint)item).Age, ((SurvivalPoint)item).Expectancy);

    public override void Summarise(Wire.Summary summary) =>
        summary.MedianAssociation = _association is { Correlation: { } correlation, Slope: { } slope }
            ? new()
            {
                Tables = _association.Tables,
                Correlation = correlation,
                Slope = slope,
            }
            : null;

    protected sealed override IEnumerable<object> Map(NamedTable named)
    {
        var functions = new SurvivalFunctions(named.Table, _interpolation, _hazard);
        IEnumerable<object> results = Map(named.Id.ToWire(), named.Table, functions);
        return functions.At(0.5) is { } median ? results.Append(median) : results;
    }

    protected abstract IEnumerable<object> Map(Wire.TableId id, LifeTable table, SurvivalFunctions functions);
}
