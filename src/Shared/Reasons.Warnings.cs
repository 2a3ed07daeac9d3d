namespace LifeGrpc;

internal static partial class Reasons
{
    // The input is doubtful, or was repaired.

    /// <summary>
    /// Columns that should give the same table do not: a trace is only a note, and a large gap rejects the table.
    /// </summary>
    /// <remarks>
    /// Mend the cell that is named, or leave out the column that you distrust, as in <c>--columns lx=-</c>.
    /// </remarks>
    public static readonly Reason ColumnsDisagree = Warning("COLUMNS_DISAGREE");

    /// <summary>A column has unreadable or impossible values, so it was left out or they were repaired.</summary>
    /// <remarks>Check the line that is named against the publisher's table.</remarks>
    public static readonly Reason ColumnDamaged = Warning("COLUMN_DAMAGED");

    /// <summary>The file's life expectancies count only whole years, so half a year was added to each.</summary>
    /// <remarks>Nothing, or have them worked out afresh with <c>--columns ex=-</c>.</remarks>
    public static readonly Reason CurtateExpectancy = Note("CURTATE_EXPECTANCY");

    /// <summary>The deaths are of part of a year, and are put over that part of its person-years.</summary>
    /// <remarks>More die in winter, so compare the result only with the same months of other years.</remarks>
    public static readonly Reason PartOfYear = Note("PART_OF_YEAR");

    /// <summary>The counts have under 5,000 person-years, which is too few for statistical offices to publish.</summary>
    /// <remarks>Pool years or areas with <c>--sum</c>, or use <c>model</c>.</remarks>
    public static readonly Reason SmallPopulation = Note("SMALL_POPULATION");

    /// <summary>The death rates were multiplied by a hazard ratio.</summary>
    /// <remarks>Nothing. Leave out <c>--hazard-ratio</c> for the table as it was observed.</remarks>
    public static readonly Reason HazardScaled = Note("HAZARD_SCALED");

    /// <summary>
    /// A survey of health has wider age groups than the table, or lacks the youngest. One that lacks the oldest rejects
    /// the table.
    /// </summary>
    /// <remarks>If the assumption in the message does not suit, add rows for those ages to the survey.</remarks>
    public static readonly Reason PrevalenceAssumed = Note("PREVALENCE_ASSUMED");

    /// <summary>The ages were read as the middles of age groups.</summary>
    /// <remarks>If they are not, label each group by its range, such as 5-9.</remarks>
    public static readonly Reason MidpointsAssumed = Warning("MIDPOINTS_ASSUMED");

    /// <summary>The labels do not show at which exact age each group starts.</summary>
    /// <remarks>Label each group by its first age, or accept the reading that the message gives.</remarks>
    public static readonly Reason AgeBoundsAssumed = Blocking("AGE_BOUNDS_ASSUMED");

    /// <summary>A line, or a life with no time at risk, could not be used and was left out.</summary>
    /// <remarks>Look at the line that is named, and mend it if it holds data.</remarks>
    public static readonly Reason LineIgnored = Warning("LINE_IGNORED");

    /// <summary>Tables or counts have the same name or overlap, and the message says what was done with them.</summary>
    /// <remarks>
    /// Give each only once, or name the column that tells them apart with <c>--columns key=HEADER</c>.
    /// </remarks>
    public static readonly Reason DuplicateTable = Warning("DUPLICATE_TABLE");

    /// <summary>A population, sex, year or other choice matches no table.</summary>
    /// <remarks>See what the input holds with <c>lifegrpc inspect</c>, and correct the choice.</remarks>
    public static readonly Reason NothingSelected = Warning("NOTHING_SELECTED");

    /// <summary>The table does not have an age that was asked for, so there is no result for it.</summary>
    /// <remarks>Give <c>--at-ages</c>, <c>--from-age</c> or <c>--to-age</c> ages that the table has.</remarks>
    public static readonly Reason AgeOutsideTable = Warning("AGE_OUTSIDE_TABLE");

    /// <summary>An option had nothing in the input to apply to.</summary>
    /// <remarks>Check its value against <c>lifegrpc inspect</c>, or leave it out.</remarks>
    public static readonly Reason OptionUnused = Warning("OPTION_UNUSED");

    /// <summary>The rates have so few decimals that some are 0, or a few deaths are in whole thousands, so life expectancy may be years too high.</summary>
    /// <remarks>
    /// Use a source with more decimals, or one with survivors or counts, or use <c>model</c>, which allows for the
    /// rounding.
    /// </remarks>
    public static readonly Reason CoarseRounding = Blocking("COARSE_ROUNDING");

