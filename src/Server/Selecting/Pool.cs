namespace LifeGrpc.Server;

/// <summary>Makes one table of the counts of several, such as the years of a baseline or the wards of a decile.</summary>
internal static class Pool
{
    public const string All = "all";

    /// <param name="tables">One or more.</param>
    /// <param name="without">The causes that were removed from each.</param>
    /// <exception cref="InputException">Some have no counts, or the same deaths would count twice.</exception>
    public static NamedTable Of(IReadOnlyList<NamedTable> tables, IReadOnlyList<string> without)
    {
        if (tables is [var only])
        {
            return only;
        }

        LifeTable[] whole = [.. tables.Select(named => named.WithAllCauses ?? named.Table)];
        if (!whole.All(table => table.IsCounted))
        {
            throw new InputException(
                Reasons.TooManyTables,
                "Several tables fit, and only those from deaths and populations can be pooled. Select one."
            );
        }

        RequireDistinct(tables);
        TableId id = NameOf([.. tables.Select(named => named.Id)]);
        LifeTable pooled = LifeTable.Build(
            Counts.Sum([.. whole.Select(table => table.Evidence.Columns)]),
            Tabulator.OptionsFor(id, whole[0].Options with { Sex = id.Sex })
        );
        return new(id.WithGridOf(pooled.Ages), without.Count > 0 ? Causes.Without(pooled, without) : pooled)
        {
            Notes =
            [
                .. tables
                    .SelectMany(named => named.Notes.Concat(named.NotesAt(0).Intersect([Reasons.HazardScaled.Name])))
                    .Distinct(),
            ],
        };
    }

    private static void RequireDistinct(IReadOnlyList<NamedTable> tables)
    {
        foreach (
            IGrouping<string, Years?> alike in tables.GroupBy(
                named => (named.Id with { Years = null }).Name(),
                named => named.Id.Years
            )
        )
        {
            Years?[] periods = [.. alike.OrderBy(years => years?.First)];
            if (periods.Zip(periods.Skip(1)).Any(pair => !(pair.Second?.First > pair.First?.Last)))
            {
                throw new InputException(
                    Reasons.DuplicateTable,
                    "The tables to pool overlap in their years, so some deaths would count twice."
                );
            }
        }
    }

    private static TableId NameOf(TableId[] ids)
    {
        string Shared(Func<TableId, string?> value) => ids.DistinctBy(value).Count() == 1 ? value(ids[0]) ?? "" : All;
        return ids[0] with
        {
            Population = Shared(id => id.Population),
            Sex = ids.All(id => id.Sex == ids[0].Sex) ? ids[0].Sex : Sex.Both,
            Years = ids[0].Years is null
                ? null
                : new(ids.Min(id => id.Years?.First) ?? 0, ids.Max(id => id.Years?.Last) ?? 0),
            Keys = [.. ids[0].Keys.Select(key => KeyValuePair.Create(key.Key, Shared(id => id.ValueOf(key.Key))))],
            Aliases = Aliases.None,
        };
    }
}
