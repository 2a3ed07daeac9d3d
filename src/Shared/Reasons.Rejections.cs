namespace LifeGrpc;

internal static partial class Reasons
{
    // A file is rejected.

    /// <summary>The file is empty.</summary>
    /// <remarks>Download or export it again.</remarks>
    public static readonly Reason EmptyFile = Refusal("EMPTY_FILE");

    /// <summary>The file is a web page and not data, such as a login page saved by a download.</summary>
    /// <remarks>Sign in and download it again, or save the page's table as CSV or xlsx.</remarks>
    public static readonly Reason WebPage = Refusal("WEB_PAGE");

    /// <summary>The file ends after its header, or in the middle of a table or row.</summary>
    /// <remarks>Download or export it again.</remarks>
    public static readonly Reason FileCutOff = Refusal("FILE_CUT_OFF");

    /// <summary>The file's headers or rows are not where the recipe has them.</summary>
    /// <remarks>Check that it is the right file. If its layout has changed, save and correct a new recipe.</remarks>
    public static readonly Reason RecipeMismatch = Refusal("RECIPE_MISMATCH");

    /// <summary>The file cannot be opened or read.</summary>
    /// <remarks>Check that it is still there, and that you have permission to read it.</remarks>
    public static readonly Reason UnreadableFile = Refusal("UNREADABLE_FILE");

    /// <summary>The compressed data are damaged, cut off or encrypted, so no table was taken from them.</summary>
    /// <remarks>Download the archive again, or unpack it with its password first.</remarks>
    public static readonly Reason DamagedArchive = Refusal("DAMAGED_ARCHIVE");

    /// <summary>The workbook is damaged, cut off or protected by a password.</summary>
    /// <remarks>Download it again, or save a copy without the password.</remarks>
    public static readonly Reason DamagedWorkbook = Refusal("DAMAGED_WORKBOOK");

    /// <summary>The file's format, or something that it holds, is of a kind that is not read.</summary>
    /// <remarks>Follow the message's advice, or save the table as CSV or xlsx.</remarks>
    public static readonly Reason UnsupportedFormat = Refusal("UNSUPPORTED_FORMAT");

    /// <summary>A JSON, XML or R data file is cut off, or breaks the rules of its format.</summary>
    /// <remarks>Download or export it again, or mend the place that the message names.</remarks>
    public static readonly Reason DamagedFile = Refusal("DAMAGED_FILE");

    /// <summary>The workbook has no sheet of the name asked for.</summary>
    /// <remarks>Give <c>--sheet</c> the name of one of its sheets.</remarks>
    public static readonly Reason SheetNotFound = Refusal("SHEET_NOT_FOUND");

    /// <summary>A column that you named is not there, or the columns that are needed could not be recognised.</summary>
    /// <remarks>
    /// See the headers with <c>lifegrpc inspect</c>, and name them as in <c>--columns age=x,lx=number</c>.
    /// </remarks>
    public static readonly Reason ColumnsNotFound = Refusal("COLUMNS_NOT_FOUND");

    // A table is rejected for its rows or columns.

    /// <summary>A row does not fit its table, most often because it has too many or too few cells.</summary>
    /// <remarks>Mend the line that is named, and put quotes round any value that holds the separator.</remarks>
    public static readonly Reason BadRow = Refusal("BAD_ROW");

    /// <summary>
    /// A cell that should hold a number, a date or a code for death is empty or cannot be understood.
    /// </summary>
    /// <remarks>
    /// Correct the cell, writing dates as 2020-12-31, or name the codes that mean death with <c>--dead</c>. For
    /// counts that the publisher withholds, as in &lt;5, get them pooled over years or ages.
    /// </remarks>
    public static readonly Reason BadNumber = Refusal("BAD_NUMBER");

    /// <summary>Dates such as 03/04/2020 may have the day or the month first, and none shows which.</summary>
    /// <remarks>Give <c>--date-order dmy</c> or <c>--date-order mdy</c>.</remarks>
    public static readonly Reason DateOrderUnknown = Refusal("DATE_ORDER_UNKNOWN");

