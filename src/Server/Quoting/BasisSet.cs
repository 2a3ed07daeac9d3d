namespace LifeGrpc.Server;

/// <summary>The tables and scales of a basis, and which of them is for whom. It never changes, so calls share it.</summary>
internal sealed class BasisSet(BasisTable[] tables, ObservedScale[] scales)
{
    // A person may name a table outright, by its file, title or any key.
    private const string TableKey = "table";
    private const int MostNamed = 4;

    private readonly string[] _keys =
    [
        .. tables.SelectMany(table => table.Id.Keys).Select(key => key.Key).Distinct(StringComparer.OrdinalIgnoreCase),
    ];
    private readonly string[] _placeKeys =
    [
        Criterion.Population,
        .. tables
            .SelectMany(table => table.Id.Aliases.Keys)
            .Select(key => key.Key)
            .Distinct()
            .Where(name => Headers.KindOf(name) == ColumnKind.Population),
    ];

    public IReadOnlyList<BasisTable> Tables => tables;

    public bool HasScales => scales.Length > 0;

    public required IReadOnlyList<Notice> Notices { get; init; }

    /// <summary>What the reading came to, for a call's summary.</summary>
    public required IReadOnlyList<Tally> Tallies { get; init; }

    /// <summary>The roles of the caller's mapping whose headers the basis has.</summary>
    public required IReadOnlySet<string> FoundRoles { get; init; }

    public required long Bytes { get; init; }

    /// <exception cref="InputException">No table is for the person, or several are.</exception>
    public BasisTable TableFor(Annuitant person, int born)
    {
        BasisTable[] left = OfSex(tables, table => table.Id.Sex, person.Sex, "table");
        foreach (string key in _keys)
        {
            left = person.KeyOf(key) is { } value
                ? Having(left, key, value, id => id.ValueOf(key) is not { } own || Same(own, value))
                : left;
        }

        if (person.KeyOf(TableKey) is { } name)
        {
            left = Having(left, TableKey, name, id => IsOfPlace(id, name) || id.Keys.Any(key => Same(key.Value, name)));
        }

        if (left.Length > 1 && _placeKeys.Select(person.KeyOf).FirstOrDefault(value => value is not null) is { } place)
        {
            left = Having(left, Criterion.Population, place, id => IsOfPlace(id, place));
        }

        if (left is [{ Id.Kind: TableKind.Cohort }, _, ..])
        {
            left = Having(left, "the year of birth", $"{born}", id =>
                id.Years?.First <= born && born <= id.Years?.Last
            );
        }

        if (left is not [var only])
        {
            throw Several(left);
        }

        return only;
    }

    /// <exception cref="InputException">No scale is for that sex, or several are.</exception>
    public ImprovementScale ScaleFor(Sex sex)
    {
        if (OfSex(scales, scale => scale.Id.Sex, sex, "scale of improvement") is not [var only])
        {
            throw NoMatch("Several scales of improvement could be for this person. Give one for each sex.");
        }

        return only.Scale;
    }

    private static InputException NoMatch(string message) => new(Reasons.NoMatchingTable, message);

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static bool IsOfPlace(TableId id, string name) => Criterion.NamesOf(id).Any(own => Same(own, name));

    /// <summary>What is of no one sex serves a person only where nothing is of their own.</summary>
    private static T[] OfSex<T>(T[] all, Func<T, Sex> sexOf, Sex sex, string what)
    {
        if (sex == Sex.Unspecified && all.DistinctBy(sexOf).Count() > 1)
        {
            throw NoMatch($"The person has no sex, and there is a {what} for each.");
        }

        if (Array.FindAll(all, one => sexOf(one) == sex) is [_, ..] own)
        {
            return own;
        }

        bool isUnisex = Array.TrueForAll(all, one => sexOf(one) is Sex.Unspecified or Sex.Both);
        if (sex != Sex.Unspecified && !isUnisex)
        {
            throw NoMatch($"There is no {what} for the sex {sex.ToString().ToLowerInvariant()}.");
        }

        return all;
    }

    private static BasisTable[] Having(BasisTable[] among, string key, string value, Func<TableId, bool> fits)
    {
        BasisTable[] found = Array.FindAll(among, table => fits(table.Id));
        if (found.Length == 0)
        {
            throw NoMatch($"No table of the basis for this person has {key} {FileFault.Quote(value)}.");
        }

        return found;
    }

    private InputException Several(BasisTable[] left)
    {
        string named = string.Join("; ", left.Take(MostNamed).Select(table => table.Name));
        string key = Array.Find(_keys, name => left.DistinctBy(table => table.Id.ValueOf(name)).Count() > 1)
            ?? Criterion.Population;
        return NoMatch(
            $"{left.Length} tables could be for this person, such as: {named}. Give the person the key '{key}', as a column or in 'keys', or narrow the basis to one table."
        );
    }
}
