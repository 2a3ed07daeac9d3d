using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Stops the lives where a column that was given a role may hold something else.</summary>
/// <param name="grid">The sheet.</param>
/// <param name="columns">Its roles.</param>
/// <param name="all">Its columns, as far as they were surveyed.</param>
internal sealed class RoleDoubts(HeadedGrid grid, LifeColumns columns, SampledColumn[] all)
{
    private const double LeastAmount = 20; // Some row of any table of frequencies stands for fewer lives.
    private const int FewestPiled = 5; // Fewer share the longest lifespan by chance.
    private const double LeastSharePiled = 0.05;
    private const double LeastDayNumber = 2200; // Smaller numbers are ages, or calendar years.

    private readonly SampledColumn _end = all[columns.Ends[0]];
    private readonly SampledColumn[] _idle = Array.FindAll(all, column => columns.RoleOf(column.Index) is null);

    public IEnumerable<Assumption> All()
    {
        Assumption?[] doubts =
        [
            OfAgeAtStart(),
            OfDayNumbers(),
            OfVisits(),
            OfCurve(),
            OfSurvivors(),
            OfIntervals(),
            OfUnmetName(),
            OfAmounts(),
        ];
        return doubts.OfType<Assumption>();
    }

    /// <summary>Numbers of animals or cages count up row by row, and codes have few values.</summary>
    private static bool MayBeTime(SampledColumn column) =>
        column is { IsNumeric: true, HoldsYears: false, Codes.Length: >= SampledColumn.FewestToTell }
        && column.Values.Min() >= 0
        && !column.Mentions(Meaning.Identifier)
        && !column.Rises.Count(rise => rise is 0 or 1).IsMostOf(column.Rises.Length);

    private Assumption Stop(FormattableString message, string? mapping = null) =>
        new(Reasons.MeasureAssumed, message, grid.Header.Line, mapping is null ? null : Remedy.Columns(mapping))
        {
            Gravity = Gravity.Blocking,
        };

    /// <summary>A patient's age is mostly that at the start, and the time that counts is then another column.</summary>
    private Assumption? OfAgeAtStart()
    {
        bool restsOnPlainAge =
            columns is { Kind: LifeRow.Life, EndRole: Lived }
            && columns[Entry] is null
            && !grid.Mapping.Names(Lived)
            && Vocabulary.Is(_end.Header, Meaning.Age);
        if (!restsOnPlainAge || Array.FindAll(_idle, MayBeTime) is not [_, ..] times)
        {
            return null;
        }

        FormattableString message =
            $"{FileFault.Quote(_end.Header)} may be the age at the start, and the time lived another column: {HeadedGrid.List(times.Select(time => time.Name))}. Name the lifespan, or its two dates as birth and exit.";
        return Stop(message, $"{Lived}=HEADER") with { Alternative = Remedy.Columns($"{Lived}={_end.Name}") };
    }

    /// <summary>Without a birth, numbers under an entry and an exit are ages. R and spreadsheets store dates so too.</summary>
    private Assumption? OfDayNumbers()
    {
        if (columns[Entry] is not { } at || !columns.CountsFromEntry || columns.EndRole == Followup)
        {
            return null;
        }

        SampledColumn entry = all[at];
        if (
            entry is not { IsWhole: true, HoldsDates: false }
            || entry.Values.Min() < LeastDayNumber
            || entry.Mentions(Meaning.Age)
        )
        {
            return null;
        }

        return Stop(
            $"{FileFault.Quote(entry.Header)} may hold ages, or dates that are stored as numbers of days. Accept this if they are ages. To count time from that date, give it the role birth.",
            $"{Birth}={entry.Name},{Exit}={_end.Name},{Entry}=-"
        );
    }

    private Assumption? OfVisits()
    {
        if (columns.Kind != LifeRow.Life || grid.Mapping.Names(Id))
        {
            return null;
        }

        var visits = new VisitRows(columns, all, grid.Input.Context.Options.Dead);
        static bool IsCalledId(SampledColumn column) => column.Mentions(Meaning.Identifier);
        IEnumerable<SampledColumn> mayName = _idle.Concat(columns.Keys.Select(key => all[key]).Where(IsCalledId));
        if (mayName.OrderByDescending(IsCalledId).FirstOrDefault(visits.AreOf) is { } individual)
        {
            return Stop(
                $"The rows with one {FileFault.Quote(individual.Name)} seem to be visits to one individual, and would each count as a life.",
                $"{Id}={individual.Name}"
            );
        }

        FormattableString message =
            $"Each {FileFault.Quote(_end.Name)} has a row for all who had one before, so the rows seem to be visits, and would each count as a life. Name the columns that tell the individuals apart.";
        return visits.AreOfOneCohort() ? Stop(message, $"{Id}=HEADER+HEADER") : null;
    }

