namespace LifeGrpc.Formats;

/// <summary>What a file of population counts may leave unsaid.</summary>
public sealed record CensusOptions
{
    /// <summary>Live births in the year, where the file has none.</summary>
    public double? Births { get; init; }

    /// <summary>Deaths under age one in the year, where the file has none.</summary>
    public double? InfantDeaths { get; init; }

    /// <inheritdoc cref="CensusCounts.Omega"/>
    public int? Omega { get; init; }

    /// <summary>The later count's share in the mean of the two; by default a half.</summary>
    public double? LaterWeight { get; init; }

    /// <summary>Years between the two counts; by default what their headers say, or else one.</summary>
    public double? YearsApart { get; init; }
}

/// <summary>Population counts, which may still lack the year's births and infant deaths.</summary>
public sealed class ObservedCensus : Observation
{
    internal ObservedCensus(TableId id, Place place)
        : base(id, place) { }

    /// <summary>Life expectancy at birth in HMD's own table of that year, if one was read.</summary>
    public double? Actual { get; internal init; }

    internal double? Births { get; init; }

    internal double? InfantDeaths { get; init; }

    internal double[] Population { get; init; } = [];

    internal double[]? LaterPopulation { get; init; }

    internal double? AgedOneAndOver { get; init; }

    internal bool LastIsOpen { get; init; }

    /// <summary>The time between the two counts, if their headers tell.</summary>
    internal double? YearsApart { get; init; }

    /// <summary>Life expectancy at birth. A total with no ages and no omega gives an estimate by each formula.</summary>
    /// <exception cref="InputException">Births or infant deaths are missing, or the counts cannot be used.</exception>
    public IReadOnlyList<CensusEstimate> Estimate(CensusOptions? options = null)
    {
        options ??= new();
        double births = Births ?? options.Births ?? throw Missing("births", "births");
        double? infantDeaths = InfantDeaths ?? options.InfantDeaths;
        IReadOnlyList<CensusEstimate> estimates = Estimate(births, infantDeaths ?? 0, options);

        // The formula for an odd omega does without infant deaths.
        if (infantDeaths is null && estimates.Any(estimate => estimate.EvenFormula))
        {
            throw Missing("infant deaths", "infant_deaths");
        }

        return estimates;
    }

    private static InputException Missing(string what, string option) =>
        new(Reasons.MissingValue, $"The year's {what} are missing.") { Remedies = [new(option, "N")] };

    private IReadOnlyList<CensusEstimate> Estimate(double births, double infantDeaths, CensusOptions options)
    {
        if (AgedOneAndOver is { } total && Population.Length == 0)
        {
            return RaoCarey.FromTotal(total, births, infantDeaths, options.Omega);
        }

        var byAge = new CensusCounts
        {
            Births = births,
            InfantDeaths = infantDeaths,
            Population = Population,
            LaterPopulation = LaterPopulation,
            LaterWeight = options.LaterWeight ?? 0.5,
            YearsApart = options.YearsApart ?? YearsApart ?? 1,
            LastIsOpen = LastIsOpen,
            Omega = options.Omega,
        };
        return [RaoCarey.Estimate(byAge)];
    }
}
