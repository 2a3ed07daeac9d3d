namespace LifeGrpc.Server;

/// <summary>A period whose rates wait on disk.</summary>
/// <param name="Name">Shared with its neighbours, so its years are not this table's.</param>
/// <param name="Grid">This table's years, and how it is divided.</param>
/// <param name="Place">Its rates.</param>
/// <param name="FirstAge">Where the table starts.</param>
/// <param name="OwnTo">Where its own rates at single ages end.</param>
/// <param name="LastAge">Where its last row starts.</param>
/// <param name="Notes">What it rests on.</param>
internal readonly record struct SeriesMember(
    TableId Name,
    PeriodGrid Grid,
    Spooled Place,
    int FirstAge,
    int OwnTo,
    int LastAge,
    IReadOnlyList<string> Notes
)
{
    public Years Years => new(Grid.FirstYear, Grid.LastYear);

    public PeriodRates Read(Spool spool) => new(Years.First, Years.Last, spool.Read(Place), FirstAge, OwnTo, LastAge);
}

/// <summary>The period tables that share their population, sex and keys.</summary>
internal sealed class ForecastSeries
{
    private readonly List<SeriesMember> _members = [];

    private readonly Dictionary<int, ActualYear> _later = [];

    public IReadOnlyList<SeriesMember> Members => _members;

    /// <summary>What some members have in common, over all their years.</summary>
    public static TableId NameOf(SeriesMember[] members)
    {
        SeriesMember last = members.MaxBy(member => member.Years.Last);
        return last.Name with { Years = new(members.Min(member => member.Years.First), last.Years.Last) };
    }

    public (SeriesMember[] Kept, Assumption[] LeftOut) Chosen() => HistoryChoice.Of(_members, member => member.Grid);

    public IReadOnlyCollection<ActualYear> Later => _later.Values;

    public ActualYear? ActualIn(int year) => _later.GetValueOrDefault(year);

    /// <summary>Keeps the first on the finest grid.</summary>
    public void Add(ActualYear actual)
    {
        if (!(ActualIn(actual.Year)?.Rows >= actual.Rows))
        {
            _later[actual.Year] = actual;
        }
    }

    public void Add(SeriesMember member)
    {
        // Tables that differ only in their years share one name, which keeps a member small.
        bool isNamedAlike = _members is [.., var last] && last.Name with { Years = member.Years } == member.Name;
        _members.Add(isNamedAlike ? member with { Name = _members[^1].Name } : member);
    }
}