    /// <summary>A cell in the column of ages is not an age.</summary>
    /// <remarks>Write it like 5, 5-9 or 85+, or name the right column with <c>--columns age=HEADER</c>.</remarks>
    public static readonly Reason BadAge = Refusal("BAD_AGE");

    /// <summary>A spreadsheet turned a range of ages, such as 1-4, into a date.</summary>
    /// <remarks>Format the column as text, and type the range again.</remarks>
    public static readonly Reason AgeIsDate = Refusal("AGE_IS_DATE");

    /// <summary>Some ages have no row, or an age group does not end where the next one starts.</summary>
    /// <remarks>Add the missing rows, or correct the labels of the groups.</remarks>
    public static readonly Reason AgeGap = Refusal("AGE_GAP");

    /// <summary>An age comes twice in one table, often because several tables were read as one.</summary>
    /// <remarks>
    /// Remove the repeat, or name the column that tells the tables apart with <c>--columns key=HEADER</c>.
    /// </remarks>
    public static readonly Reason DuplicateAge = Refusal("DUPLICATE_AGE");

    /// <summary>A table in the Human Mortality Database's layout lacks some of the ages from 0 to 110+.</summary>
    /// <remarks>Use the file as it was published, with all its rows.</remarks>
    public static readonly Reason MissingAges = Refusal("MISSING_AGES");

    /// <summary>These rows belong to a table far above, which has already been read without them.</summary>
    /// <remarks>Sort the file so that each table's rows are together, and run it again.</remarks>
    public static readonly Reason RowsScattered = Refusal("ROWS_SCATTERED");

    /// <summary>The columns can be read in more than one way, and nothing says which is right.</summary>
    /// <remarks>Say what each holds, as in <c>--columns qx=HEADER</c>.</remarks>
    public static readonly Reason AmbiguousColumns = Refusal("AMBIGUOUS_COLUMNS");

    /// <summary>Reading the table needs a guess, and <c>--strict</c> allows none.</summary>
    /// <remarks>State what would be guessed, most often with <c>--columns</c>, or leave out <c>--strict</c>.</remarks>
    public static readonly Reason GuessRefused = Refusal("GUESS_REFUSED");

    /// <summary>It cannot be told whether the numbers are shares, percentages, or per some other number.</summary>
    /// <remarks>Give the scale, as in <c>--columns qx=HEADER/1000</c>, or rewrite the numbers as shares.</remarks>
    public static readonly Reason ScaleUnknown = Refusal("SCALE_UNKNOWN");

    /// <summary>The column mx starts at 0, so it may be offspring, as in ecology, and not a death rate.</summary>
    /// <remarks>
    /// If it is a death rate, say so with <c>--columns mx=HEADER</c>; otherwise add a column of survivors.
    /// </remarks>
    public static readonly Reason FecunditySuspected = Refusal("FECUNDITY_SUSPECTED");

    // A table is rejected for its values.

    /// <summary>More are alive at one age than at the age before.</summary>
    /// <remarks>
    /// Correct the value, or leave the survivors out with <c>--columns lx=-</c> if another column gives the table.
    /// </remarks>
    public static readonly Reason SurvivorsRise = Refusal("SURVIVORS_RISE");

    /// <summary>An age is not above the one before it.</summary>
    /// <remarks>Sort the rows by age, with each age once.</remarks>
    public static readonly Reason AgesNotRising = Refusal("AGES_NOT_RISING");

    /// <summary>
    /// A number is impossible for what it measures, such as a negative count or a probability above 1.
    /// </summary>
    /// <remarks>Correct it, or give its column's scale, as in <c>--columns qx=HEADER/1000</c>.</remarks>
    public static readonly Reason ValueOutOfRange = Refusal("VALUE_OUT_OF_RANGE");

    /// <summary>A number that the calculation needs is absent.</summary>
    /// <remarks>Add the number that the message names, to the input or as an option such as <c>--births</c>.</remarks>
    public static readonly Reason MissingValue = Refusal("MISSING_VALUE");