    /// <summary>Times that follow each other at even steps, or beside a falling share, are those of a curve or a tally.</summary>
    private Assumption? OfCurve()
    {
        bool allCountAsDeaths =
            columns.Kind == LifeRow.Life && (columns[Event] ?? columns[Weight] ?? columns[Entry]) is null;
        if (!allCountAsDeaths || _end is not { IsByAge: true, Values.Length: >= SampledColumn.FewestToTell })
        {
            return null;
        }

        string time = FileFault.Quote(_end.Name);
        if (Array.Find(_idle, column => column.LooksLikeSurvival) is { } share)
        {
            FormattableString message =
                $"{time} and {FileFault.Quote(share.Name)} seem to be the points of a survival curve, and would each count as a life.";
            return Stop(message, $"{Lived}={_end.Name},{Survival}={share.Name}");
        }

        FormattableString ofVisits =
            $"{time} rises at even steps, as the times of visits do, and each would count as a life. Name what was counted at them.";
        return _end.IsEven && !_end.Mentions(Meaning.Lifespan) && _idle.Any(column => column.IsNumeric)
            ? Stop(ofVisits, $"{Lived}={_end.Name},{Deaths}=HEADER")
            : null;
    }

    /// <summary>Those who outlive a study are often given its length. Deaths thin out toward the longest life.</summary>
    private Assumption? OfSurvivors()
    {
        bool allCountAsDeaths =
            columns is { Kind: LifeRow.Life, EndRole: Lived or Followup }
            && (columns[Event] ?? columns[Death] ?? columns[AliveAt] ?? columns[Weight]) is null
            && !grid.Mapping.Names(Event);
        if (!allCountAsDeaths)
        {
            return null;
        }

        KeyValuePair<double, int>[] counts = [.. _end.Values.CountBy(age => age).OrderByDescending(age => age.Key)];
        if (counts is not [var (longest, tied), { Value: var before }, _, ..])
        {
            return null;
        }

        bool pileUp = tied >= FewestPiled && tied >= LeastSharePiled * _end.Values.Length && tied > 2 * before;
        FormattableString message =
            $"{tied} lives end at {longest}, the longest, and may have been alive when the study ended. If so, give {FileFault.Quote(_end.Name)} the role event too, in a recipe whose values make {longest} alive and any other dead.";
        return pileUp ? Stop(message) : null;
    }

    /// <summary>Nobody is found dead at the start, so such deaths are those of the time until the next row.</summary>
    private Assumption? OfIntervals()
    {
        if (columns[AliveBefore] is not { } alive || columns[Deaths] is not { } dead)
        {
            return null;
        }

        bool dieAtStart = _end.ByRow.Zip(all[dead].ByRow).Any(row => row is (0, > 0));
        FormattableString message =
            $"There are deaths at time 0, so each row may be the interval that starts at its time, as in a life table. Read that with 'table'.";
        return dieAtStart ? Stop(message, $"age={_end.Name},lx={all[alive].Name}") : null;
    }

    /// <summary>A header that is misspelt must not leave every row a death.</summary>
    private Assumption? OfUnmetName()
    {
        bool IsUnmet(ColumnMapping.Entry entry) =>
            entry is { Role: Event or Deaths or Withdrawals or Initial or Sample or Id, IsNone: false }
            && (columns[entry.Role] is null || entry.Find([grid.Header]).Length == 0);
        return grid.Input.Context.Mapping.Entries.FirstOrDefault(IsUnmet) is { } unmet
            ? Stop(
                $"You named {FileFault.Quote(unmet.Header)} as the {unmet.Role}, and these lives have no such column. Accept this if it is another file's."
            )
            : null;
    }

    private Assumption? OfAmounts()
    {
        if (columns.Kind != LifeRow.Life || columns[Weight] is not { } at)
        {
            return null;
        }

        SampledColumn weight = all[at];
        bool areAllLarge = weight.Values.Where(value => value > 0).DefaultIfEmpty().Min() >= LeastAmount;
        if (!areAllLarge || weight.Mentions(Meaning.Frequency) || weight.Counts)
        {
            return null;
        }

        return Stop(
            $"{FileFault.Quote(weight.Header)} may be numbers of lives, or amounts such as pensions, which make no result surer. Accept this if they are lives.",
            $"{Amount}={weight.Name}"
        );
    }
}
