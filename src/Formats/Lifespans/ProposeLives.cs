using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Proposes the roles of a grid that has a row for each life, or a summary of lives.</summary>
internal sealed class ProposeLives(HeadedGrid grid)
{
    private const int MostCodes = 6; // Death, and a few ways to be lost.

    private readonly LifeHeaders _headers = new(grid);

    private ReadOptions Options => grid.Input.Context.Options;

    /// <summary>Null if the sheet is not of lifespans.</summary>
    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        HeadedGrid[] grids = [.. HeadedGrid.All(input).TakeLast(2).Select(grid => grid.OverUnits())];
        foreach (HeadedGrid grid in grids)
        {
            if (new ProposeLives(grid).Columns() is { } columns)
            {
                input.Context.HasLifespans = true;
                return columns.All(LeftAlive).Length > 1
                    ? ReadSideBySide(grid, columns)
                    : LifeReader.Read(grid, columns, [.. new IdleColumns(grid, columns).Doubts()]);
            }
        }

        return
            grids is [.., var nearest]
            && RegisterColumns.Of(nearest) is null
            && new ProposeLives(nearest).Unnamed() is { } fault
            ? [nearest.Refused(fault, input.Id), .. input.Proposed(Proposals.Blank(input))]
            : null;
    }

    /// <summary>Each column of the living is a group, which its header names.</summary>
    private static IEnumerable<Reading> ReadSideBySide(HeadedGrid grid, LifeColumns columns)
    {
        static RecipeColumn Labelled(RecipeColumn column) =>
            column.Role == LeftAlive ? column with { Label = column.Header } : column;

        RecipeBlock block = Proposals.OfLives(grid, columns, [], isDoubted: false);
        block = block with { Columns = [.. block.Columns.Select(Labelled)] };
        var reader = new RecipeReader(grid.Input, [block], new());
        IEnumerable<Reading> groups = reader.Read(Observer.Tables).Where(reading => reading is not ProposedBlock);
        return [.. groups, .. reader.LeftOver(), .. grid.Input.Proposed([block])];
    }

    private LifeColumns? Columns()
    {
        LifeColumns? columns = new ProposeSummaries(grid, _headers).Any();
        columns ??= _headers.Names(LeftAlive) ? null : Lives();
        if (columns is null)
        {
            return null;
        }

        // A column such as "condition 2" may count another group's living.
        IEnumerable<SampledColumn> counts = columns[LeftAlive] is null
            ? []
            : _headers.Dwindling(_headers.All[columns.Ends[0]]);
        IEnumerable<SampledColumn> keys = _headers.Unused(columns).Where(_headers.SplitsLives).Except(counts);
        return columns.With(Key, keys.OrderBy(key => key.Header, StringComparer.Ordinal));
    }

    /// <summary>For a grid with a row for each life, where only one of the time and the event has a known header.</summary>
    private FileFault? Unnamed()
    {
        SampledColumn? time = _headers.Called(Meaning.Time) ?? (Options.WantsLives ? _headers.Clock : null);
        SampledColumn? fate = _headers.Event;
        bool saysWhoDied = fate?.Texts.Count(EventCodes.NamesFate).IsMostOf(grid.Sample.Length) == true;
        bool hasMeasure = _headers.All.Any(column =>
            column is { IsOfTable: true, HoldsFates: false } && !column.Is(Meaning.Frequency)
        );
        bool isTable =
            _headers.NamesTable
            || (hasMeasure && !saysWhoDied)
            || _headers.All.Any(column => column.IsAge && column.IsByAge);
        bool lacksTime = time is null && fate is { Codes.Length: > 1 } && (saysWhoDied || fate.HoldsFates);
        bool lacksEvent =
            time is { IsByAge: false, HoldsYears: false, IsAge: false }
            && _headers.All.Any(column => column.Codes.Length == 2);
        if (isTable || grid.Sample.Length < SampledColumn.FewestToTell || !(lacksTime || lacksEvent))
        {
            return null;
        }

        string lacking = lacksTime ? "how long each was" : "which ended in death. If all did, name the lifespan alone";
        string message =
            $"If the rows are lives, no column is known to say {lacking}. If they are counts by age, name the age, deaths and exposure, and any year. {Refusals.Found(grid.Header)}";
        string[] mappings = ["lifespan=HEADER,event=HEADER", "age=HEADER,deaths=HEADER,exposure=HEADER"];
        Remedy[] remedies = Array.ConvertAll(mappings, Remedy.Columns);
        return new(Reasons.ColumnsNotFound, message, grid.Header.Line, remedies);
    }

    private LifeColumns? Lives()
    {
        SampledColumn? fate = _headers.Event;
        SampledColumn? birth = _headers.Named(Birth, _headers.Called(Meaning.BirthDate));
        (SampledColumn? entry, SampledColumn? entryAge) = Entries();
        (string role, SampledColumn[] ends) = NamedEnds() ?? Ends(fate is not null, birth, entry ?? entryAge);
        (string Role, SampledColumn? Column)[] endings = [.. Endings(role, ends)];
        if (endings.Length == 0 || (_headers.NamesTable && !_headers.NamesEnd))
        {
            return null;
        }

        // Without a birth, a date of entry is the origin of a date of exit, and says nothing of an age.
        bool entersOnDate = entry is { HoldsDates: true };
        bool needsBirth =
            role is Exit or Death or AliveAt || entersOnDate || _headers.Names(Birth) || Options.EndDate is not null;
        bool isIdleEntry =
            entersOnDate
            && (birth ?? entryAge) is null
            && !endings.Any(end => end.Column!.HoldsDates)
            && Options.EndDate is null;
        SampledColumn? weight = _headers.Named(Weight, Frequencies());
        bool isAmount =
            weight is { Values.Length: > 0 }
            && (!weight.Values.All(double.IsInteger) || weight.Mentions(Meaning.Amount));
        LifeColumns columns = Of([
                .. endings,
                (Event, fate),
                (Birth, needsBirth ? birth : null),
                (Entry, isIdleEntry ? null : entry),
                (EntryAge, entryAge),
                (Amount, _headers.Named(Amount)),
                (isAmount && !_headers.Names(Amount) ? Amount : Weight, weight),
            ])
            .With(Id, _headers.AllNamed(Id));
        return _headers.NamesEnd || AreLives(columns, endings[0].Column!, fate) ? columns : null;
    }

    /// <summary>An age at entry has a role of its own only beside a date of entry.</summary>
    private (SampledColumn? Entry, SampledColumn? Age) Entries()
    {
        SampledColumn[] called =
        [
            .. _headers
                .AllCalled(Meaning.Entry)
                .Where(one => one.Texts.Length.IsAtLeastHalfOf(grid.Sample.Length) || !HasOwnDates(one)),
        ];
        SampledColumn? entry = _headers.Named(Entry, called.OrderByDescending(one => one.HoldsDates).FirstOrDefault());
        bool IsItsAge(SampledColumn other) =>
            entry is { HoldsDates: true } && other.IsNumeric && other.Mentions(Meaning.Age);
        return (entry, _headers.Named(EntryAge, Array.Find(called, IsItsAge)));
    }

    /// <summary>Beside years of birth, a start that few rows have is that of something else, such as a career.</summary>
    private bool HasOwnDates(SampledColumn start) =>
        _headers.Called(Meaning.BirthDate) is not null && (start.Texts.Length == 0 || start.HoldsYears);

    private (string Role, SampledColumn[] Columns)? NamedEnds()
    {
        // When a life was last seen leaves its death to be found.
        string? role = Array.Find(EndRoles[..^1], one => _headers.Named(one) is not null)
            ?? (_headers.Names(Lived) ? Lived : null);
        return role is null ? null : (role, _headers.AllNamed(role));
    }

    /// <summary>Where some of the ends are called the time last seen, the others are deaths.</summary>
    private IEnumerable<(string Role, SampledColumn? Column)> Endings(string role, SampledColumn[] ends)
    {
        static bool IsLastSeen(SampledColumn end) => Vocabulary.Is(end.Header, Meaning.LastSeen);
        bool isUnnamedDeath = _headers.Names(AliveAt) && !_headers.Names(role) && ends.Any(end => end.IsPartlyFilled);
        bool tellsFate = role is Lived or Exit && (ends.Any(IsLastSeen) || isUnnamedDeath);
        IEnumerable<(string, SampledColumn?)> own = ends.Select(end =>
            (tellsFate ? (IsLastSeen(end) ? AliveAt : Death) : role, (SampledColumn?)end)
        );
        SampledColumn[] lastSeen =
            role == Death && !_headers.Names(AliveAt)
                ? [.. _headers.AllCalled(Meaning.LastSeen)]
                : _headers.AllNamed(AliveAt);
        return own.Concat(_headers.AllNamed(Death).Except(ends).Select(end => (Death, (SampledColumn?)end)))
            .Concat(lastSeen.Select(end => (AliveAt, (SampledColumn?)end)));
    }

    private (string Role, SampledColumn[] Columns) Ends(bool hasEvent, SampledColumn? birth, SampledColumn? entry)
    {
        SampledColumn[] lastSeen = [.. _headers.AllCalled(Meaning.LastSeen)];
        // Of one lifespan in several units, the finest is the least rounded.
        bool needsDates =
            (Options.Tally || Options.EndDate is not null)
            && birth is not null
            && _headers.Called(Meaning.ExitDate) is not null;
        if (_headers.AllCalled(Meaning.Lifespan).MaxBy(one => one.Codes.Length) is { } lifespan && !needsDates)
        {
            return (Lived, [lifespan, .. lastSeen.Where(column => !column.HoldsDates)]);
        }

        // No life ends before its birth, so an exit that does is an age already.
        SampledColumn[] exits =
        [
            .. _headers.AllCalled(Meaning.ExitDate).Where(one => !one.HoldsFates || one.Texts.Length == 0).Take(1),
            .. lastSeen,
        ];
        bool areDated = birth is null
            ? entry is { HoldsDates: true } && exits.Any(exit => exit.HoldsDates || exit.Texts.Length == 0)
            : exits is [var first, ..] && !first.IsMostlyBelow(birth);
        // A time or an age is a lifespan only beside what became of each life.
        IEnumerable<SampledColumn> clocks = _headers.AllCalled(Meaning.Time).Union(_headers.Units);
        SampledColumn[] times = hasEvent ? [.. clocks.OrderBy(time => time.IsAge)] : [];
        bool onlyDeadAreDated =
            exits is [{ IsPartlyFilled: true }] && times is [{ IsAge: false, IsPartlyFilled: false }, ..];
        if (areDated && !onlyDeadAreDated)
        {
            return (Exit, exits);
        }
        if (times.Length == 0 || entry is null)
        {
            return (times is [{ HoldsDates: true }] && birth is not null ? Exit : Lived, [.. times.Take(1)]);
        }

        // No life ends before it is entered, so a time that mostly does is counted from the entry.
        SampledColumn? age = times
            .Where(time => !time.Is(Meaning.Followup) && !time.IsMostlyBelow(entry))
            .MinBy(time => time.RowsBelow(entry));
        return age is null ? (Followup, [times[0]]) : (age.HoldsDates ? Exit : Lived, [age]);
    }

    /// <summary>Whether columns that were found by their headers are not those of a table by age.</summary>
    private bool AreLives(LifeColumns columns, SampledColumn end, SampledColumn? fate)
    {
        bool IsMeasure(SampledColumn column) =>
            column is { Values.Length: > 0, HoldsFates: false, IsSerial: false }
            && (column.IsOfTable || (end.IsAge && column.IsPeople))
            && !(column.Is(Meaning.Frequency) && (column.MayNumberLives || _headers.Names(Weight)));

        // Beside rising ages, a number of lives is those at risk, and a symbol is a table's.
        bool hasCounts = _headers.All.Except([end, fate]).Any(column => column is { IsOfTable: true, IsSerial: false });
        bool isByAge = end.IsByAge || (end.IsAge && !end.IsNumeric);
        // A patient has counts and symbols of all kinds, but no table says in words that a row is dead or alive.
        bool tellsFates =
            !isByAge && !end.IsAge && fate?.Texts.Count(EventCodes.NamesFate).IsMostOf(grid.Sample.Length) == true;
        if (
            (!tellsFates && _headers.Unused(columns).Any(IsMeasure))
            || (hasCounts && isByAge && !_headers.Names(Weight))
        )
        {
            return false;
        }

        return fate switch
        {
            _ when fate is null || fate.HoldsFates || _headers.Names(Event) => true,
            _ when Options.Dead.Count > 0 => !(isByAge && end.IsAge && fate.IsNumeric),
            _ => fate.Codes.Length <= MostCodes && (Options.WantsLives || !isByAge) && !end.IsAge,
        };
    }

    private SampledColumn? Frequencies()
    {
        // A row with an id is one individual, and its numbers are its own.
        if (_headers.Identifier is not null)
        {
            return null;
        }

        IEnumerable<SampledColumn> weights = _headers.AllCalled(Meaning.Weight).Where(one => one.MayCountLives);
        // Numbers of lives come again, where the numbers that animals bear do not.
        static bool Repeats(SampledColumn one) =>
            one.Texts.Length < SampledColumn.FewestToTell || one.Codes.Length < one.Texts.Length;
        IEnumerable<SampledColumn> counts = _headers.AllCalled(Meaning.Frequency).Where(one => !one.MayNumberLives);
        return counts.Concat(weights).FirstOrDefault(one => one.IsWhole && Repeats(one));
    }
}
