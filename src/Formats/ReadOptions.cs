namespace LifeGrpc.Formats;

/// <summary>How files become tables.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// Role to header, for columns that cannot be told. Roles: age, lx, qx, mx, ax, dx, Lx, Tx, ex, px, deaths, exposure, withdrawals,
    /// lifespan, event, entry, entry_age, followup, birth, exit, death, alive_at, weight, amount, id,
    /// population, sex, year, quarter, month, week, day, key. A header may be a column's number (#3), or "-" for none; qx and mx may end in a
    /// scale (/1000); key takes several headers joined by "+". "*" says that a measure fills a grid whose headers are
    /// years, sexes or ages.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Where the data of tables, counts and lifespans are, and what they mean. Nothing else is then looked for. Formats that say
    /// this themselves, such as HMD's, are read as always.
    /// </summary>
    public IReadOnlyList<RecipeBlock>? Recipe { get; init; }

    /// <summary>For lifespans, the values of the event that mean death; all others are censored.</summary>
    public IReadOnlyList<string> Dead { get; init; } = [];

    /// <summary>Which comes first in dates such as 03/04/2020; by default the dates must show it.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>For lifespans with dates, the day on which the study ended. Those with no exit were still alive then.</summary>
    public DateOnly? EndDate { get; init; }

    /// <summary>
    /// Turns lifespans into deaths and person-years, by whole ages and by calendar year where they have dates. They then go
    /// as counts do, by <see cref="Combining"/> if that is given.
    /// </summary>
    public bool Tally { get; init; }

    /// <summary>Holds the tables back until all files are read, so that a survey of health in another can join them.</summary>
    public bool JoinsFiles { get; init; }

    /// <summary>The workbook sheets to read; by default every sheet that holds a table.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>The encoding of text files, such as <c>windows-1251</c> or <c>shift_jis</c>; by default it is detected.</summary>
    public string? Encoding { get; init; }

    /// <summary>
    /// Makes no guess. Each role must come from <see cref="Columns"/>, a header that is its own symbol, or a format that
    /// states it; whatever would have been guessed rejects the table.
    /// </summary>
    public bool Strict { get; init; }

    /// <summary>Which tables to read; the others are neither checked nor reported.</summary>
    public Func<TableId, bool> Selects { get; init; } = _ => true;

    /// <summary>
    /// How to complete tables that lack survivors or life expectancy. A table's own sex comes before the one here.
    /// </summary>
    public BuildOptions Build { get; init; } = new();

    /// <summary>How large the input may be.</summary>
    public ReadLimits Limits { get; init; } = new();

    /// <summary>
    /// If given, tables are built from deaths and populations, paired across all the files, and life tables are ignored.
    /// </summary>
    public Combining? Combining { get; init; }

    /// <summary>What the read gives; by default life tables.</summary>
    public Purpose Purpose { get; init; }

    /// <summary>The grid of tables that are built from HMD's counts: 1x1, 5x1, 1x5, 5x5, 1x10 or 5x10.</summary>
    public string HmdGrid { get; init; } = "1x1";

    /// <summary>Whether only cohorts are selected, which HMD's counts do not give.</summary>
    internal bool SelectsCohorts { get; init; }

    internal bool BuildsTables => Purpose is Purpose.Tables or Purpose.Inspection or Purpose.Models;

    internal bool ReportsColumns => Purpose == Purpose.Inspection;

    internal bool Proposes => ReportsColumns && Recipe is null;

    internal bool ReadsIndicators => Purpose is Purpose.Models or Purpose.Observations;

    internal Wanted Wanted =>
        Purpose switch
        {
            Purpose.Census => Wanted.Census,
            Purpose.Matrices => Wanted.Matrices,
            Purpose.Scales => Wanted.Scales,
            _ when People is not null => Wanted.People,
            _ => Combining is null || Tally ? Wanted.Tables : Wanted.Counts,
        };

    /// <summary>Whether any table of a population could be selected.</summary>
    internal Func<string, bool> SelectsPopulation { get; init; } = _ => true;

    /// <summary>What the selection asks about, such as "sex" or a key's name. A sum over one of these is not of all.</summary>
    internal IReadOnlySet<string> SelectedBy { get; init; } = Strata.None;

    /// <summary>Whether the call works on the lives themselves, and settles what was assumed of them.</summary>
    internal bool WantsLives { get; init; }

    /// <summary>Columns that the call's other options name. They split lives, whatever else does.</summary>
    internal IReadOnlyCollection<string> NamedKeys { get; init; } = [];

    /// <summary>Those of them by which the call groups its tables. Sums keep them, and deaths take them from their population.</summary>
    internal IReadOnlyCollection<string> GroupedBy { get; init; } = [];

    /// <summary>The roles in <see cref="Columns"/> that may be meant for other input than this.</summary>
    internal IReadOnlyCollection<string> OptionalRoles { get; init; } = [];

    /// <summary>If given, the input is people to be valued.</summary>
    internal PeopleOptions? People { get; init; }

    /// <summary>Turns off the fast paths, which are tested against the plain one.</summary>
    internal bool PlainReader { get; init; }
}

/// <summary>What a read looks for, which decides the recognisers that are tried.</summary>
internal enum Wanted
{
    Tables,
    Counts,
    Census,
    Matrices,
    Scales,
    People,
}

/// <summary>Limits on input. The defaults are far above the whole Human Mortality Database.</summary>
public sealed record ReadLimits
{
    /// <summary>Bytes that all archives of one read may inflate to.</summary>
    public long MaxInflatedBytes { get; set; } = 16L << 30;

    /// <summary>Files and archive entries in one read.</summary>
    public int MaxEntries { get; set; } = 100_000;

    /// <summary>Archives within archives, counting the outermost.</summary>
    public int MaxArchiveDepth { get; set; } = 3;

    /// <summary>Bytes in a line of text.</summary>
    public int MaxLineBytes { get; set; } = 65_536;

    /// <summary>Rows in one table.</summary>
    public int MaxTableRows { get; set; } = 20_000;

    /// <summary>Cells held at once for a file whose tables are mixed together. Names count by their length.</summary>
    public int MaxUnsortedRows { get; set; } = 30_000_000;

    /// <summary>Rows in a sheet of lifespans.</summary>
    public int MaxLives { get; set; } = 50_000_000;

    /// <summary>Bytes that a workbook, R data or JSON holds in memory. The sheets of xlsx and ods are streamed.</summary>
    public long MaxWorkbookBytes { get; set; } = 128L << 20;
}

/// <summary>The input passed a limit.</summary>
public sealed class LimitExceededException : Exception
{
    internal LimitExceededException(string limit, long value, string what)
        : base(FormattableString.Invariant($"{what} passes the limit {limit}, which is {value}."))
    {
        Limit = limit;
    }

    /// <summary>The name of the limit, such as <c>MaxEntries</c>.</summary>
    public string Limit { get; }
}
