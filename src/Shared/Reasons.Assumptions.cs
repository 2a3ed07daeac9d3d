namespace LifeGrpc;

internal static partial class Reasons
{
    // Something was skipped or assumed in reading.

    /// <summary>The publisher marks this table, or the counts that it needs, as missing.</summary>
    /// <remarks>Nothing, unless you need that table from another source.</remarks>
    public static readonly Reason TableMissing = Info("TABLE_MISSING");

    /// <summary>No table was found in the file, so it was skipped.</summary>
    /// <remarks>
    /// If it holds one, see what was read with <c>lifegrpc inspect</c>, and name the columns with <c>--columns</c>.
    /// </remarks>
    public static readonly Reason NotALifeTable = Info("NOT_A_LIFE_TABLE");

    /// <summary>The text is not plain UTF-8, so its encoding was guessed.</summary>
    /// <remarks>If names look garbled, give the right one, such as <c>--encoding windows-1251</c>.</remarks>
    public static readonly Reason EncodingAssumed = Info("ENCODING_ASSUMED");

    /// <summary>The separator in numbers such as 1,234 could mark decimals or thousands, and one was chosen.</summary>
    /// <remarks>If the message has it wrong, save the numbers without thousands separators.</remarks>
    public static readonly Reason NumberStyleAssumed = Info("NUMBER_STYLE_ASSUMED");

    /// <summary>A column's unit was inferred, such as per 1,000 or in thousands.</summary>
    /// <remarks>If the message has it wrong, give the scale, as in <c>--columns qx=HEADER/1000</c>.</remarks>
    public static readonly Reason ScaleAssumed = Info("SCALE_ASSUMED");

    /// <summary>What a column holds was inferred from its numbers or the words around it.</summary>
    /// <remarks>If the message has it wrong, name the column, as in <c>--columns mx=HEADER</c>.</remarks>
    public static readonly Reason MeasureAssumed = Info("MEASURE_ASSUMED");

    /// <summary>Codes for the sexes were interpreted, most often 1 as male and 2 as female.</summary>
    /// <remarks>
    /// If that is wrong, write the sexes as words, or keep the codes with <c>--columns key=HEADER</c>.
    /// </remarks>
    public static readonly Reason SexCodesAssumed = Info("SEX_CODES_ASSUMED");

    /// <summary>A spreadsheet had turned ranges of ages into dates, and they were turned back.</summary>
    /// <remarks>Check the ages in the result.</remarks>
    public static readonly Reason AgeWasDate = Info("AGE_WAS_DATE");

    /// <summary>A column, or another part of the file, was not used.</summary>
    /// <remarks>
    /// If it matters, give it a role with <c>--columns</c>, such as <c>key=HEADER</c> to split the tables by it.
    /// </remarks>
    public static readonly Reason ColumnIgnored = Info("COLUMN_IGNORED");

    /// <summary>
    /// A total and its parts were both there, or a row was of no one age group, and the message says which was left
    /// out.
    /// </summary>
    /// <remarks>Nothing, unless that row is a group of its own and needs a clearer label.</remarks>
    public static readonly Reason SummaryAgeIgnored = Info("SUMMARY_AGE_IGNORED");

    /// <summary>A sheet that is hidden in the workbook was read too.</summary>
    /// <remarks>To leave it out, choose the sheets that you want with <c>--sheet</c>.</remarks>
    public static readonly Reason HiddenSheet = Info("HIDDEN_SHEET");

    /// <summary>The ages are in a unit such as days or months, and no rule for humans was applied.</summary>
    /// <remarks>Read the results in that same unit.</remarks>
    public static readonly Reason AgesNotInYears = Info("AGES_NOT_IN_YEARS");

    /// <summary>
    /// The probabilities are by the age reached in the calendar year, so each was taken to start half a year earlier.
    /// Of such counts, half went to the age below. Counts in groups of ages, and people alone, must be accepted.
    /// </summary>
    /// <remarks>Nothing, unless the file's ages are really exact ones and its heading needs correcting.</remarks>
    public static readonly Reason AgeReachedInYear = Info("AGE_REACHED_IN_YEAR");