    /// <summary>The table lacks a column, or a cause of death, that the calculation needs.</summary>
    /// <remarks>
    /// Add it or name it with <c>--columns</c>, or correct the option that asks for it, such as <c>--build-from</c> or
    /// <c>--without</c>.
    /// </remarks>
    public static readonly Reason MissingColumn = Refusal("MISSING_COLUMN");

    /// <summary>Lists that belong together have different numbers of values.</summary>
    /// <remarks>Give each list one value for every age.</remarks>
    public static readonly Reason ColumnLengthsDiffer = Refusal("COLUMN_LENGTHS_DIFFER");

    /// <summary>There are fewer than two ages, or no lifespans with any time at risk.</summary>
    /// <remarks>Add rows, or check with <c>lifegrpc inspect</c> that a key column has not split the table.</remarks>
    public static readonly Reason TooFewRows = Refusal("TOO_FEW_ROWS");

    /// <summary>Nobody is alive at the age where the calculation starts.</summary>
    /// <remarks>Start from an age that has survivors, or correct the numbers.</remarks>
    public static readonly Reason NoSurvivors = Refusal("NO_SURVIVORS");

    /// <summary>A forecast has tables of too few years to find a trend, or tables with no year.</summary>
    /// <remarks>Give more years, or name the column of years with <c>--columns year=HEADER</c>.</remarks>
    public static readonly Reason HistoryTooShort = Refusal("HISTORY_TOO_SHORT");

    /// <summary>The year or cohort asked for is not after the history, or is too far from it, to be forecast.</summary>
    /// <remarks>Change <c>--to-year</c> or <c>--born</c>, or choose another history with <c>--years</c>.</remarks>
    public static readonly Reason YearOutOfReach = Refusal("YEAR_OUT_OF_REACH");

    /// <summary>An annuity is paid by the year, and the table's ages are not in years.</summary>
    /// <remarks>Give the ages in years, or leave out <c>--interest</c>.</remarks>
    public static readonly Reason AnnuityNeedsYears = Refusal("ANNUITY_NEEDS_YEARS");

    /// <summary>The law of mortality cannot be fitted, most often because too few ages have deaths.</summary>
    /// <remarks>Widen <c>--from-age</c> and <c>--to-age</c>, or choose a simpler <c>--law</c>.</remarks>
    public static readonly Reason LawNotFitted = Refusal("LAW_NOT_FITTED");

    /// <summary>No single best fit of the law was found, so it has no parameters to give.</summary>
    /// <remarks>Try a simpler <c>--law</c>, or other ages.</remarks>
    public static readonly Reason LawNotConverged = Refusal("LAW_NOT_CONVERGED");

    /// <summary>
    /// Forecasts and the model need human mortality by age in years, and this table does not look so.
    /// </summary>
    /// <remarks>Check the ages and <c>--species</c>, and use <c>table</c> or <c>law</c> for other species.</remarks>
    public static readonly Reason NotHuman = Refusal("NOT_HUMAN");

    /// <summary>There are no deaths at the ages where the calculation needs some.</summary>
    /// <remarks>Pool more data, as with <c>--sum year</c>, or for a forecast use <c>--method converging</c>.</remarks>
    public static readonly Reason NoDeaths = Refusal("NO_DEATHS");

    /// <summary>An age has deaths, but nobody at risk of dying.</summary>
    /// <remarks>Correct the population at that age, or use wider age groups.</remarks>
    public static readonly Reason DeathsWithoutExposure = Refusal("DEATHS_WITHOUT_EXPOSURE");

    /// <summary>A rule for human infants was asked for with <c>--species other</c>.</summary>
    /// <remarks>Leave out <c>--infant-rule</c>, and give <c>--a0</c> if you know it.</remarks>
    public static readonly Reason InfantRuleNotApplicable = Refusal("INFANT_RULE_NOT_APPLICABLE");

    /// <summary>The number of survivors that the table starts with is not above 0.</summary>
    /// <remarks>Give a positive number, such as <c>--radix 100000</c>.</remarks>
    public static readonly Reason InvalidRadix = Refusal("INVALID_RADIX");

    /// <summary>The age to regroup at, or to count years up to, is not one that the table has.</summary>
    /// <remarks>Give <c>--abridge-at</c> or <c>--until</c> an age at which one of its rows starts.</remarks>
    public static readonly Reason AgeNotInTable = Refusal("AGE_NOT_IN_TABLE");