    /// <summary>
    /// The table was taken to be human, but no human population has such mortality. A publisher's own life expectancies
    /// come back as they are, with a warning.
    /// </summary>
    /// <remarks>
    /// Check the columns and their scale with <c>lifegrpc inspect</c>. For animals, give <c>--species other</c>.
    /// </remarks>
    public static readonly Reason ImplausibleTable = Blocking("IMPLAUSIBLE_TABLE");

    /// <summary>The first or last ages have no values, so the table starts later or ends sooner.</summary>
    /// <remarks>Fill them in if you can, and otherwise check that the shorter table serves.</remarks>
    public static readonly Reason AgesWithoutValues = Warning("AGES_WITHOUT_VALUES");

    /// <summary>The table has only deaths, which give life expectancy only if nobody outlived its last age.</summary>
    /// <remarks>If some did, add a column of survivors, or of the population at risk.</remarks>
    public static readonly Reason DeathsAssumedComplete = Blocking("DEATHS_ASSUMED_COMPLETE");

    /// <summary>
    /// The prevalence makes most of the youngest ill and the old no worse, so it may be that of good health.
    /// </summary>
    /// <remarks>
    /// Name it as <c>--columns healthy=HEADER</c> if it is, or as <c>prevalence=HEADER</c> if it is of ill health.
    /// </remarks>
    public static readonly Reason PrevalenceDoubtful = Blocking("PREVALENCE_DOUBTFUL");

    // Counts are doubtful.

    /// <summary>
    /// The deaths seem to be of one cause, or only some of their population's, so the table would be of people who die of nothing else.
    /// </summary>
    /// <remarks>Give all the causes, and name their column with <c>--causes</c>.</remarks>
    public static readonly Reason OneCause = Blocking("ONE_CAUSE");

    /// <summary>The causes have no total and no remainder, so they may be only some of the deaths.</summary>
    /// <remarks>Add rows for <c>All causes</c> or <c>Other</c>, or accept it if they are all the deaths.</remarks>
    public static readonly Reason CausesAssumedComplete = Blocking("CAUSES_ASSUMED_COMPLETE");

    /// <summary>By its name, one cause is part of another, as lung cancer is of cancer.</summary>
    /// <remarks>Accept it to count those deaths once, or accept <c>CAUSES_ASSUMED_DISTINCT</c> to add them.</remarks>
    public static readonly Reason CausesAssumedNested = Blocking("CAUSES_ASSUMED_NESTED");

    /// <summary>Neither the names nor the numbers rule out that some causes overlap.</summary>
    /// <remarks>
    /// Add rows for <c>All causes</c>, or ICD-10 codes to the names, or accept it if no death is counted twice.
    /// </remarks>
    public static readonly Reason CausesAssumedDistinct = Blocking("CAUSES_ASSUMED_DISTINCT");

    /// <summary>
    /// A death rate is so high that the usual formula would leave no survivors, so the risk was taken as constant
    /// within that age group.
    /// </summary>
    /// <remarks>Check the rate, and use narrower age groups if you have them.</remarks>
    public static readonly Reason ConstantHazardUsed = Info("CONSTANT_HAZARD_USED");

    /// <summary>
    /// The last age group has no deaths or nobody at risk, and the model of human mortality does not apply, so its rate
    /// is pooled with younger ages.
    /// </summary>
    /// <remarks>Pool more data, as with <c>--sum year</c>, or use a wider last group.</remarks>
    public static readonly Reason OpenIntervalPooled = Blocking("OPEN_INTERVAL_POOLED");

    /// <summary>
    /// Nobody was at risk at some age, so its rate is 0 or pooled with other ages. It is only a note where under 2% are
    /// left.
    /// </summary>
    /// <remarks>Check the population at that age, use wider age groups, or for humans use <c>model</c>.</remarks>
    public static readonly Reason NoExposure = Blocking("NO_EXPOSURE");

    /// <summary>
    /// Counts that were paired or summed do not match up, so some people may be missing or counted twice. It is a
    /// warning where no sum is touched.
    /// </summary>
    /// <remarks>
    /// Add what the message says is missing, or use <c>--where</c> to select parts that do not overlap.
    /// </remarks>
    public static readonly Reason CountsUnpaired = Blocking("COUNTS_UNPAIRED");

    /// <summary>One year of a sum has far fewer deaths than the other years' rate would give it.</summary>
    /// <remarks>Check that year's deaths and population, or leave it out with <c>--years</c>.</remarks>
    public static readonly Reason PeriodsDiffer = Blocking("PERIODS_DIFFER");

