namespace LifeGrpc.Server;

/// <summary>A single-year human table for each table, set of counts or row of indicators.</summary>
internal sealed class ModelAnalysis(Wire.ModelOptions options, ServerLimits limits)
    : Analysis<Wire.CompleteTable>(options)
{
    private readonly TableRows _rows = new(options, limits);
    public override Purpose Purpose => Purpose.Models;

    public override IEnumerable<Item<Wire.CompleteTable>> Analyse(Reading reading) =>
        reading is NamedModel named ? Use(named.Id, () => Results(named)) : base.Analyse(reading);

    public override IEnumerable<Notice> LastNotices() =>
        Read.Build?.Closing == Wire.Closing.Model
            ? base.LastNotices()
            : [.. base.LastNotices(), .. UnusedClosing("by the model, which gives every age itself")];

    private static Wire.Indicators ToWire(KnownMortality known) =>
        new()
        {
            Dying =
            {
                known.Dying.Select(dying => new Wire.Dying
                {
                    FromAge = dying.FromAge,
                    ToAge = dying.ToAge,
                    Probability = dying.Probability,
                }),
            },
            Survival = { known.Survival.ToDictionary(value => (int)value.Key, value => value.Value) },
            Expectancy = { known.Expectancy.ToDictionary(value => (int)value.Key, value => value.Value) },
        };

    private IEnumerable<Item<Wire.CompleteTable>> Results(NamedModel named)
    {
        var values = new TableValues(named.Named)
        {
            Empirical = age => named.Model.EmpiricalIntervals[age],
            Safe = age => named.Model.SafeBounds?[age],
        };
        Wire.Indicators? given = named.Indicators is { } known ? ToWire(known) : null;
        return _rows.Of(values, result => result.Indicators = given);
    }
}
