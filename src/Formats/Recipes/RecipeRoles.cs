namespace LifeGrpc.Formats;

/// <summary>The roles that a recipe's columns can have, and which of them make a block whole.</summary>
internal static class RecipeRoles
{
    public const string Age = "age";
    public const string Width = "width";
    public const string Alias = "alias";
    public const string MeasureKey = "measure";
    public const string Value = "value";

    /// <summary>Ends a role that the reader was not sure of, so that somebody must look before it is used.</summary>
    public const char Doubt = '?';

    private static readonly Dictionary<string, ColumnKind> Keys = new()
    {
        ["population"] = ColumnKind.Population,
        ["sex"] = ColumnKind.Sex,
        ["year"] = ColumnKind.Year,
        ["last_year"] = ColumnKind.LastYear,
        ["quarter"] = ColumnKind.Key,
        ["month"] = ColumnKind.Key,
        ["week"] = ColumnKind.Key,
        ["day"] = ColumnKind.Key,
        ["key"] = ColumnKind.Key,
        [Alias] = ColumnKind.Key,
        [MeasureKey] = ColumnKind.Key,
    };

    private static readonly string[] KeysOfLives = ["population", "sex", "year", "key", Alias];
    private static readonly string[] OfLives = [.. LifeColumns.Roles, .. LifeColumns.Counts, .. KeysOfLives];
    private static IEnumerable<string> ByAge =>
        [Age, Width, .. Keys.Keys, Value, .. Measures.Columns.Select(Measures.Symbol), .. LifeColumns.EndRoles];

    public static ColumnKind? KeyOf(string role) => Keys.TryGetValue(role, out ColumnKind kind) ? kind : null;

    /// <summary>The measure, scale and factor of a role such as qx/1000; null if it names no measure.</summary>
    public static ColumnMapping.Entry? MeasureOf(string role)
    {
        int end = role.AsSpan().IndexOfAny('/', '*') is >= 0 and var at ? at : role.Length;
        if (role[..end] != ColumnMapping.Healthy && Measures.Named(role[..end]) is null)
        {
            return null;
        }

        const string Header = "column";
        return ColumnMapping.Parse(role[..end], Header + role[end..]).Single() is { Header: Header } entry
            ? entry
            : null;
    }

    /// <exception cref="InputException">No file could be read by the recipe.</exception>
    public static void Validate(IReadOnlyList<RecipeBlock> recipe)
    {
        if (recipe.Count == 0)
        {
            throw Invalid("The recipe has no blocks.");
        }

        foreach ((int index, RecipeBlock block) in recipe.Index())
        {
            if (SideBySide.Blocks(block).Select(FaultOf).FirstOrDefault(fault => fault is not null) is { } fault)
            {
                throw Invalid($"Block {index + 1} of the recipe {fault}.");
            }
        }
    }

    public static InputException Invalid(string message) =>
        new(Reasons.InvalidRecipe, message) { Field = "read.recipe" };

    private static string? FaultOf(RecipeBlock block)
    {
        RecipeColumn[] used = [.. block.Columns.Where(column => column.Role.Length > 0)];
        IEnumerable<RecipeColumn> labelling = used.Where(column => column.Role == MeasureKey);
        string[] ofLabels = [.. labelling.SelectMany(column => column.Values.Values)];
        string? doubted = used.Select(one => one.Role).Concat(ofLabels).FirstOrDefault(role => role.EndsWith(Doubt));
        bool spansColumns = used.Any(column => column.LastColumn is not null);
        bool hasAgeInEachRow = used.Any(column =>
            column is { Role: Age, LastColumn: null } or { Role: LifeColumns.Lived }
        );
        bool hasOnlyCounts = used.Select(column => column.Role)
            .Concat(ofLabels)
            .All(role => MeasureOf(role)?.Measure is null or Measure.Deaths or Measure.Exposure);
        RecipeColumn[] picking = [.. block.Columns.Where(column => column.PicksRows)];
        bool relabelsTwice = used.Where(column => column.Column is not null || column.Header.Length > 0)
            .GroupBy(column => (column.Column, column.Header))
            .Any(same => same.DistinctBy(one => one.Role).Count() > 1 && same.Any(one => one.Values.Count > 0));
        return block switch
        {
            _ when relabelsTwice && !block.IsOfLives => "gives one column two roles, and so cannot give it values",
            _ when doubted is not null =>
                $"has the role {FileFault.Quote(doubted)}, which the reader doubted. Settle what its rejection asked, and take the '{Doubt}' away",
            _ when block.FirstRow > block.LastRow || block.HeaderRow > block.FirstRow || block.HeaderRow < 0 =>
                "needs header_row, first_row and last_row in that order",
            { HeaderRow: 0 } when spansColumns =>
                "has a last_column, and so needs a header_row that says what its columns are",
            _ when used.Any(column => column.LastColumn is not null && !(column.Column <= column.LastColumn)) =>
                "has a last_column, which needs a column that is not after it",
            _ when used.Any(column => column.Column is < 1 or > Row.MostCells || column.LastColumn > Row.MostCells) =>
                $"has a column whose number is not from 1 to {Row.MostCells}",
            _ when !hasAgeInEachRow && used.Any(column => column.RunningTotal) =>
                "has a running total, which needs a column of ages or lifespans",
            { AddsRows: true } when block.IsOfLives || !hasOnlyCounts =>
                "adds rows, and so may have only deaths and exposure by age",
            _ when Unplaced(picking) is not null => "needs the column or the header of what it keeps or skips rows by",
            _ => block.IsOfLives ? FaultOfLives(used) : FaultByAge(used, ofLabels),
        };
    }