    /// <summary>
    /// The input does not say which years or people the population stands for. Its date within the year is only a
    /// warning.
    /// </summary>
    /// <remarks>
    /// Give <c>--population-date</c>, <c>--causes</c> or <c>--columns exposure=HEADER</c>, as the message advises.
    /// </remarks>
    public static readonly Reason ExposureAssumed = Blocking("EXPOSURE_ASSUMED");

    /// <summary>
    /// Some ages, causes or groups have no rows of deaths, and there is no total that holds their deaths.
    /// </summary>
    /// <remarks>If those deaths were withheld, add them. If there were none, accept it.</remarks>
    public static readonly Reason AbsentCountsAreZero = Blocking("ABSENT_COUNTS_ARE_ZERO");

    // Lifespans are incomplete.

    /// <summary>
    /// Individuals came under observation late, so the youngest ages are unseen or the curve ends before some entered.
    /// </summary>
    /// <remarks>
    /// Read the result as true only of those who reach the first age observed, or pool groups to cover more ages.
    /// </remarks>
    public static readonly Reason LateEntry = Warning("LATE_ENTRY");

    /// <summary>Some lives have no lifespan or no event, and were left out. Over 5% of a group rejects it.</summary>
    /// <remarks>
    /// They may be its survivors. If so, give the study's <c>--end-date</c>, or the column of when they were last seen as
    /// <c>alive_at</c>. If they are missing by chance, accept it.
    /// </remarks>
    public static readonly Reason LivesLeftOut = Blocking("LIVES_LEFT_OUT");

    /// <summary>Some deaths are known only to lie between two visits, and stand at the middle.</summary>
    /// <remarks>Nothing. The safe bounds show how far that can move the mean.</remarks>
    public static readonly Reason DeathsBetweenVisits = Note("DEATHS_BETWEEN_VISITS");

    /// <summary>A group has no log-rank test, and the message says why.</summary>
    /// <remarks>Name one control with <c>--against</c>, among groups that have a row for each life or a tally.</remarks>
    public static readonly Reason NotTested = Warning("NOT_TESTED");

    /// <summary>Nobody was under observation over some ages, and the mean assumes that none died then.</summary>
    /// <remarks>Rely on the safe bounds, which do not assume it, or add lives that cover those ages.</remarks>
    public static readonly Reason NobodyAtRisk = Warning("NOBODY_AT_RISK");

    /// <summary>
    /// Some were still alive where the data end. If they are over 2%, <c>ex</c> is empty, and <c>temporary_ex</c> has
    /// the mean up to there.
    /// </summary>
    /// <remarks>
    /// Give <c>--closing gompertz</c> for an estimate, <c>--max-age</c> for an upper bound, or for people <c>--species
    /// human</c>.
    /// </remarks>
    public static readonly Reason RestrictedMean = Warning("RESTRICTED_MEAN");

    /// <summary>
    /// The rows are the deaths of some years, and not the lives of a cohort, so their mean age is no life expectancy.
    /// </summary>
    /// <remarks>Count the deaths by age, and give them with the population.</remarks>
    public static readonly Reason DeathRegister = Blocking("DEATH_REGISTER");

    // The oldest ages, or the model, are doubtful.

    /// <summary>Kannisto's model of old age does not fit, so the table is closed as by default.</summary>
    /// <remarks>Give more of the old ages, or try <c>--closing model</c>.</remarks>
    public static readonly Reason KannistoFallback = Warning("KANNISTO_FALLBACK");

    /// <summary>The model ends only human tables that stop at a whole age up to 110, so it was not used.</summary>
    /// <remarks>Choose another <c>--closing</c>, such as <c>gompertz</c>.</remarks>
    public static readonly Reason ModelFallback = Warning("MODEL_FALLBACK");

    /// <summary>
    /// The last age group starts before 60 and lives past it. For people, one over its rate would be years too high.
    /// </summary>
    /// <remarks>Give <c>--species human</c> or <c>--species other</c>.</remarks>
    public static readonly Reason OpenRateDoubtful = Blocking("OPEN_RATE_DOUBTFUL");

    /// <summary>
    /// No table by single years can match all the life expectancies given, so only the last was kept.
    /// </summary>
    /// <remarks>Check the table's ex against its other columns.</remarks>
    public static readonly Reason ExpectanciesNotMet = Warning("EXPECTANCIES_NOT_MET");

    /// <summary>
    /// The numbers are unlike any human table behind the model, so its table and interval could not be trusted.
    /// </summary>
    /// <remarks>Check the numbers and their units, or use <c>bounds</c>, which needs no model.</remarks>
    public static readonly Reason UnlikeReference = Blocking("UNLIKE_REFERENCE");

    // A forecast is doubtful.

