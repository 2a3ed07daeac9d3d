namespace LifeGrpc.Formats;

/// <summary>What a word of <c>words.tsv</c> can say, other than a <see cref="Measure"/>.</summary>
internal enum Meaning
{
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

    // What became of a life.
    Dead,
    Alive,

    // In a census, a matrix, and counts by cause or species.
    Births,
    Later,
    From,
    To,
    AllCauses,
    Species,
    Human,
}
