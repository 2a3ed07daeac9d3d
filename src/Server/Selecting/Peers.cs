namespace LifeGrpc.Server;

/// <summary>Finds the tables that are alike but for some parts of their names, such as a group and its control.</summary>
internal static class Peers
{
    /// <summary>A name without some of its parts: population, sex, year, or a key by its header.</summary>
    public static TableId Without(this TableId id, IEnumerable<string> parts) => parts.Aggregate(id, Without);

    /// <summary>The same for names that differ only in where they were read.</summary>
    public static string Name(this TableId id)
    {
        IEnumerable<string> keys = id.Keys.Select(key => $"{Shelf.Plain(key.Key)}={Shelf.Plain(key.Value)}");
        return $"{Shelf.Plain(id.Population)}\u001F{id.Sex} {id.Years} {id.Kind}\u001F{string.Join('\u001F', keys)}";
    }

    /// <summary>What a name has for one of its parts; null if it has none.</summary>
    public static string? ValueOf(this TableId id, string part) =>
        (id.Keys.Concat(id.Aliases.Keys).FirstOrDefault(key => Is(key.Key, part)).Value, part.ToLowerInvariant()) switch
        {
            (_, Criterion.Population) => id.Population,
            (_, Stratum.Sex) when id.Sex != Sex.Unspecified => id.Sex.ToString().ToLowerInvariant(),
            (_, Criterion.Year) when id.Years is { } years => Criterion.WordFor(years),
            (var value, _) => value,
        };

    /// <summary>
    /// Gives each name as it is apart from some parts. A part that lies within those, as a cage does within a diet, has no
    /// match across them, and goes with them.
    /// </summary>
    public static Func<TableId, TableId> ApartFrom(IReadOnlyCollection<string> parts, IReadOnlyCollection<TableId> all)
    {
        string Varied(TableId id) => ValuesOf(id, parts);
        bool LiesWithin(string other) =>
            all.GroupBy(id => id.ValueOf(other), Varied).All(alike => alike.Distinct().Count() == 1);

        bool vary = all.DistinctBy(Varied).Count() > 1;
        string[] gone = [.. parts, .. KeysOf(all).Where(other => vary && LiesWithin(other))];
        return id => id.Without(gone);
    }

    /// <summary>The keys that some parts lie within, as a ward does within a decile.</summary>
    public static IEnumerable<string> Holding(IReadOnlyCollection<string> parts, IReadOnlyCollection<TableId> all) =>
        KeysOf(all)
            .Where(other =>
                all.GroupBy(id => ValuesOf(id, parts), id => id.ValueOf(other))
                    .All(alike => alike.Distinct().Count() == 1)
            );

    private static string ValuesOf(TableId id, IEnumerable<string> parts) =>
        string.Join('\u001F', parts.Select(part => id.ValueOf(part)));

    private static IEnumerable<string> KeysOf(IEnumerable<TableId> all) =>
        all.SelectMany(id => id.Keys, (_, key) => key.Key).Append(Criterion.Population).Distinct();

    private static bool Is(string header, string part) => header.Equals(part, StringComparison.OrdinalIgnoreCase);

    private static TableId Without(TableId id, string part)
    {
        // A header such as "country" or "gender" is in the name by its meaning.
        bool isKey = id.Keys.Any(key => Is(key.Key, part));
        bool isOwn = !isKey && id.Aliases.Keys.Any(key => Is(key.Key, part));
        bool Means(string own, ColumnKind kind) => Is(own, part) || (isOwn && Headers.KindOf(part) == kind);
        return id with
        {
            Population = Means(Criterion.Population, ColumnKind.Population) ? "all" : id.Population,
            Sex = Means(Stratum.Sex, ColumnKind.Sex) ? Sex.Unspecified : id.Sex,
            Years = Means(Criterion.Year, ColumnKind.Year) ? null : id.Years,
            Keys = [.. id.Keys.Where(key => !Is(key.Key, part))],
        };
    }
}
