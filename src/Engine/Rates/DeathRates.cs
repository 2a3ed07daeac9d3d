namespace LifeGrpc.Engine;

/// <summary>What the rates of a table are measured by.</summary>
public sealed record RateOptions
{
    /// <summary>The standard population; by default the European one of 2013.</summary>
    public StandardPopulation Standard { get; init; } = StandardPopulation.European2013;

    /// <summary>Only deaths before this age count, and the years lost are those up to it.</summary>
    public double? Until { get; init; }

    /// <summary>The table whose rates give the expected deaths, and whose life expectancy gives the years lost.</summary>
    public LifeTable? Reference { get; init; }

    /// <summary>The level of the confidence intervals.</summary>
    public double Level { get; init; } = 0.95;
}

/// <summary>The death rates of one cause, or of all. Rates are per 100,000 person-years. Most need counts.</summary>
public sealed record DeathRates
{
    private const double Per = 100_000;

    /// <summary>Empty for all causes together.</summary>
    public string Cause { get; private init; } = "";

    /// <summary>The deaths that were counted, times any hazard ratio.</summary>
    public double? Deaths { get; private init; }

    /// <summary>The person-years behind them.</summary>
    public double? Exposure { get; private init; }

    /// <summary>The deaths over the person-years.</summary>
    public Figure? Crude { get; private init; }

    /// <summary>The rate that the standard population would have. Null if nobody was at risk in one of its groups.</summary>
    public Figure? Standardised { get; private init; }

    /// <summary>The years that the dead would have lived on. Null if that needs a life expectancy, and there is none.</summary>
    public Figure? YearsLost { get; private init; }

    /// <summary>Those years over the person-years.</summary>
    public double? YearsLostRate { get; private init; }

    /// <summary>The rate of years lost that the standard population would have.</summary>
    public double? StandardisedYearsLost { get; private init; }

    /// <summary>The chance that one who is alive at the first age dies of the cause.</summary>
    public double? ChanceOfDying { get; private init; }

    /// <summary>The deaths that these people would have at the reference's rates.</summary>
    public double? ExpectedDeaths { get; private init; }

    /// <summary>The standardised mortality ratio: the deaths over those expected.</summary>
    public Figure? Smr { get; private init; }

    /// <summary>The rates of all causes together, and then of each that the table has.</summary>
    /// <exception cref="InputException">The age to count until, or the first age, starts no group of the table or the standard.</exception>
    public static IReadOnlyList<DeathRates> Of(LifeTable table, RateOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        options ??= new();
        Chiang.RequireLevel(options.Level);
        var counts = new RateCounts(table, options.Until);
        RateCounts? reference = options.Reference is { } other ? new(other, options.Until) : null;
        double[] factors = counts.Factors;
        double[]? weights = counts.StandardWeights(options.Standard);
        double[]? years = counts.YearsLeft(options.Reference ?? table);
        IReadOnlyDictionary<string, double>? chances = counts.Chances();
        return [.. counts.Causes.Prepend("").Select(cause => OfCause(cause) with { ChanceOfDying = chances?[cause] })];

        DeathRates OfCause(string cause)
        {
            double[] deaths = counts.DeathsOf(cause);
            Figure? Sum(IEnumerable<double>? byRow) =>
                byRow is null
                    ? null
                    : WeightedDeaths.Sum(
                        deaths,
                        [.. byRow.Zip(factors, (weight, factor) => weight * factor)],
                        options.Level
                    );
            Figure? Each(double weight) => Sum(deaths.Select(_ => weight));

            Figure? standardised = Sum(weights?.Select(weight => Per * weight));
            if (!table.IsCounted)
            {
                return new() { Cause = cause, Standardised = standardised is { } rate ? new(rate.Value, null) : null };
            }

            double exposure = counts.Exposures.Sum();
            double? expected = reference is null ? null : counts.ExpectedAt(reference, cause);
            Figure? lost = Sum(years);
            return new()
            {
                Cause = cause,
                Deaths = Each(1)?.Value,
                Exposure = exposure,
                Crude = Each(Per / exposure),
                Standardised = standardised,
                YearsLost = lost,
                YearsLostRate = Per * lost?.Value / exposure,
                StandardisedYearsLost = years is null
                    ? null
                    : Sum(weights?.Zip(years, (weight, left) => Per * weight * left))?.Value,
                ExpectedDeaths = expected,
                Smr = expected > 0 ? Each(1 / expected.Value) : null,
            };
        }
    }
}