    /// <summary>
    /// Of an insurer's table by age and years since selection, only the rates by age alone were read.
    /// </summary>
    /// <remarks>To use the select rates, give <c>quote</c> the table and a duration.</remarks>
    public static readonly Reason UltimateRatesUsed = Info("ULTIMATE_RATES_USED");

    /// <summary>The person has a duration, and the basis has no select rates for it to change.</summary>
    /// <remarks>Nothing, unless you meant to give a select table.</remarks>
    public static readonly Reason NoSelectRates = Note("NO_SELECT_RATES");

    /// <summary>The basis is by age groups, so its single years come from the model of human mortality.</summary>
    /// <remarks>Nothing. The safe bounds rest on the groups alone.</remarks>
    public static readonly Reason SingleAgesModelled = Note("SINGLE_AGES_MODELLED");

    /// <summary>Says which columns describe the people, or that they were valued as of today.</summary>
    /// <remarks>Check it. Name other columns with <c>--columns</c>, or another day with <c>--on</c>.</remarks>
    public static readonly Reason PeopleRead = Info("PEOPLE_READ");

    /// <summary>
    /// Deaths of unknown age were shared among the ages in proportion to the others. If they are most of the deaths, the
    /// table is rejected unless you accept it.
    /// </summary>
    /// <remarks>Nothing, unless you know their ages better and can add them there.</remarks>
    public static readonly Reason UnknownAgesShared = Info("UNKNOWN_AGES_SHARED");

    /// <summary>Values that the file lacks were worked out from its other columns.</summary>
    /// <remarks>Nothing, unless you have the publisher's own values to fill in.</remarks>
    public static readonly Reason ValueDerived = Info("VALUE_DERIVED");

    /// <summary>
    /// The counts were summed into the age groups that all share, or from 90 on where some older age has no people. It
    /// rejects a population that seems cut short, unless accepted.
    /// </summary>
    /// <remarks>For finer ages, give all the counts in the same groups.</remarks>
    public static readonly Reason AgesRegrouped = Info("AGES_REGROUPED");

    // Something was assumed in building a table.

    /// <summary>
    /// The table was taken to be human, so the time lived by infants who die comes from Andreev and Kingkade's rule.
    /// </summary>
    /// <remarks>If that does not suit, give <c>--infant-rule</c>, <c>--a0</c> or <c>--species other</c>.</remarks>
    public static readonly Reason InfantRuleAssumed = Info("INFANT_RULE_ASSUMED");

    /// <summary>
    /// No rule for human infants applies, so those who die in the first interval are taken to live half of it.
    /// </summary>
    /// <remarks>If you know how long they live, give <c>--a0</c>.</remarks>
    public static readonly Reason NoInfantRule = Info("NO_INFANT_RULE");

    /// <summary>The table states no sex, so the infant rule or the model is that of both together.</summary>
    /// <remarks>
    /// If it is of one sex, give <c>--assume-sex</c>, or <c>--sex</c> for numbers typed into <c>model</c>.
    /// </remarks>
    public static readonly Reason SexAssumed = Info("SEX_ASSUMED");

    /// <summary>Nothing says what follows the last age, so its death rate was taken to go on unchanged.</summary>
    /// <remarks>
    /// Give older ages, or choose another <c>--closing</c>, and see the safe bounds for how much it matters.
    /// </remarks>
    public static readonly Reason ClosedAtLastHazard = Info("CLOSED_AT_LAST_HAZARD");

    /// <summary>The years lived after the last age come from a model of human mortality.</summary>
    /// <remarks>
    /// Give older ages if you have them. For the figures of statistical offices, give <c>--closing constant-hazard</c>.
    /// </remarks>
    public static readonly Reason ClosedByModel = Info("CLOSED_BY_MODEL");