    // Counts are rejected.

    /// <summary>There are no births, and the census formula divides by them.</summary>
    /// <remarks>Give the year's live births, as with <c>--births</c>.</remarks>
    public static readonly Reason ZeroBirths = Refusal("ZERO_BIRTHS");

    /// <summary>There are more infant deaths than births.</summary>
    /// <remarks>Check that <c>--births</c> and <c>--infant-deaths</c> are of the same population and year.</remarks>
    public static readonly Reason InfantDeathsExceedBirths = Refusal("INFANT_DEATHS_EXCEED_BIRTHS");

    /// <summary>A count of people, births or deaths is negative.</summary>
    /// <remarks>Correct the count that the message names.</remarks>
    public static readonly Reason NegativeCount = Refusal("NEGATIVE_COUNT");

    /// <summary>Nobody is counted at any age.</summary>
    /// <remarks>Check the counts, or name their column with <c>--columns count=HEADER</c>.</remarks>
    public static readonly Reason NoPopulation = Refusal("NO_POPULATION");

    /// <summary>
    /// Omega, the first age at which nobody is alive, is below 2 or not above the oldest age counted.
    /// </summary>
    /// <remarks>Raise <c>--omega</c>, or leave it out where there are counts by age.</remarks>
    public static readonly Reason InvalidOmega = Refusal("INVALID_OMEGA");

    /// <summary>
    /// Deaths, populations or births that belong with the other counts are absent, and are not taken for zero.
    /// </summary>
    /// <remarks>Add them under the same population, sex and years, or select only what is complete.</remarks>
    public static readonly Reason MissingCounts = Refusal("MISSING_COUNTS");

    /// <summary>The last count is of all older ages together, and the census formula needs single years.</summary>
    /// <remarks>Give single years to the end, or the number of everyone aged one and over as <c>--total</c>.</remarks>
    public static readonly Reason OpenAgeGroup = Refusal("OPEN_AGE_GROUP");

    // A person is not valued.

    /// <summary>Some people could not be valued. Each has a row that says why.</summary>
    /// <remarks>Read the column <c>problem</c> of those rows.</remarks>
    public static readonly Reason PeopleNotValued = Refusal("PEOPLE_NOT_VALUED");

    /// <summary>A person has no age or date of birth, has two that disagree, or has a sex that cannot be read.</summary>
    /// <remarks>Mend the row. To set a column aside, give it no header, as in <c>--columns age=-</c>.</remarks>
    public static readonly Reason PersonUnclear = Refusal("PERSON_UNCLEAR");

    /// <summary>No table or scale of the basis is for a person, or several are.</summary>
    /// <remarks>Give the people a column for each key of the basis, or choose among its tables with <c>--where</c>.</remarks>
    public static readonly Reason NoMatchingTable = Refusal("NO_MATCHING_TABLE");

    /// <summary>A scale of improvement has gaps, or numbers that are not yearly falls.</summary>
    /// <remarks>Give a share such as 0.015, or 1.5%, for every age, or for every age and year.</remarks>
    public static readonly Reason ScaleUnusable = Refusal("SCALE_UNUSABLE");

    // A stage matrix is rejected.

    /// <summary>The matrix does not have as many rows as columns.</summary>
    /// <remarks>Give one row and one column for each stage.</remarks>
    public static readonly Reason MatrixNotSquare = Refusal("MATRIX_NOT_SQUARE");

    /// <summary>A column sums to more than 1, so the matrix holds births or is transposed.</summary>
    /// <remarks>Take out the fertility, and put the stage moved from in the columns.</remarks>
    public static readonly Reason FertilityInMatrix = Refusal("FERTILITY_IN_MATRIX");

    /// <summary>Those in some stage never die, so their life expectancy is infinite.</summary>
    /// <remarks>
    /// Remove any stage for the dead, and check that every stage leads to one whose column sums to less than 1.
    /// </remarks>
    public static readonly Reason ImmortalStage = Refusal("IMMORTAL_STAGE");
}
