using CensusItem = LifeGrpc.Server.Item<LifeGrpc.Contracts.CensusEstimate>;

namespace LifeGrpc.Server;

internal sealed class CensusAnalysis(Wire.CensusOptions options) : Analysis<Wire.CensusEstimate>(options)
{
    private readonly CensusOptions _options = new()
    {
        Births = options.HasBirths ? options.Births : null,
        InfantDeaths = options.HasInfantDeaths ? options.InfantDeaths : null,
        Omega = options.HasOmega ? options.Omega : null,
        LaterWeight = options.HasLaterWeight ? options.LaterWeight : null,
        YearsApart = options.HasYearsApart ? options.YearsApart : null,
    };

    public override Purpose Purpose => Purpose.Census;

    public override IEnumerable<CensusItem> Analyse(Reading reading) =>
        reading is ObservedCensus counts ? Use(counts.Id, () => Map(counts), counts) : base.Analyse(reading);

    private static Wire.CensusEstimate ToWire(CensusEstimate estimate, ObservedCensus counts)
    {
        var result = new Wire.CensusEstimate
        {
            Table = counts.Id.ToWire(),
            RaoCarey = estimate.RaoCarey,
            EvenFormula = estimate.EvenFormula,
            Stationarity = estimate.Stationarity switch
            {
                Stationarity.Plausible => Wire.Stationarity.Plausible,
                Stationarity.Violated => Wire.Stationarity.Violated,
                _ => Wire.Stationarity.Untested,
            },
        };
        if (estimate.SurvivalRatio is { } byRatios)
        {
            result.SurvivalRatio = byRatios;
            result.Gap = estimate.RaoCarey - byRatios;
        }

        estimate.SurvivalRise.IfPresent(result, static (to, value) => to.SurvivalRise = value);
        estimate.Omega.IfPresent(result, static (to, value) => to.Omega = value);
        counts.Actual.IfPresent(result, static (to, value) => to.Actual = value);
        return result;
    }

    private IEnumerable<CensusItem> Map(ObservedCensus counts) =>
        counts.Estimate(_options).Select(estimate => (CensusItem)ToWire(estimate, counts));
}