    /// <summary>
    /// Some age groups are over ten years wide, or join infants with children. The model of human mortality says when
    /// their deaths fall, and any limits include the error.
    /// </summary>
    /// <remarks>
    /// Give finer ages if you have them. To spread deaths evenly, give <c>--closing constant-hazard</c>.
    /// </remarks>
    public static readonly Reason WideGroups = Note("WIDE_GROUPS");

    /// <summary>The counts heap on ages that end in 0 or 5, and were put in five-year groups.</summary>
    /// <remarks>Nothing, or accept it to keep the single ages.</remarks>
    public static readonly Reason AgesHeaped = Note("AGES_HEAPED");

    /// <summary>
    /// The last row's years lived (Lx) were taken to cover all later ages, though its age is not marked as open.
    /// </summary>
    /// <remarks>If the table really goes on, add the remaining rows.</remarks>
    public static readonly Reason ClosedInLastStep = Info("CLOSED_IN_LAST_STEP");

    /// <summary>Life expectancy is missing at an age, and was worked out from the rest of the table.</summary>
    /// <remarks>Nothing, unless you have the publisher's own value to fill in.</remarks>
    public static readonly Reason ExpectancyFilled = Info("EXPECTANCY_FILLED");

    /// <summary>
    /// The table is already complete, so the infant rule and closing that you asked for were not applied.
    /// </summary>
    /// <remarks>To apply them, rebuild it, as with <c>--build-from lx</c>.</remarks>
    public static readonly Reason PublishedTableKept = Info("PUBLISHED_TABLE_KEPT");

    // Something was assumed in a forecast.

    /// <summary>The history's rates at single ages come from the model of human mortality.</summary>
    /// <remarks>Give tables by single years of age, if you have them.</remarks>
    public static readonly Reason HistoryModelled = Info("HISTORY_MODELLED");

    /// <summary>
    /// A cohort was born before the history begins, so its table starts at the age that it had reached by then.
    /// </summary>
    /// <remarks>For its younger ages, give earlier years.</remarks>
    public static readonly Reason CohortStartsLate = Info("COHORT_STARTS_LATE");

    /// <summary>Lee-Carter gives no interval, since its usual one holds far less often than it says.</summary>
    /// <remarks>For an interval, use <c>--method converging</c>.</remarks>
    public static readonly Reason LeeCarterInterval = Info("LEE_CARTER_INTERVAL");

    /// <summary>Cohort tables, or coarser copies of the same years, were left out of the history.</summary>
    /// <remarks>Nothing, or choose the tables yourself with <c>--kind period</c> and <c>--grid</c>.</remarks>
    public static readonly Reason TablesLeftOut = Info("TABLES_LEFT_OUT");

    // Something was assumed with a law of mortality.

    /// <summary>The years lived after the last age come from a fitted law.</summary>
    /// <remarks>Try another <c>--closing</c> to see how much the result rests on it.</remarks>
    public static readonly Reason ClosedByLaw = Info("CLOSED_BY_LAW");

    /// <summary>
    /// The fitted risk changes so fast within the first age group that the law holds only at its middle.
    /// </summary>
    /// <remarks>Give finer ages at the start, or begin later with <c>--from-age</c>.</remarks>
    public static readonly Reason LawTooSteep = Info("LAW_TOO_STEEP");

    /// <summary>The law does not describe human childhood, so it was fitted from age 30.</summary>
    /// <remarks>Choose other ages with <c>--from-age</c>. AIC compares only fits to the same ages.</remarks>
    public static readonly Reason AdultAgesFitted = Info("ADULT_AGES_FITTED");

    /// <summary>The deaths depart from the law by more than chance, so its standard errors are too small.</summary>
    /// <remarks>Treat its limits as too narrow, or try another <c>--law</c>.</remarks>
    public static readonly Reason LawInexact = Info("LAW_INEXACT");

    /// <summary>
    /// The table has no counts of deaths, so the fit has no standard errors and its likelihood depends on the radix.
    /// </summary>
    /// <remarks>For standard errors, give deaths with populations, or lifespans.</remarks>
    public static readonly Reason LawWithoutCounts = Info("LAW_WITHOUT_COUNTS");
}
