namespace LifeGrpc.Formats;

/// <summary>A table from one cause's deaths looks like any other, and is not the life expectancy of anybody.</summary>
internal static class OneCause
{
    /// <summary>A warning if a table from counts is named by a cause; otherwise null.</summary>
    public static Assumption? Of(TableId id, LifeTable table)
    {
        if (table.Method.Basis != Basis.Counts)
        {
            return null;
        }

        string? column = id
            .Keys.FirstOrDefault(key => Vocabulary.Mentions(key.Key, Meaning.Cause) && !Strata.IsTotal(key.Value))
            .Key;
        if (column is null)
        {
            return null;
        }

        return new(
            Reasons.OneCause,
            $"{FileFault.Quote(column)} seems to split the deaths by cause. Each table is then of people who die of nothing else.",
            null,
            new("causes", column)
        );
    }
}