    /// <summary>
    /// Some years had unusual mortality, as in a war or pandemic. They stay out of the trend, and fade from the first
    /// years of the forecast.
    /// </summary>
    /// <remarks>Nothing, or keep them in the trend with <c>--skip-years none</c>.</remarks>
    public static readonly Reason ShockInHistory = Note("SHOCK_IN_HISTORY");

    /// <summary>The trend rests on few recent years, so it is less sure and its interval is wider.</summary>
    /// <remarks>Give more recent years, or skip fewer.</remarks>
    public static readonly Reason FewRecentYears = Warning("FEW_RECENT_YEARS");

    /// <summary>The history's last year has far fewer deaths than the years before, as when some are not yet registered.</summary>
    /// <remarks>End the history earlier with <c>--years</c>. If the year is complete, accept it.</remarks>
    public static readonly Reason LastYearIncomplete = Blocking("LAST_YEAR_INCOMPLETE");

    /// <summary>So many recent years are skipped or missing that the trend would be that of a time long past.</summary>
    /// <remarks>Skip fewer years. To forecast from a past year, end the history there with <c>--years</c>.</remarks>
    public static readonly Reason HistoryStale = Blocking("HISTORY_STALE");

    /// <summary>Death rates rose over the history, and Lee-Carter would go on shortening lives without end.</summary>
    /// <remarks>Use <c>--method converging</c>, or choose other years.</remarks>
    public static readonly Reason TrendWorsens = Blocking("TREND_WORSENS");

    /// <summary>Most rates of a scale of improvement are negative, so that mortality would rise.</summary>
    /// <remarks>If a negative rate means a fall, as in Australia's scales, turn the signs. If you mean a rise, accept it.</remarks>
    public static readonly Reason ScaleWorsens = Blocking("SCALE_WORSENS");

    /// <summary>Forecast apart, the men come to outlive the women, who outlive them now.</summary>
    /// <remarks>Use <c>--method converging</c>, or stop at an earlier year.</remarks>
    public static readonly Reason SexesCross = Warning("SEXES_CROSS");

    /// <summary>The tables of some years start at a later age, so the forecast starts there too.</summary>
    /// <remarks>Give those years' younger ages, or leave them out with <c>--years</c> or <c>--skip-years</c>.</remarks>
    public static readonly Reason HistoryAgesDiffer = Warning("HISTORY_AGES_DIFFER");

    /// <summary>
    /// The history lacks years that a cohort lived through, so their rates were filled in from either side.
    /// </summary>
    /// <remarks>Add those years, above all if their mortality was unusual.</remarks>
    public static readonly Reason HistoryGap = Warning("HISTORY_GAP");

    /// <summary>Lee-Carter cannot use a death rate of 0, so each was taken as half of the lowest at its age.</summary>
    /// <remarks>Use <c>--method converging</c>, or pool more data.</remarks>
    public static readonly Reason ZeroRatesReplaced = Warning("ZERO_RATES_REPLACED");

    // A fit is doubtful.

    /// <summary>The law fits best with a parameter at the end of its range, as if it were a simpler law.</summary>
    /// <remarks>Fit the simpler law too, such as <c>--law gompertz</c> for <c>makeham</c>.</remarks>
    public static readonly Reason LawAtLimit = Warning("LAW_AT_LIMIT");

    /// <summary>The law's death rates are far from those observed.</summary>
    /// <remarks>Try another law, or fit only adults with <c>--from-age</c>.</remarks>
    public static readonly Reason LawFitsBadly = Warning("LAW_FITS_BADLY");

    /// <summary>
    /// The fitted risk falls so fast with age that some would never die, so there is no life expectancy.
    /// </summary>
    /// <remarks>Give <c>--max-age</c>, or try another <c>--law</c>.</remarks>
    public static readonly Reason LawHasNoMean = Warning("LAW_HAS_NO_MEAN");

    /// <summary>Much of the law's life expectancy is lived beyond the ages that the data cover.</summary>
    /// <remarks>Fit several laws, and see how far their answers differ.</remarks>
    public static readonly Reason LawExtrapolated = Warning("LAW_EXTRAPOLATED");

    /// <summary>The law that <c>--closing</c> names cannot end this table, and was not used.</summary>
    /// <remarks>Read why in the message, and choose another <c>--closing</c>.</remarks>
    public static readonly Reason LawFallback = Warning("LAW_FALLBACK");

    /// <summary>No table covers both ages of a fit with a death between them.</summary>
    /// <remarks>Give <c>--from-age</c> and <c>--to-age</c> ages that the tables reach.</remarks>
    public static readonly Reason NothingToFit = Warning("NOTHING_TO_FIT");
}
