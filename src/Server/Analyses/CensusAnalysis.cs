using CensusItem = LifeGrpc.Server.Item<LifeGrpc.Contracts.CensusEstimate>;

namespace LifeGrpc.Server;

internal sealed class CensusAnalysis(Wire.CensusOptions options) : Analysis<Wire.CensusEstimate>(options)
{
    private bool _inputRead;

    public override Wanted Wanted => Wanted.Census | Wanted.Tables;

    public override IEnumerable<CensusItem> Analyse(Reading reading)
    {
        if (reading is NamedCensus counts)
        {
            return Use(counts.Id, () => Map(counts), counts.Lines);
        }

        // Life tables serve only to put their e(0) beside the estimates, so they are not counted or reported on.
        if (reading is NamedTable named)
        {
            return KeepActual(named);
        }

        bool missingTable = reading is Notice { Line: not null } notice && notice.Is(Reasons.TableMissing);
        bool unselectedTable = reading == Tally.TableUnselected && !_inputRead;
        return missingTable || unselectedTable ? [] : base.Analyse(reading);
    }

    public override IEnumerable<IEnumerable<Reading>> Joined(ReadOptions options)
    {
        _inputRead = true;
        return Counts.Populations.Select(counts => HmdCensus.Read(counts, options));
    }

    private static InputException Missing(string what, string option) =>
        new(Reasons.MissingValue, $"The year's {what} are missing.") { Remedies = [new(option, "N")] };

    private static Wire.CensusEstimate ToWire(CensusEstimate estimate, NamedCensus counts)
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

    private CensusItem[] KeepActual(NamedTable named)
    {
        TableId id = named.Id;
        if (
            id is not { Kind: TableKind.Period, Grid: "1x1", Years: { } years }
            || named.Table.ExpectancyAt(0) is not { } actual
        )
        {
            return [];
        }

        return [InOrder(() => Counts.AddExpectancy(id.Population, id.Sex, years.First, actual))];
    }

    private IEnumerable<CensusItem> Map(NamedCensus counts)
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

    private IReadOnlyList<CensusEstimate> Estimate(NamedCensus counts)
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
