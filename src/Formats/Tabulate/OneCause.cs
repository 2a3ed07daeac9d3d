namespace LifeGrpc.Formats;

/// <summary>A table from one cause's deaths looks like any other, and is not the life expectancy of anybody.</summary>
internal static class OneCause
{
    /// <summary>The objection to a table that is named by a cause, if it is.</summary>
    public static Assumption[] Of(TableId id)
    {
        static bool IsOneCause(KeyValuePair<string, string> key) =>
            Vocabulary.Mentions(key.Key, Meaning.Cause)
            && !Strata.IsTotal(key.Value)
            && !CauseNames.Of(key.Value).IsAll;

        if (id.Keys.FirstOrDefault(IsOneCause).Key is not { } column)
        {
            return [];
        }

        FormattableString message =
            $"{FileFault.Quote(column)} seems to split the deaths by cause. Each table would be of people who die of nothing else.";
        return [new(Reasons.OneCause, message, null, new("causes", column))];
    }
}
