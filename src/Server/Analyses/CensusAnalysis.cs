namespace LifeGrpc.Server;

internal sealed class CensusAnalysis(Wire.CensusOptions options) : Analysis(options.Read, options.Resume)
{
    private bool _inputRead;

    public override Wanted Wanted => Wanted.Census | Wanted.Tables;

    /// <summary>
    /// Life tables serve only to put their e(0) beside the estimates, so they are not counted or reported on.
    /// </summary>
    public override (IEnumerable<object> Items, bool Used) TryMap(Reading reading) =>
        reading switch
        {
            NamedTable { Id: { Kind: TableKind.Period, Grid: "1x1", Years: { } years } id } named
                when named.Table.ExpectancyAt(0) is { } actual => (
                [new Actual(id.Population, id.Sex, years.First, actual)],
                false
            ),
            NamedTable or Notice { Reason: Notice.MissingTable, Line: not null } => ([], false),
            _ when reading == Tally.TableUnselected && !_inputRead => ([], false),
            _ => base.TryMap(reading),
        };

    public override void Collect(object item)
    {
        var actual = (Actual)item;
        Counts.AddExpectancy(actual.Population, actual.Sex, actual.Year, actual.Expectancy);
    }

    public override IEnumerable<IEnumerable<object>> Finish(ReadOptions options, CancellationToken cancellation)
    {
        _inputRead = true;
        return Counts.Populations.Select(counts => HmdCensus.Read(counts, options));
    }

    protected override IEnumerable<object> Map(NamedCensus counts)
    {
        double births = counts.Births
            ?? (
                options.HasBirths
                    ? options.Births
                    : throw new InputException("MISSING_VALUE", "The year's births are missing; give --births.")
            );
        double deaths = counts.InfantDeaths
            ?? (
                options.HasInfantDeaths
                    ? options.InfantDeaths
                    : throw new InputException(
                        "MISSING_VALUE",
                        "The year's infant deaths are missing; give --infant-deaths."
                    )
            );
        int? omega = options.HasOmega ? options.Omega : null;
        IReadOnlyList<CensusEstimate> estimates = counts is { AgedOneAndOver: { } total, Population: [] }
            ? RaoCarey.FromTotal(total, births, deaths, omega)
            :
            [
                RaoCarey.Estimate(
                    new()
                    {
                        Births = births,
                        InfantDeaths = deaths,
                        Population = counts.Population,
                        LaterPopulation = counts.LaterPopulation,
                        LaterWeight = options.HasLaterWeight ? options.LaterWeight : 0.5,
                        YearsApart = options.HasYearsApart ? options.YearsApart : 1,
                        Omega = omega,
                    }
                ),
            ];
        return estimates.Select(estimate => ToWire(estimate, counts));
    }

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
        estimate.SurvivalRatio.IfPresent(result, static (to, value) =>
            (to.SurvivalRatio, to.Gap) = (value, to.RaoCarey - value)
        );
        estimate.SurvivalRise.IfPresent(result, static (to, value) => to.SurvivalRise = value);
        estimate.Omega.IfPresent(result, static (to, value) => to.Omega = value);
        counts.Actual.IfPresent(result, static (to, value) => to.Actual = value);
        return result;
    }

    private sealed record Actual(string Population, Sex Sex, int Year, double Expectancy);
}
