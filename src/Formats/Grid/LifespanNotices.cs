namespace LifeGrpc.Formats;

/// <summary>Says what was assumed in reading a grid of lifespans, once all its rows are read.</summary>
internal sealed class LifespanNotices(
    HeadedGrid grid,
    LifespanColumns columns,
    LifeDates dates,
    EventCodes events,
    IReadOnlyCollection<LifespanGroup> groups
)
{
    // A cohort's deaths are spread over as many years as its lifespans are. A register's take a small part of that.
    private const double RegisterSpan = 0.5;

    public IEnumerable<Assumption> Assumed()
    {
        yield return Say(Gravity.Aside, Description());
        if (IsRegister())
        {
            yield return new(
                Reasons.DeathRegister,
                $"Everybody died, at all ages, within a few years. That is a register of deaths and no cohort, and gives a life expectancy only with the population.",
                grid.Header.Line
            );
        }
        if (columns.Event is not null)
        {
            // Naming a column the event suggests that 1 is a death, which its header denies.
            bool isReversed = events.MarksCensoring && grid.Mapping.Names("event");
            if (Reversal() is { } reversal)
            {
                yield return reversal;
            }
            else if (!events.AreZeroAndOne)
            {
                yield return Say(
                    events.AreOneAndTwo || isReversed ? Gravity.Warning : Gravity.Aside,
                    events.Describe()
                );
            }
        }
        else if (columns.Ends.Length > 1 && !dates.TellsFate && !grid.Mapping.Names("event"))
        {
            yield return Say(
                Gravity.Blocking,
                "No column is the event, so all would count as dead, whichever column holds their time."
            ) with
            {
                Remedy = Remedy.Columns("event=HEADER"),
            };
        }

        if (HeadedGrid.List(events.Unmet) is [_, ..] unmet)
        {
            yield return Say(Gravity.Warning, $"{unmet} was said to mean death, but no life has that event.");
        }

        if (columns is { Entry: null, EndRole: not "followup" } && grid.Named("entry") is [var unused, ..])
        {
            yield return Say(
                Gravity.Blocking,
                $"{FileFault.Quote(grid[unused])} gives no age at entry, and cannot be used."
            );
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
            yield return new(
                Reasons.SexCodesAssumed,
                $"Sex 1 was read as male and 2 as female, as in ISO 5218.",
                grid.Header.Line,
                Remedy.Columns("key=HEADER")
            );
        }
    }

    /// <summary>What a read that may make no guess refuses; null if there is none.</summary>
    public FileFault? Guess(Assumption[] assumed)
    {
        IGrouping<string, int>[] roles =
        [
            .. grid
                .Columns.GroupBy(column => columns.RoleOf(column) ?? "")
                .Where(role => role.Key is not ("" or "key")),
        ];
        bool IsStated(IGrouping<string, int> role) =>
            grid.Mapping.Names(role.Key)
            || role.All(at => grid[at].Equals(role.Key, StringComparison.OrdinalIgnoreCase));

        // The headers of a curve's steps are those of the program that wrote them.
        if (columns.Kind != LifespanRow.Step && !roles.All(IsStated))
        {
            IEnumerable<string> named = roles.Select(MappingOf);
            return Strictness.Refusal(string.Join(',', named), grid.Header.Line);
        }

        if (Array.Find(assumed, one => one.IsMaterial || one.Is(Reasons.SexCodesAssumed)) is not { } guess)
        {
            return null;
        }

        return new(Reasons.GuessRefused, $"No guess is allowed, and this would be one: {guess.Message}", guess.Line)
        {
            Remedies = guess.Remedies,
        };
    }

    private Assumption Say(Gravity gravity, string message) =>
        new(Reasons.MeasureAssumed, $"{message}", grid.Header.Line) { Gravity = gravity };

    private bool IsRegister()
    {
        (Lifespan Life, string? Code, long Line)[] lives = [.. groups.SelectMany(group => group.Lives)];
        bool Died(Lifespan life, string? code) =>
            life.Entry == 0 && (code is null ? !life.Censored : events.IsDeath(code) == true);
        if (lives.Length < LifespanFinder.FewestToTell || !Array.TrueForAll(lives, row => Died(row.Life, row.Code)))
        {
            return false;
        }

        double longest = lives.Max(row => row.Life.Age);
        double spread = longest - lives.Min(row => row.Life.Age);
        if (dates.YearsOfExits is { } years)
        {
            return years < RegisterSpan * spread;
        }

        // Without dates, only a column for the time of death shows it.
        bool isOfPeople =
            Vocabulary.Mentions(grid[columns.Ends[0]], Meaning.Age)
            && longest is >= Humans.LeastLastAge and <= Humans.UsualMaxAge;
        return isOfPeople && grid.Columns.Except(columns.Ends).Any(DatesDeaths);
    }

    private bool DatesDeaths(int column) =>
        Vocabulary.Is(grid[column], Meaning.ExitDate)
        || (
            Vocabulary.Mentions(grid[column], Meaning.Year)
            && !Vocabulary.Mentions(grid[column], Meaning.Cohort)
            && !Vocabulary.Mentions(grid[column], Meaning.BirthDate)
        );

    private Assumption? Reversal()
    {
        // A strict read has the event stated, and 1 for a death is then no guess.
        if (grid.Input.Context.Options.Strict && events.AreZeroAndOne)
        {
            return null;
        }

        IEnumerable<(string Code, double Weight)> lives = groups
            .SelectMany(group => group.Lives)
            .Where(row => row.Code is not null)
            .Select(row => (row.Code!, row.Life.Weight));
        if (events.MayBeReversed(lives) is not { } code)
        {
            return null;
        }

        string message = $"{events.Describe()} That leaves nearly all censored, so it may be the other way round.";
        return Say(Gravity.Blocking, message) with { Remedy = new("dead", code) };
    }

    private bool IsIsoSex(LifespanGroup group, int key) =>
        group.First[key].IsNumeric && grid.SexOf(key, group.First[key].Text) is not null;

    private string Description()
    {
        string what = columns.Kind switch
        {
            LifespanRow.Step => "a step of a Kaplan-Meier curve",
            LifespanRow.Point => "a point of a survival curve that is level between them",
            LifespanRow.Tally => "a tally of those who died and those who were censored",
            _ when columns.Event is null && !dates.TellsFate => "one life that ended in death",
            _ => "one life",
        };
        string With(string words, int? column) => column is { } at ? $", {words} {FileFault.Quote(grid[at])}" : "";
        string ends = HeadedGrid.List(columns.Ends.Select(end => grid[end]));
        string when = columns.EndRole == "followup" ? $"followed for the time in {ends}" : $"at the age in {ends}";
        string rest =
            With("born at", columns.Birth) + With("entering at", columns.Entry) + With("weighted by", columns.Weight);
        return $"Each row was read as {what}, {when}{rest}.{(dates.UsedDates ? " Ages are in years." : "")}";
    }

    private string MappingOf(IGrouping<string, int> role) =>
        $"{role.Key}={string.Join('+', role.Select(column => grid[column]))}";
}