    private static string? Unplaced(IEnumerable<RecipeColumn> columns) =>
        columns.FirstOrDefault(column => column is { Column: null, Header: "" }) is { } unplaced
            ? $"needs the column or the header of its {unplaced.Role}"
            : null;

    private static string? FaultOfLives(RecipeColumn[] columns)
    {
        string[] roles = Array.ConvertAll(columns, column => column.Role);
        string[] several = ["key", Alias, "population", "id", "lifespan", "exit", "alive_at", "withdrawals"];
        bool addsDeaths = !roles.Contains("at_risk");
        string? twice = roles
            .Where(role => !several.Contains(role) && !(addsDeaths && role == "deaths"))
            .CountBy(role => role)
            .FirstOrDefault(role => role.Value > 1)
            .Key;
        bool needsDeaths =
            roles.Contains("at_risk")
            || roles.Intersect([LifeColumns.AliveBefore, LifeColumns.Initial, LifeColumns.Sample]).Any()
            || (roles.Contains("withdrawals") && !roles.Contains("left_alive"));
        string? untold = columns.SelectMany(one => one.Values).FirstOrDefault(value => value.Value is [Doubt]).Key;
        return roles.Except(OfLives).FirstOrDefault() switch
        {
            { } unknown =>
                $"is of lifespans, whose roles are {string.Join(", ", OfLives)}, and not {FileFault.Quote(unknown)}",
            _ when twice is not null =>
                $"has two columns of the role {twice}. If they are of different groups, give each column a label",
            _ when roles.Intersect(["lifespan", "exit", "followup"]).Count() > 1 =>
                "has more than one of lifespan, exit and followup",
            _ when needsDeaths && !roles.Contains("deaths") =>
                "counts lives, and so needs their deaths. For one life a row, use event",
            _ when untold is not null =>
                $"must say whether {FileFault.Quote(untold)} means dead or alive, in place of its '{Doubt}'",
            _ when roles.Contains("followup") && !roles.Contains("entry") && !roles.Contains("entry_age") =>
                "has a followup, which needs an entry to count from",
            _ => columns.Any(column => column.LastColumn is not null)
                ? FaultOfVisitsAcross(columns)
                : Unplaced(columns),
        };
    }

    private static string? FaultOfVisitsAcross(RecipeColumn[] columns)
    {
        RecipeColumn[] across = Array.FindAll(columns, column => column.LastColumn is not null);
        RecipeColumn[] found = Array.FindAll(columns, column => column is { Column: null, Header: "" });
        bool hasTimes = across is [{ Role: LifeColumns.Lived or LifeColumns.Exit }];
        bool hasOneFinding =
            found is [{ Role: LifeColumns.Deaths or LifeColumns.LeftAlive or LifeColumns.Event or LifeColumns.Weight }];
        bool hasOwnCounts = columns
            .Except(found)
            .Any(column =>
                column.Role is LifeColumns.Id or LifeColumns.Deaths or LifeColumns.Withdrawals or LifeColumns.LeftAlive
            );
        return hasTimes && hasOneFinding && !hasOwnCounts
            ? null
            : "has visits across its header, and so needs their first column and their last as the lifespan or exit, and one role with no column: deaths, left_alive, event or weight. It can have no id or other counts";
    }

    private static string? FaultByAge(RecipeColumn[] columns, string[] ofLabels)
    {
        RecipeColumn[] ages = Array.FindAll(columns, column => column.Role is Age or Width);
        RecipeColumn[] numbers = [.. columns.Where(one => one.Role is not (Age or Width) && KeyOf(one.Role) is null)];
        IEnumerable<string> measures = numbers.Select(one => one.Role).Where(role => role != Value).Concat(ofLabels);
        string? unknown = measures.FirstOrDefault(role => role.Length > 0 && MeasureOf(role) is null);
        int measureKeys = columns.Count(column => column.Role == MeasureKey);
        bool isAcross = ages is [{ LastColumn: not null }];
        bool isOfLives = columns.Any(column =>
            LifeColumns.Roles.Contains(column.Role) || column.Role == LifeColumns.LeftAlive
        );

        // Counts are added up, as where each cause has its own column. They are scaled once, and so need one factor.
        static bool AreAdded(IEnumerable<RecipeColumn> alike) =>
            alike.DistinctBy(one => one.Role).Count() == 1
            && MeasureOf(alike.First().Role)?.Measure is Measure.Deaths or Measure.Exposure;
        bool comesTwice = numbers
            .Where(column => column.LastColumn is null)
            .GroupBy(column => (column.Table, MeasureOf(column.Role)?.Measure))
            .Any(alike => alike.Count() > 1 && !AreAdded(alike));
        return unknown switch
        {
            not null when isOfLives =>
                "has roles of lifespans, and so needs a lifespan, exit or death beside them. All that is known of a life must be in one sheet",
            not null =>
                $"has the role {FileFault.Quote(unknown)}, which is not one of {string.Join(", ", ByAge)}. A rate may end in a scale, as qx/1000, and a count in a factor, as exposure*1000",
            _ when ages.Length != 1 || numbers.Length == 0 =>
                "needs one column of the role age, and a measure such as lx, qx, mx, dx, deaths or exposure. For lives, it needs a lifespan",
            _ when measureKeys > 1 || numbers.Any(column => (column.Role == Value) != (measureKeys == 1)) =>
                "may have one column of the role measure, and then all its numbers have the role value",
            _ when isAcross && (numbers is not [{ LastColumn: null }] || ages[0].Role != Age) =>
                "has ages across its header, and so needs their first column, their last, and one measure",
            _ when comesTwice => "has two columns of one measure. Tell their tables apart by sex, year or label",
            _ => Unplaced(columns.Except(isAcross ? numbers : []).Where(column => !column.CountsAges)),
        };
    }
}
