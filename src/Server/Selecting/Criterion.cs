namespace LifeGrpc.Server;

/// <summary>One part of a selection, such as the sexes. A table meets it by having any of the wanted values.</summary>
/// <param name="Subject">What it is about, in a message.</param>
/// <param name="Wanted">The values, each with its test.</param>
/// <param name="ValuesOf">What a table has of it, in words. Its own value is first, and other names for that follow.</param>
internal sealed record Criterion(
    string Subject,
    (string Text, Func<TableId, bool> Fits)[] Wanted,
    Func<TableId, IEnumerable<string>> ValuesOf
)
{
    public const string Population = "population";
    public const string Year = "year";

    public static Criterion[] Of(Wire.Selection? selection, string field)
    {
        selection ??= new();
        var kind = ReadMapping.Known(selection.Kind, $"{field}.kind").FromWire();
        string[] kinds = kind == TableKind.Unspecified ? [] : [WordFor(kind)];
        string[] grids = selection.Grid.Length == 0 ? [] : [selection.Grid];
        Criterion[] all =
        [
            Named(Population, selection.Populations, NamesOf),
            Named(
                "sex",
                selection.Sexes.Select(sex => WordFor(ReadMapping.Known(sex, $"{field}.sexes").FromWire())),
                id => [WordFor(id.Sex)]
            ),
            new(Year, [.. selection.Years.Select(range => Within(range, $"{field}.years"))], id =>
                id.Years is { } years ? [WordFor(years)] : []
            ),
            Named("kind", kinds, id => [WordFor(id.Kind)]),
            Named("grid", grids, id => [id.Grid]),
            .. selection
                .Keys.GroupBy(key => key.Name, key => key.Value, StringComparer.OrdinalIgnoreCase)
                .Select(OfKey),
        ];
        return Array.FindAll(all, criterion => criterion.Wanted.Length > 0);
    }

    /// <summary>The option of the contract that it comes from, if a suggestion can be given there.</summary>
    public Func<string, Remedy>? Remedy { get; private init; }

    public bool IsKey { get; private init; }

    public bool IsMetBy(TableId id) => Array.Exists(Wanted, value => value.Fits(id));

    private static Criterion Named(
        string subject,
        IEnumerable<string> wanted,
        Func<TableId, IEnumerable<string>> valuesOf
    )
    {
        Func<TableId, bool> Has(string text) => id => valuesOf(id).Contains(text, StringComparer.OrdinalIgnoreCase);
        return new(subject, [.. wanted.Distinct().Select(text => (text, Has(text)))], valuesOf)
        {
            Remedy = subject == Population ? name => new("populations", name) : null,
        };
    }

    private static Criterion OfKey(IGrouping<string, string> wanted)
    {
        IEnumerable<string> ValuesOf(TableId id) =>
            id
                .Keys.Concat(id.Aliases.Keys)
                .Where(key => key.Key.Equals(wanted.Key, StringComparison.OrdinalIgnoreCase))
                .Select(key => key.Value)
                .Concat(ShownUnder(wanted.Key, id));
        // A text with commas may be one value, or a list.
        IEnumerable<string> parts = wanted.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries));
        Criterion named = Named(wanted.Key, parts.Union(wanted), ValuesOf);
        Func<TableId, bool>? AsRange(string text) =>
            YearParts.UnitOf(wanted.Key) is not null
            && Array.ConvertAll(text.Split('-'), end => Numbers.Whole(end)) is [<= 53 and var first, { } last]
                ? id =>
                    ValuesOf(id)
                        .Any(value =>
                            YearParts.Of(wanted.Key, value)?.Number is { } part && part >= first && part <= last
                        )
                : null;
        return named with
        {
            Wanted = Array.ConvertAll(named.Wanted, value => (value.Text, AsRange(value.Text) ?? value.Fits)),
            Remedy = value => new("keys", $"{wanted.Key}={value}"),
            IsKey = true,
        };
    }

    /// <summary>A key may also be called as the results' own column is.</summary>
    private static string[] ShownUnder(string column, TableId id) =>
        column.ToLowerInvariant() switch
        {
            Population => [id.Population],
            "sex" when id.Sex != Sex.Unspecified => [WordFor(id.Sex)],
            _ => [],
        };

    /// <summary>Where the population is only the file's name, an area says more.</summary>
    public static IEnumerable<string> NamesOf(TableId id)
    {
        IReadOnlyList<string> places = id.Aliases.Places;
        IEnumerable<string> own = HmdCountries.NamesOf(id.Population).Prepend(id.Population);
        return places.Contains(id.Population) ? own.Concat(places) : places.Concat(own);
    }

    private static (string, Func<TableId, bool>) Within(Wire.YearRange range, string field)
    {
        var span = new Years(range.First, range.Last == 0 ? range.First : range.Last);
        if (span.Last < span.First)
        {
            throw Failure.Invalid(
                Reasons.InvalidSelection,
                field,
                $"The years {range.First}-{range.Last} run backward."
            );
        }

        return (WordFor(span), id => id.Years?.First >= span.First && id.Years?.Last <= span.Last);
    }

    /// <summary>The usual name of one of HMD's codes.</summary>
    public static string? CountryOf(string code) => HmdCountries.NamesOf(code) is [var name, ..] ? name : null;

    public static string WordFor(Years years) =>
        years.First == years.Last ? $"{years.First}" : $"{years.First}-{years.Last}";

    private static string WordFor(TableKind kind) => kind == TableKind.Cohort ? "cohort" : "period";

    private static string WordFor(Sex sex) =>
        sex switch
        {
            Sex.Female => "female",
            Sex.Male => "male",
            Sex.Both => "both",
            _ => "not stated",
        };
}
