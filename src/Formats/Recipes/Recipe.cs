namespace LifeGrpc.Formats;

/// <summary>Some rows of a sheet under one header. Rows are lines of a text file or rows of a sheet, and count from 1.</summary>
public sealed record RecipeBlock
{
    /// <summary>The file's name, or the end of its path; empty for every file.</summary>
    public string File { get; init; } = "";

    /// <summary>The workbook's sheet; empty for every sheet.</summary>
    public string Sheet { get; init; } = "";

    /// <summary>The row of the headers, or 0 for none; by default the first row that is not empty.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>The first row of data; by default the one after the header.</summary>
    public int? FirstRow { get; init; }

    /// <summary>The last row of data; by default the sheet's last.</summary>
    public int? LastRow { get; init; }

    /// <summary>Rows between those that are no data.</summary>
    public IReadOnlyList<int> SkipRows { get; init; } = [];

    /// <summary>What each column holds. Others are not read.</summary>
    public IReadOnlyList<RecipeColumn> Columns { get; init; } = [];

    /// <summary>The population of all its tables; by default a column's value, or else the file's name.</summary>
    public string Population { get; init; } = "";

    /// <summary>Their sex.</summary>
    public Sex Sex { get; init; }

    /// <summary>Their years.</summary>
    public Years? Years { get; init; }

    /// <summary>Their kind.</summary>
    public TableKind Kind { get; init; }

    /// <summary>Any further keys of theirs.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Keys { get; init; } = [];

    /// <summary>Codes that stand for a missing number, such as -99.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Years to add to every age. Where ages are given by widths, the first age.</summary>
    public int AddToAges { get; init; }

    /// <summary>Whether the deaths and exposure of rows with the same keys and age are added up.</summary>
    public bool AddsRows { get; init; }

    /// <summary>Which comes first in dates such as 03/04/2020.</summary>
    public DateOrder DateOrder { get; init; }

    internal bool IsOfLives => Columns.Any(column => LifeColumns.EndRoles.Contains(column.Role));

    internal bool HasVisitsAcross =>
        IsOfLives && Columns.Any(column => column is { Role.Length: > 0, LastColumn: not null });

    internal bool IsOf(string file)
    {
        string path = "/" + file.Replace('\\', '/');
        return File.Length == 0
            || path.EndsWith("/" + File.Replace('\\', '/').TrimStart('/'), StringComparison.Ordinal);
    }

    internal bool IsOf(Sheet sheet) =>
        Sheet.Length == 0 || Sheet.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase);

    internal RecipeBlock WithKeys(string[] headers)
    {
        IEnumerable<string> known = Columns.Where(column => column.Role.Length > 0).Select(column => column.Header);
        IEnumerable<RecipeColumn> keys = headers
            .Except(known)
            .Select(header => new RecipeColumn { Header = header, Role = "key" });
        return this with { Columns = [.. Columns, .. keys] };
    }

    internal TableId NameIn(string file)
    {
        TableId id = TableId.OfFile(file) with { Sex = Sex, Years = Years, Kind = Kind, Keys = Keys };
        return Population.Length > 0 ? id with { Population = Population } : id;
    }
}

/// <summary>One column of a block. A column that serves several tables is listed once for each.</summary>
public sealed record RecipeColumn
{
    /// <summary>Its number from 1; by default the column that has the header.</summary>
    public int? Column { get; init; }

    /// <summary>Where ages, visits or the tables of a measure run across the header, the last of their columns.</summary>
    public int? LastColumn { get; init; }

    /// <summary>Its text in the header's row. A file that has another is refused.</summary>
    public string Header { get; init; } = "";

    /// <summary>What it holds, such as <c>age</c>, <c>qx/1000</c> or <c>exposure*1000</c>; empty if it is not read.</summary>
    public string Role { get; init; } = "";

    /// <summary>What to call it in place of its header: a key's name, or for ages and lifespans their unit.</summary>
    public string Name { get; init; } = "";

    /// <summary>What to read in place of a cell's text; <c>*</c> stands for any other. Under the role <c>measure</c>, each label's role.</summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    /// <summary>If any are listed, only rows with one of these texts in this column are data.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>Rows with one of these texts in this column are no data.</summary>
    public IReadOnlyList<string> Skip { get; init; } = [];

    /// <summary>Whether an empty cell means the one above.</summary>
    public bool FillsDown { get; init; }

    /// <summary>Whether each of its counts is the sum so far, so that a row's own is the rise since the row before.</summary>
    public bool RunningTotal { get; init; }

    /// <summary>Whether its numbers are written as 1.234,5.</summary>
    public bool DecimalComma { get; init; }

    /// <summary>The sex of this column's table, where tables stand side by side.</summary>
    public Sex Sex { get; init; }

    /// <summary>That table's years.</summary>
    public Years? Years { get; init; }

    /// <summary>What else tells that table from its neighbours.</summary>
    public string Label { get; init; } = "";

    internal bool IsOfTablesAcross => LastColumn is not null && RecipeRoles.MeasureOf(Role) is not null;

    internal bool CountsAges => this is { Role: RecipeRoles.Age, Column: null, Header: "" };

    internal bool PicksRows => Keep.Count + Skip.Count > 0;

    /// <summary>The same for the columns of one table.</summary>
    internal (Sex Sex, Years? Years, string Label) Table => (Sex, Years, Label);
}

/// <summary>How an inspection read part of a sheet, or the best start for saying how, if it could not.</summary>
public sealed class ProposedBlock : Reading
{
    internal ProposedBlock(string file, RecipeBlock block)
    {
        File = file;
        Block = block;
    }

    /// <summary>The file.</summary>
    public string File { get; }

    /// <summary>The block, for <see cref="ReadOptions.Recipe"/>. It names no file.</summary>
    public RecipeBlock Block { get; }
}
