using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Says what was assumed in reading a grid of lifespans, once all its rows are read.</summary>
internal sealed class LifeNotices(
    HeadedGrid grid,
    LifeColumns columns,
    LifeClock dates,
    EventCodes events,
    IReadOnlyCollection<LifespanGroup> groups
)
{
    // A cohort's deaths are spread over as many years as its lifespans are. A register's take a small part of that.
    private const double RegisterSpan = 0.5;

    // So few lives of unknown length move a mean little, even if they are the longest.
    private const double FewLeftOut = 0.05;

    private IEnumerable<Lifespan> Lives => groups.SelectMany(group => group.Lives);

    /// <summary>What has to be said of a group's lives that have no lifespan or no event.</summary>
    public Assumption[] LeftOut(LifespanGroup group)
    {
        (double lives, long line) = group.LeftOut;
        if (lives == 0)
        {
            return [];
        }

        double all = lives + group.Lives.Sum(life => life.Weight);
        bool mayBeDated = dates.UsedDates || grid.Columns.Any(column => Vocabulary.Is(grid[column], Meaning.BirthDate));
        FormattableString message =
            $"{lives} of {all} lives have no lifespan{(columns[Entry] is null ? "" : ", no entry")} or no event, and are left out. If they are the survivors, the mean is too low.";
        Remedy remedy =
            mayBeDated && grid.Input.Context.Options.EndDate is null
                ? new("end_date", "YYYY-MM-DD")
                : Remedy.Columns($"{AliveAt}=HEADER");
        return
        [
            new(Reasons.LivesLeftOut, message, line, remedy)
            {
                Gravity = lives > FewLeftOut * all ? Gravity.Blocking : Gravity.Warning,
            },
        ];
    }

    public IEnumerable<Assumption> Assumed()
    {
        yield return Say(Gravity.Aside, Description());
        if (IsRegister())
        {
            FormattableString message =
                $"Everybody died, at all ages, within a few years. That is a register of deaths and no cohort, and gives a life expectancy only with the population. Give that in another file.";
            yield return new(Reasons.DeathRegister, message, grid.Header.Line);
        }

        if (OfEvents() is { } ofEvents)
        {
            yield return ofEvents;
        }

        // A row that is at fault may never have shown its event.
        if (groups.All(group => group.Fault is null) && HeadedGrid.List(events.Unmet) is [_, ..] unmet)
        {
            yield return Say(Gravity.Warning, $"{unmet} was said to mean death, but no life has that event.");
        }

        if (columns[Entry] is null && columns.EndRole != Followup && grid.Named(Entry) is [var unused, ..])
        {
            yield return Say(
                Gravity.Blocking,
                $"{FileFault.Quote(grid[unused])} gives no age at entry, and cannot be used."
            );
        }

        if (OfUnits() is { } ofUnits)
        {
            yield return ofUnits;
        }

        if (dates.Followup is { Conversion: { } conversion } followup)
        {
            yield return Say(followup.IsDoubtful ? Gravity.Blocking : Gravity.Aside, conversion);
        }

        if (dates.UsedDayNumbers)
        {
            yield return Say(
                Gravity.Aside,
                "The dates are numbers, and were read as counting days, as R's and Excel's do."
            );
        }

        if (columns.Keys.Any(key => grid.KindOf(key) == ColumnKind.Sex && groups.Any(one => IsIsoSex(one, key))))
        {
            yield return SexCodes.AsIso("HEADER");
        }
    }

    /// <summary>What a read that may make no guess refuses; null if there is none.</summary>
    public FileFault? Guess(Assumption[] assumed)
    {
        string? RoleOf(int column) =>
            columns is { Kind: LifeRow.Tally } && columns.Ends.Contains(column) && !grid.Mapping.Names(columns.EndRole)
                ? "age"
                : columns.RoleOf(column);
        IGrouping<string?, int>[] roles =
        [
            .. grid.Columns.GroupBy(RoleOf).Where(role => role.Key is not (null or Key or LeftAlive or AliveBefore)),
        ];
        bool IsStated(IGrouping<string?, int> role) =>
            grid.Mapping.Names(role.Key!)
            || role.All(at => grid[at].Equals(role.Key, StringComparison.OrdinalIgnoreCase));

        // The headers of a curve's steps are those of the program that wrote them.
        if (columns.Kind != LifeRow.Step && !roles.All(IsStated))
        {
            return Strictness.Refusal(
                roles.Select(role => $"{role.Key}={string.Join('+', role.Select(column => grid[column]))}"),
                grid.Header.Line
            );
        }

        return Array.Find(assumed, one => one.IsMaterial || one.Is(Reasons.SexCodesAssumed)) is { } guess
            ? Strictness.Refusal(guess)
            : null;
    }

    private Assumption Say(Gravity gravity, string message, Remedy? remedy = null) =>
        new(Reasons.MeasureAssumed, $"{message}", grid.Header.Line, remedy) { Gravity = gravity };

    /// <summary>An age at entry is compared with the lifespan as it stands.</summary>
    private Assumption? OfUnits()
    {
        if (columns[Entry] is not { } entry || columns.EndRole == Followup || dates.UsedDates)
        {
            return null;
        }

        string end = grid[columns.Ends[0]];
        (string? ofEntry, string? ofEnd) = (FollowupTime.UnitIn(grid[entry]), FollowupTime.UnitIn(end));
        if (ofEntry is null || ofEntry == (ofEnd ?? "years"))
        {
            return null;
        }

        string message =
            $"{FileFault.Quote(grid[entry])} is in {ofEntry}, and {FileFault.Quote(end)} is not said to be. Give both in one unit, or accept this if they are.";
        return Say(Gravity.Blocking, message, Remedy.Columns($"{Entry}=-"));
    }

    private Assumption? OfEvents()
    {
        if (columns[Event] is null)
        {
            const string Message =
                "No column is the event, so all would count as dead, whichever column holds their time.";
            bool isDoubtful = columns.Ends.Length > 1 && !dates.TellsFate && !grid.Mapping.Names(Event);
            return isDoubtful ? Say(Gravity.Blocking, Message, Remedy.Columns("event=HEADER")) : null;
        }

        // A strict read has the event stated, and 1 for a death is then no guess.
        bool isStated = grid.Input.Context.Options.Strict && events.AreZeroAndOne;
        if (!isStated && events.MayBeReversed(grid.Mapping.Names(Event)) is { } code)
        {
            string message = $"{events.Describe()} That leaves most censored, so it may be the other way round.";
            Remedy? asRead = events.DeadCodes is [_, ..] codes ? new("dead", string.Join(',', codes)) : null;
            return Say(Gravity.Blocking, message, new("dead", code)) with { Alternative = asRead };
        }

        if (!grid.Mapping.Names(Event) && grid.Input.Context.Options.Dead.Count == 0 && DescribesGroups())
        {
            string header = grid[columns[Event]!.Value];
            string message =
                $"{FileFault.Quote(header)} is the same within each group, as a treatment would be. Say whether it is the event.";
            Remedy asKey = Remedy.Columns($"{columns.EndRole}={grid[columns.Ends[0]]},event=-");
            return Say(Gravity.Blocking, message, asKey) with { Alternative = Remedy.Columns($"event={header}") };
        }

        // Naming a column the event suggests that 1 is a death, which its header denies.
        bool isReversed = events.MarksCensoring && grid.Mapping.Names(Event);
        return events.AreZeroAndOne
            ? null
            : Say(events.AreOneAndTwo || isReversed ? Gravity.Warning : Gravity.Aside, events.Describe());
    }

    /// <summary>Whether all died in some groups, and in the others none did, though their lives ended at all ages.</summary>
    private bool DescribesGroups()
    {
        const int ManyAges = 5;
        static bool AllDied(LifespanGroup group) => group.Lives.All(life => !life.Censored);
        static bool AllWereLost(LifespanGroup group) =>
            group.Lives.All(life => life.Censored)
            && group.Lives.Select(life => life.Age).Distinct().Skip(ManyAges).Any();
        return groups.All(group => AllDied(group) || AllWereLost(group))
            && groups.Any(AllDied)
            && groups.Any(AllWereLost);
    }

    private bool IsRegister()
    {
        double shortest = double.PositiveInfinity;
        double longest = 0;
        foreach (Lifespan life in Lives)
        {
            if (life.Censored || life.Entry > 0)
            {
                return false;
            }

            shortest = Math.Min(shortest, life.Age);
            longest = Math.Max(longest, life.Age);
        }

        if (groups.Sum(group => group.Lives.Count) < SampledColumn.FewestToTell)
        {
            return false;
        }

        if (dates.YearsOfExits is { } years)
        {
            return years < RegisterSpan * (longest - shortest);
        }

        // Without dates, only a column for the time of death shows it.
        bool isOfPeople =
            Vocabulary.Mentions(grid[columns.Ends[0]], Meaning.Age)
            && longest is >= Humans.LeastLastAge and <= Humans.UsualMaxAge;
        return isOfPeople
            && SampledColumn
                .Of(grid, grid.Sample)
                .Any(column => !columns.Ends.Contains(column.Index) && DatesDeaths(column, longest));
    }

    /// <summary>Years of death that lie as far apart as lives are long are those of a cohort, or of a dynasty.</summary>
    private static bool DatesDeaths(SampledColumn column, double longest)
    {
        bool isYear =
            column.Mentions(Meaning.Year) && !column.Mentions(Meaning.Cohort) && !column.Mentions(Meaning.BirthDate);
        bool spansLives = column.IsNumeric && column.Values.Max() - column.Values.Min() > RegisterSpan * longest;
        return (isYear || column.Is(Meaning.ExitDate)) && !spansLives;
    }

    private bool IsIsoSex(LifespanGroup group, int key) =>
        group.First[key].IsNumeric && grid.SexOf(key, group.First[key].Text) is not null;

    private string Description()
    {
        string what = columns.Kind switch
        {
            LifeRow.Step => "a step of a Kaplan-Meier curve",
            LifeRow.Point => "a point of a survival curve that is level between them",
            LifeRow.Tally => "a tally of those who died and those who were censored",
            _ when columns[Event] is null && !dates.TellsFate => "one life that ended in death",
            _ => "one life",
        };
        string NameOf(int column) => KeyColumn.NameOf(column, grid[column]);
        string With(string words, string role) =>
            columns[role] is { } at ? $", {words} {FileFault.Quote(NameOf(at))}" : "";
        string ends = HeadedGrid.List(columns.Ends.Select(NameOf));
        string when = columns.EndRole == Followup ? $"followed for the time in {ends}" : $"at the age in {ends}";
        string seen = columns.EndRole == AliveAt ? "" : With("last seen alive at", AliveAt);
        string died = columns.EndRole == Death ? "" : With("dead if it has", Death);
        string weights = With("standing for the lives in", Weight) + With("weighted by the amount in", Amount);
        string rest =
            died + seen + With("born at", Birth) + With("entering at", Entry) + With("aged", EntryAge) + weights;
        bool mayBeVisits = columns.EndRole == Death && columns[AliveAt] is not null;
        rest += mayBeVisits
            ? ". Deaths are exact; for those that were only found then, name their column as the lifespan"
            : "";
        return $"Each row was read as {what}, {when}{rest}.{(dates.UsedDates ? " Ages are in years." : "")}";
    }
}
