namespace LifeGrpc.Formats;

/// <summary>What a word of <c>words.tsv</c> can say. The first are the measures, in the order of <see cref="Measure"/>.</summary>
internal enum Meaning
{
    DeathRate,
    DeathProbability,
    YearsLivedByDying,
    Survivors,
    TableDeaths,
    PersonYears,
    PersonYearsAbove,
    Expectancy,
    Deaths,
    Exposure,
    SurvivalProbability,
    Withdrawals,
    Prevalence,
    SampleSize,

    /// <summary>A count of people, which is an exposure only beside deaths.</summary>
    People,

    /// <summary>Something that is no part of a life table.</summary>
    Other,

    /// <summary>A confidence limit, unless it is part of a name.</summary>
    Bound,

    // Headers of keys.
    Age,
    Width,
    Year,
    Sex,
    Place,
    Area,
    Affix,
    Value,

    // Their values.
    Female,
    Male,
    Both,
    Total,
    Unknown,

    // In labels of age.
    Filler,
    Below,
    Above,
    Day,
    Week,
    Month,

    // In titles and headers.
    Cohort,
    Period,
    Reached,
    Thousands,
    Duration,
    Ultimate,
    Sheet,
    Cause,

    // Headers of lifespans.
    Lifespan,
    Time,
    Event,
    Censoring,
    Entry,
    Group,
    Frequency,
    CurveAtRisk,
    CurveEvents,
}
