using CensusItem = LifeGrpc.Server.Item<LifeGrpc.Contracts.CensusEstimate>;

namespace LifeGrpc.Server;

internal sealed class CensusAnalysis(Wire.CensusOptions options) : Analysis<Wire.CensusEstimate>(options)
{
    public override Wanted Wanted => Wanted.Census;

    public override IEnumerable<CensusItem> Analyse(Reading reading) =>
        reading is ObservedCensus counts ? Use(counts.Id, () => Map(counts), counts) : base.Analyse(reading);

    private static InputException Missing(string what, string option) =>
        new(Reasons.MissingValue, $"The year's {what} are missing.") { Remedies = [new(option, "N")] };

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

    private IEnumerable<CensusItem> Map(ObservedCensus counts)
    {
        if (counts.Births is null && !options.HasBirths)
        {
            throw Missing("births", "births");
        }

        // The formula for an odd omega does without infant deaths.
        IReadOnlyList<CensusEstimate> estimates = Estimate(counts);
        if (counts.InfantDeaths is null && !options.HasInfantDeaths && estimates.Any(estimate => estimate.EvenFormula))
        {
            throw Missing("infant deaths", "infant_deaths");
        }

        foreach (CensusEstimate estimate in estimates)
        {
            yield return ToWire(estimate, counts);
        }
    }

    private IReadOnlyList<CensusEstimate> Estimate(ObservedCensus counts)
    {
        double births = counts.Births ?? options.Births;
        double deaths = counts.InfantDeaths ?? options.InfantDeaths;
        int? omega = options.HasOmega ? options.Omega : null;
        if (counts is { AgedOneAndOver: { } total, Population: [] })
        {
            return RaoCarey.FromTotal(total, births, deaths, omega);
        }

        var byAge = new CensusCounts
        {
            Births = births,
            InfantDeaths = deaths,
            Population = counts.Population,
            LaterPopulation = counts.LaterPopulation,
            LaterWeight = options.HasLaterWeight ? options.LaterWeight : 0.5,
            YearsApart = options.HasYearsApart ? options.YearsApart : counts.YearsApart ?? 1,
            LastIsOpen = counts.LastIsOpen,
            Omega = omega,
        };
        return [RaoCarey.Estimate(byAge)];
    }
}
