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
        ["key"] = ColumnKind.Key,
        [Alias] = ColumnKind.Key,
        [MeasureKey] = ColumnKind.Key,
    };

    private static readonly string[] KeysOfLives = ["population", "sex", "year", "key", Alias];
    private static readonly string[] OfLives = [.. LifeColumns.Roles, .. LifeColumns.Counts, .. KeysOfLives];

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
            if (FaultsOf(block).FirstOrDefault() is { } fault)
            {
                throw Invalid($"Block {index + 1} of the recipe {fault}.");
            }
        }
    }

    public static InputException Invalid(string message) =>
        new(Reasons.InvalidRecipe, message) { Field = "read.recipe" };

    private static IEnumerable<string> FaultsOf(RecipeBlock block)
    {
        RecipeColumn[] used = [.. block.Columns.Where(column => column.Role.Length > 0)];
        string[] ofLabels =
        [
            .. used.Where(column => column.Role == MeasureKey).SelectMany(column => column.Values.Values),
        ];
        if (
            used.Select(column => column.Role).Concat(ofLabels).FirstOrDefault(role => role.EndsWith(Doubt)) is
            { } doubted
        )
        {
            yield return $"has the role {FileFault.Quote(doubted)}, which the reader doubted. Settle what its rejection asked, and take the '{Doubt}' away";
        }

        if (block.FirstRow > block.LastRow || block.HeaderRow > block.FirstRow || block.HeaderRow < 0)
        {
            yield return "needs header_row, first_row and last_row in that order";
        }

        if (block.HeaderRow == 0 && Array.Exists(used, column => column is { Role: Age, LastColumn: not null }))
        {
            yield return "has ages across its header, and so needs a header_row that holds them";
        }

        if (Array.Exists(used, column => column.Column is < 1 or > Row.MostCells || column.LastColumn > Row.MostCells))
        {
            yield return $"has a column whose number is not from 1 to {Row.MostCells}";
        }

        bool hasAgesDown = Array.Exists(used, column => column is { Role: Age or LifeColumns.Lived, LastColumn: null });
        if (!hasAgesDown && Array.Exists(used, column => column.RunningTotal))
        {
            yield return "has a running total, which needs a column of ages or lifespans";
        }

        foreach (string fault in block.IsOfLives ? FaultsOfLives(used) : FaultsByAge(used, ofLabels))
        {
            yield return fault;
        }
    }

    private static bool IsUnplaced(RecipeColumn column) => column.Column is null && column.Header.Length == 0;

    private static IEnumerable<string> FaultsOfLives(RecipeColumn[] columns)
    {
        string[] roles = Array.ConvertAll(columns, column => column.Role);
        if (roles.Except(OfLives).FirstOrDefault() is { } unknown)
        {
            yield return $"is of lifespans, whose roles are {string.Join(", ", OfLives)}, and not {FileFault.Quote(unknown)}";
        }

        if (Array.Find(columns, IsUnplaced) is { } unplaced)
        {
            yield return $"needs the column or the header of its {unplaced.Role}";
        }

        string[] single =
        [
            .. roles.Where(role => role is not ("key" or Alias or "population" or "lifespan" or "exit")),
        ];
        if (single.Distinct().Count() < single.Length || roles.Intersect(LifeColumns.EndRoles).Count() > 1)
        {
            yield return "gives two columns one role, or has more than one of lifespan, exit and followup";
        }

        if (
            !roles.Contains("deaths")
            && (roles.Contains("at_risk") || (roles.Contains("withdrawals") && !roles.Contains("left_alive")))
        )
        {
            yield return "counts lives, and so needs their deaths. For one life a row, use event";
        }

        if (
            columns.SelectMany(column => column.Values).FirstOrDefault(value => value.Value == $"{Doubt}").Key is
            { } code
        )
        {
            yield return $"must say whether {FileFault.Quote(code)} means dead or alive, in place of its '{Doubt}'";
        }

        if (roles.Contains("followup") && !roles.Contains("entry"))
        {
            yield return "has a followup, which needs an entry to count from";
        }
    }

    private static IEnumerable<string> FaultsByAge(RecipeColumn[] columns, string[] ofLabels)
    {
        RecipeColumn[] ages = Array.FindAll(columns, column => column.Role is Age or Width);
        RecipeColumn[] numbers = Array.FindAll(columns, column =>
            column.Role is not (Age or Width) && KeyOf(column.Role) is null
        );
        IEnumerable<string> measures = numbers
            .Select(column => column.Role)
            .Where(role => role != Value)
            .Concat(ofLabels);
        if (measures.FirstOrDefault(role => role.Length > 0 && MeasureOf(role) is null) is { } unknown)
        {
            IEnumerable<string> symbols = Measures.Columns.Select(Measures.Symbol);
            string[] known = [Age, Width, .. Keys.Keys, Value, .. symbols, .. LifeColumns.EndRoles];
            yield return $"has the role {FileFault.Quote(unknown)}, which is not one of {string.Join(", ", known)}. A rate may end in a scale, as qx/1000, and a count in a factor, as exposure*1000";
        }

        if (ages is not [var age] || numbers.Length == 0)
        {
            yield return "needs one column of the role age, and a measure such as lx, qx, mx, dx, deaths or exposure. For lives, it needs a lifespan";
            yield break;
        }

        int measureKeys = columns.Count(column => column.Role == MeasureKey);
        if (measureKeys > 1 || numbers.Any(column => (column.Role == Value) != (measureKeys == 1)))
        {
            yield return "may have one column of the role measure, and then all its numbers have the role value";
        }

        bool isAcross = age.LastColumn is not null;
        if (
            isAcross
            && (numbers.Length > 1 || age is not { Role: Age, Column: not null } || age.LastColumn < age.Column)
        )
        {
            yield return "has ages across its header, and so needs their first column, their last, and one measure";
        }

        if (columns.Except(isAcross ? numbers : []).FirstOrDefault(IsUnplaced) is { } unplaced)
        {
            yield return $"needs the column or the header of its {unplaced.Role}";
        }

        // Exposures are added up, as where each sex has its own and the deaths are of both.
        bool comesTwice = numbers
            .CountBy(column => (column.Table, MeasureOf(column.Role)?.Measure))
            .Any(uses => uses.Value > (uses.Key.Measure == Measure.Exposure ? 2 : 1));
        if (comesTwice)
        {
            yield return "has two columns of one measure. Tell their tables apart by sex, year or label";
        }
    }
}
