namespace LifeGrpc.Formats;

/// <summary>What a word of <c>words.tsv</c> can say, other than a <see cref="Measure"/>.</summary>
internal enum Meaning
{
    /// <summary>A confidence limit, unless it is part of a name.</summary>
    Bound,

    // Headers of keys.
    Age,
    AgeSymbol,
    AgeDetail,
    Width,
    TypeSuffix,
    Year,

    /// <summary>With a 2 after it, the last year of a period.</summary>
    NumberedYear,
    Sex,
    Place,
    Area,
    Affix,
    Value,

    /// <summary>In the header of the exact one among several columns of values.</summary>
    Numeric,

    // Their values.
    Female,
    Male,
    Both,
    Persons,
    Sexes,

    /// <summary>The letter for men, that for women, and the header that they need if they mean that only under it.</summary>
    SexLetters,
    Total,
    Unknown,
    Withheld,

    /// <summary>In place of a number that nobody has.</summary>
    Missing,

    // In labels of age.
    Filler,
    Below,
    Above,
    OpenAge,
    Infant,
    Day,
    Week,
    Month,
    Quarter,

    // In aligned text these keep a label together, so none may pass for a code, as the "LT" of Below would.
    Under,
    YearsOfAge,
    And,

    // In dates, in the order of the calendar.
    January,
    February,
    March,
    April,
    May,
    June,
    July,
    August,
    September,
    October,
    November,
    December,

    // In titles and headers.
    Cohort,
    Period,
    Reached,
    Through,
    Thousands,
    In,
    By,
    Per,

    /// <summary>The number, after Per.</summary>
    Thousand,
    Lakh,

    /// <summary>A scale by itself.</summary>
    PerThousand,
    Percent,
    Publication,

    /// <summary>The year of such a population is not that of a table.</summary>
    StandardPopulation,

    /// <summary>Said of a year that is not over.</summary>
    Unfinished,
    MortalityContent,
    OtherContent,
    Duration,
    Ultimate,
    Sheet,
    Cause,

    /// <summary>What a header may say of a count without making it a part of the whole.</summary>
    Neutral,

    /// <summary>Beside a measure, it makes that one of health; alone, it names a group of people.</summary>
    Healthy,

    /// <summary>A sum over all earlier ages.</summary>
    Cumulative,

    /// <summary>What a life is worth, as against how many lives a row stands for.</summary>
    Amount,

    // The time that a rate or probability is over: a year, so many years, or less.
    Annual,
    YearsLong,
    Briefer,

    // Names of indicators, and what stands beside them.
    InfantMortality,
    UnderFiveMortality,
    AdultMortality,

    /// <summary>The UN's short name for life expectancy at birth.</summary>
    Lex,
    AtBirth,
    IndicatorFiller,
    NotIndicator,
    IndicatorHeader,
    IndicatorUnit,
    Central,
    Uncertainty,

    // Headers of lifespans.
    Lifespan,
    Time,
    Event,
    Censoring,
    EitherFate,
    Entry,
    Group,
    Frequency,

    /// <summary>A frequency's header that individuals' own numbers have too.</summary>
    Numbering,
    CurveAtRisk,
    CurveEvents,
    Curve,
    EventAt,
    AtRisk,
    Entrants,
    Followup,
    LastSeen,
    BirthDate,
    ExitDate,
    Weight,
    Identifier,

    /// <summary>Over an event, it makes a yes mean that the life went on.</summary>
    Living,

    // Units of time, beside Day, Week and Month. Year is a key's header, which "time" is too.
    Hours,

    // Exposure in other units than years.
    PersonDays,
    PersonWeeks,
    PersonMonths,

    /// <summary>What a statistical office counts by age beside its deaths and people.</summary>
    OtherEvents,

    // In the title of a population, when it was counted.
    YearStart,
    YearEnd,
    YearMean,

    /// <summary>Over the next page of a table.</summary>
    Continued,
    Years,
    YearCount,

    // What became of a life.
    Dead,
    Alive,
    DeadCode,
    AliveCode,
    EventSymbol,
    Yes,
    No,

    // In a census, a matrix, and counts by cause or species.
    Births,
    Later,
    From,
    To,
    AllCauses,
    Every,
    TheRest,
    Except,

    /// <summary>Words that any cause of death may have in its name.</summary>
    CauseFiller,
    GoodHealth,
    BadHealth,
    Negation,
    Species,
    Human,
    Partner,
    Rating,

    /// <summary>Said of the age that a person has now.</summary>
    Present,
}
