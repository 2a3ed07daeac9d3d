namespace LifeGrpc.Engine;

/// <summary>The assumptions behind a table that has to be built.</summary>
public sealed record BuildOptions
{
    /// <summary>The column to rebuild from. By default what is published is kept, and the rest is built.</summary>
    public Basis Basis { get; init; }

    /// <summary>By default the table's own a(x), else Andreev-Kingkade for humans, else none.</summary>
    public InfantRule InfantRule { get; init; }

    /// <summary>a(x) of the first interval in years; replaces the infant rule.</summary>
    public double? FirstAx { get; init; }

    /// <summary>By default the model for humans, unless an open group's own rate does as well.</summary>
    public Closing Closing { get; init; }

    /// <summary>By default human if the last age is from 60 to 150.</summary>
    public Species Species { get; init; }

    /// <summary>For the infant rule, which takes the mean of the two sexes unless told one.</summary>
    public Sex Sex { get; init; }

    /// <summary>Survivors at the first age, where the columns have none.</summary>
    public double Radix { get; init; } = 100_000;

    /// <summary>The age that nobody lives past. By default 125 for humans, and none for others.</summary>
    public double? MaxAge { get; init; }

    /// <summary>Reasons, such as <c>IMPLAUSIBLE_TABLE</c>, that are to be notes and not reject the table.</summary>
    public IReadOnlyCollection<string> Accept { get; init; } = [];

    /// <summary>Factors on the force of mortality, each over its own ages.</summary>
    public IReadOnlyList<HazardRatio> HazardRatios { get; init; } = [];

    internal static BuildOptions Default { get; } = new();

    /// <summary>The table's calendar year, which informs a closing by the model.</summary>
    public double? Year { get; init; }

    /// <summary>Another reference for the model, so that a study can leave a country out.</summary>
    internal MortalityPrior? Prior { get; init; }

    /// <summary>Whether the table only carries its input to the model, which needs no deaths to give a life expectancy.</summary>
    internal bool IsForModel { get; init; }

    /// <summary>False where the input names another unit.</summary>
    internal bool AgesAreYears { get; init; } = true;
}

/// <summary>What a table rests on.</summary>
public enum Basis
{
    /// <summary>Chosen from the columns at hand.</summary>
    Unspecified,

    /// <summary>Life expectancy as published.</summary>
    Published,

    /// <summary>Observed deaths and exposures.</summary>
    Counts,

    /// <summary>m(x).</summary>
    DeathRates,

    /// <summary>q(x).</summary>
    DeathProbabilities,

    /// <summary>l(x).</summary>
    Survivors,

    /// <summary>d(x).</summary>
    TableDeaths,

    /// <summary>A stage matrix; only in results.</summary>
    StageMatrix,

    /// <summary>The model of human mortality; only in results.</summary>
    Model,

    /// <summary>Individuals' lifespans, by Kaplan and Meier; only in results.</summary>
    Lifespans,

    /// <summary>A forecast; only in results.</summary>
    Forecast,
}

/// <summary>How long infants who die are taken to have lived.</summary>
public enum InfantRule
{
    /// <summary>The default in options; not applicable in results.</summary>
    Unspecified,

    /// <summary>Half the interval, like every other.</summary>
    None,

    /// <summary>Andreev and Kingkade's a(0), with Coale and Demeny's value for a group aged 1 to 4.</summary>
    AndreevKingkade,

    /// <summary>Coale and Demeny's values for age 0 and for a group aged 1 to 4.</summary>
    CoaleDemeny,

    /// <summary>The caller's or the table's own a(x).</summary>
    Given,
}

/// <summary>How life expectancy in the last interval is found.</summary>
public enum Closing
{
    /// <summary>The default in options; in results, the table needed no closing.</summary>
    Unspecified,

    /// <summary>One over the last death rate, and deaths spread evenly in every group, as statistical offices have it.</summary>
    ConstantHazard,

    /// <summary>From a logistic hazard fitted to the old ages.</summary>
    Kannisto,

    /// <summary>From the model of human mortality. The default for human counts that are open below 90, and for human tables that just stop.</summary>
    Model,

    /// <summary>From Gompertz's law, fitted to a table's older ages or to all of some censored lifespans.</summary>
    Gompertz,

    /// <summary>From Weibull's law, fitted in the same way.</summary>
    Weibull,
}

/// <summary>Whether human infant rules may apply.</summary>
public enum Species
{
    /// <summary>Judged from the ages.</summary>
    Unspecified,

    /// <summary>Humans.</summary>
    Human,

    /// <summary>Any other species.</summary>
    Other,
}
