namespace LifeGrpc.Server;

/// <summary>Recipes to and from the wire, where words stand for enums so that a saved one is easy to edit.</summary>
internal static class RecipeMapping
{
    private const int Version = 1;

    /// <exception cref="InputException">It is of another version, or has a word that means nothing.</exception>
    public static RecipeBlock[] FromWire(Wire.Recipe recipe)
    {
        if (recipe.Version != Version)
        {
            string advice = recipe.Version > Version ? "Upgrade LifeGrpc." : $"Give it \"version\": {Version}.";
            throw RecipeRoles.Invalid(
                $"The recipe is of version {recipe.Version}, and this release reads version {Version}. {advice}"
            );
        }

        return [.. recipe.Blocks.Select(FromWire)];
    }

    public static Wire.Recipe Empty() => new() { Version = Version };

    public static Wire.RecipeBlock ToWire(RecipeBlock block)
    {
        var sent = new Wire.RecipeBlock
        {
            Sheet = block.Sheet,
            SkipRows = { block.SkipRows },
            Columns = { block.Columns.Select(ToWire) },
            Population = block.Population,
            Sex = WordFor(block.Sex),
            Kind = WordFor(block.Kind),
            Keys = { block.Keys.DistinctBy(key => key.Key).ToDictionary() },
            Missing = { block.Missing },
            AddToAges = block.AddToAges,
            AddsRows = block.AddsRows,
            DateOrder = WordFor(block.DateOrder),
        };
        block.HeaderRow.IfPresent(sent, static (to, row) => to.HeaderRow = row);
        block.FirstRow.IfPresent(sent, static (to, row) => to.FirstRow = row);
        block.LastRow.IfPresent(sent, static (to, row) => to.LastRow = row);
        (block.Years?.First).IfPresent(sent, static (to, year) => to.Year = year);
        LastOf(block.Years).IfPresent(sent, static (to, year) => to.LastYear = year);
        return sent;
    }

    private static Wire.RecipeColumn ToWire(RecipeColumn column)
    {
        var sent = new Wire.RecipeColumn
        {
            Header = column.Header,
            Role = column.Role,
            Name = column.Name,
            Values = { column.Values.ToDictionary() },
            Keep = { column.Keep },
            Skip = { column.Skip },
            FillsDown = column.FillsDown,
            RunningTotal = column.RunningTotal,
            DecimalComma = column.DecimalComma,
            Sex = WordFor(column.Sex),
            Label = column.Label,
        };
        column.Column.IfPresent(sent, static (to, number) => to.Column = number);
        column.LastColumn.IfPresent(sent, static (to, number) => to.LastColumn = number);
        (column.Years?.First).IfPresent(sent, static (to, year) => to.Year = year);
        LastOf(column.Years).IfPresent(sent, static (to, year) => to.LastYear = year);
        return sent;
    }

    private static RecipeBlock FromWire(Wire.RecipeBlock block) =>
        new()
        {
            File = block.File,
            Sheet = block.Sheet,
            HeaderRow = block.HasHeaderRow ? block.HeaderRow : null,
            FirstRow = block.HasFirstRow ? block.FirstRow : null,
            LastRow = block.HasLastRow ? block.LastRow : null,
            SkipRows = block.SkipRows,
            Columns = [.. block.Columns.Select(FromWire)],
            Population = block.Population,
            Sex = Named<Sex>(block.Sex, "sex"),
            Years = YearsOf(block.HasYear ? block.Year : null, block.HasLastYear ? block.LastYear : null),
            Kind = Named<TableKind>(block.Kind, "kind"),

            // A map has no order of its own, and the same input must give the same rows.
            Keys = [.. block.Keys.OrderBy(key => key.Key, StringComparer.Ordinal)],
            Missing = block.Missing,
            AddToAges = block.AddToAges,
            AddsRows = block.AddsRows,
            DateOrder = Named<DateOrder>(block.DateOrder, "date_order"),
        };

    private static RecipeColumn FromWire(Wire.RecipeColumn column) =>
        new()
        {
            Column = column.HasColumn ? column.Column : null,
            LastColumn = column.HasLastColumn ? column.LastColumn : null,
            Header = column.Header,
            Role = column.Role,
            Name = column.Name,
            Values = column.Values,
            Keep = column.Keep,
            Skip = column.Skip,
            FillsDown = column.FillsDown,
            RunningTotal = column.RunningTotal,
            DecimalComma = column.DecimalComma,
            Sex = Named<Sex>(column.Sex, "sex"),
            Years = YearsOf(column.HasYear ? column.Year : null, column.HasLastYear ? column.LastYear : null),
            Label = column.Label,
        };

    private static int? LastOf(Years? years) => years?.Last > years?.First ? years?.Last : null;

    private static Years? YearsOf(int? first, int? last) =>
        (first, last) switch
        {
            (null, null) => null,
            ({ } from, _) when !(last < from) => new(from, last ?? from),
            _ => throw RecipeRoles.Invalid("A recipe's last_year needs a year that is not after it."),
        };

    /// <summary>Empty for the value that says nothing.</summary>
    private static string WordFor<T>(T value)
        where T : struct, Enum => value.Equals(default(T)) ? "" : value.ToString().ToLowerInvariant();

    private static T Named<T>(string word, string field)
        where T : struct, Enum
    {
        string[] words = Array.ConvertAll(Enum.GetValues<T>(), WordFor);
        int place = Array.IndexOf(words, word.ToLowerInvariant());
        return place >= 0
            ? Enum.GetValues<T>()[place]
            : throw RecipeRoles.Invalid(
                $"A recipe's {field} is one of {string.Join(", ", words[1..])}, and not {FileFault.Quote(word)}."
            );
    }
}
