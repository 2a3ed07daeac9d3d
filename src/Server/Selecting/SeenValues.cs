namespace LifeGrpc.Server;

/// <summary>
/// What some tables have of a criterion. It keeps the first values in sorted order, and so says the same in whatever
/// order threads meet the tables.
/// </summary>
internal sealed class SeenValues(Criterion criterion)
{
    private const int MostKept = 1000;
    private const int MostListed = 50;

    private readonly SortedSet<string> _values = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _keyNames = new(StringComparer.Ordinal);
    private Years? _years;
    private Years? _narrowest;

    public bool HasTables { get; private set; }

    public void Add(TableId id)
    {
        HasTables = true;
        if (criterion is { Subject: Criterion.Year, IsKey: false })
        {
            AddYears(id.Years);
        }
        else if (criterion.ValuesOf(id).FirstOrDefault() is { } value)
        {
            Keep(_values, value);
        }
        else
        {
            foreach (string name in id.Keys.Concat(id.Aliases.Keys).Select(key => key.Key))
            {
                Keep(_keyNames, name);
            }
        }
    }

    /// <summary>Follows a subject such as "The tables", as in "have population FRATNP, SWE".</summary>
    public string Describe()
    {
        if (_years is { } years)
        {
            return DescribeYears(years, _narrowest!.Value);
        }

        if (_values.Count > 0)
        {
            return $"have {criterion.Subject} {Listed(_values)}";
        }

        string others = _keyNames.Count > 0 ? $", but have {Listed(_keyNames)}" : "";
        return criterion.IsKey ? $"have no key {FileFault.Quote(criterion.Subject)}{others}" : "state no year";
    }

    private static string DescribeYears(Years all, Years narrowest)
    {
        string span = all.First == all.Last ? $"are of {all.First}" : $"run from {all.First} to {all.Last}";
        return narrowest.First == narrowest.Last
            ? span
            : $"{span} in periods such as {narrowest.First}-{narrowest.Last}, which must be selected whole";
    }

    private static void Keep(SortedSet<string> values, string value)
    {
        if (values.Add(value) && values.Count > MostKept)
        {
            values.Remove(values.Max!);
        }
    }

    private static string Listed(SortedSet<string> values)
    {
        // About three lines of a screen.
        int room = 6 * MostListed;
        string[] shown = [.. values.Take(MostListed).TakeWhile((value, i) => (room -= value.Length) > 0 || i == 0)];
        string list = string.Join(shown.Any(value => value.Contains(',')) ? "; " : ", ", shown);
        if (shown.Length == values.Count)
        {
            return list;
        }

        return values.Count == MostKept ? $"{list} and many more" : $"{list} and {values.Count - shown.Length} more";
    }

    private void AddYears(Years? stated)
    {
        if (stated is not { } years)
        {
            return;
        }

        Years all = _years ?? years;
        _years = new(Math.Min(all.First, years.First), Math.Max(all.Last, years.Last));

        Years narrowest = _narrowest ?? years;
        (int, int) Rank(Years span) => (span.Last - span.First, -span.First);
        _narrowest = Rank(years).CompareTo(Rank(narrowest)) < 0 ? years : narrowest;
    }
}
