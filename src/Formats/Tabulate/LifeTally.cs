namespace LifeGrpc.Formats;

/// <summary>Turns lives into deaths and person-years, which then go as any other counts do.</summary>
internal sealed class LifeTally(ReadOptions options)
{
    private readonly List<ObservedLifespans> _groups = [];
    private readonly List<TableId> _refused = [];

    /// <summary>Whether a sum over anything but years would lack a group that was rejected.</summary>
    private bool WouldLackSome =>
        _refused.Count > 0
        && options.Combining is { } sums
        && (
            sums.Causes is not null
            || sums.Sum.Any(name => !name.Equals(Stratum.Year, StringComparison.OrdinalIgnoreCase))
        );

    public void AddRefused(TableId id) => _refused.Add(id);

    /// <summary>Groups must come in the order of the input.</summary>
    public void Add(ObservedLifespans group) => _groups.Add(group);

    /// <summary>Once all input is read. All the counts have the same ages, so that any of them can be summed.</summary>
    public IEnumerable<Reading> Counts()
    {
        if (WouldLackSome)
        {
            const string Message = "The lives were not summed, since some of their groups were rejected.";
            return [new Notice(Reasons.MissingCounts, Message, new(_refused[0].Source))];
        }

        double longest = _groups.SelectMany(group => group.Lives).Select(life => life.Age).DefaultIfEmpty().Max();
        if (longest > options.Limits.MaxTableRows)
        {
            return
            [
                new Notice(FileFault.Past(options.Limits.MaxTableRows, "The number of whole ages"), _groups[0].Place),
            ];
        }

        // One factor for all keeps the rates of any sum, and leaves the limits as wide as the amounts make them.
        double perLife = FollowUp.AmountPerLife(_groups.SelectMany(group => group.Lives));
        return _groups.SelectMany(group => Counts(group, LexisTally.AgesUpTo(longest), perLife));
    }

    /// <exception cref="InputException">The group cannot be tallied.</exception>
    public static void Validate(ObservedLifespans group)
    {
        if (group.Steps is not null)
        {
            throw new InputException(Reasons.UnusableInput, "A curve does not say how long each life was followed.");
        }

        for (int row = 0; row < group.Lives.Count; row++)
        {
            TiedAges.Validate(group.Lives[row], row);
            if (group.TimeScale is not null && double.IsNaN(group.BornAt(row)))
            {
                throw new InputException(Reasons.BadNumber, "This life has no date, and so no calendar years.", row);
            }
        }
    }

    private IEnumerable<Reading> Counts(ObservedLifespans group, int ages, double perLife)
    {
        var tally = new LexisTally(ages, group.AgesAreYears && group.Id.Years is null ? group.TimeScale : null);
        for (int row = 0; row < group.Lives.Count; row++)
        {
            Lifespan life = group.Lives[row];
            tally.Add(life, group.BornAt(row), life.Weight * life.Amount / perLife);
        }

        foreach ((int? year, LifeTableColumns columns) in tally.Counts)
        {
            TableId id = year is { } known
                ? group.Id with
                {
                    Years = new(known, known),
                    Kind = TableKind.Period,
                }
                : group.Id;
            id = id.WithGridOf(columns.Ages.Span);
            var counts = new PeriodCounts(columns, 0, null) { Assumed = group.Assumed };
            yield return options.Selects(id)
                ? new ObservedCounts(id, group.Place, counts) { AgesAreYears = group.AgesAreYears }
                : Tally.TableUnselected;
        }
    }
}
