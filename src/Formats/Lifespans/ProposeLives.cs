using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>Proposes the roles of a grid that has a row for each life, or a summary of lives.</summary>
internal sealed class ProposeLives(HeadedGrid grid)
{
    private const int MostCodes = 6; // Death, and a few ways to be lost.
    private const double GreatestLeastWeight = 2; // Some rows stand for one or two lives; few bodies weigh just that.

    private readonly LifeHeaders _headers = new(grid);

    /// <summary>Null if the sheet is not of lifespans.</summary>
    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        HeadedGrid[] grids = [.. HeadedGrid.All(input).TakeLast(2).Select(grid => grid.OverUnits())];
        foreach (HeadedGrid grid in grids)
        {
            if (new ProposeLives(grid).Columns() is { } columns)
            {
                input.Context.HasLifespans = true;
                return new LifeReader(grid, columns, [.. new IdleColumns(grid, columns).Doubts()]).Read();
            }
        }

        return grids is [.., var nearest] && new ProposeLives(nearest).Unnamed() is { } fault
            ? [nearest.Refused(fault, input.Id), .. input.Proposed(Proposals.Blank(input))]
            : null;
    }

    private LifeColumns? Columns()
    {
        LifeColumns? columns = new ProposeSummaries(grid, _headers).Any() ?? Lives();
        return columns?.With(
            Key,
            _headers.Unused(columns).Where(_headers.SplitsLives).OrderBy(key => key.Header, StringComparer.Ordinal)
        );
    }

    /// <summary>For a grid with a row for each life, where only one of the time and the event has a known header.</summary>
    private FileFault? Unnamed()
    {
        SampledColumn? time = _headers.Called(Meaning.Time);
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
        SampledColumn? entry = _headers.Named(Entry, _headers.Called(Meaning.Entry));
        (string role, SampledColumn[] ends) = NamedEnds() ?? Ends(fate is not null, birth, entry);
        if (ends.Length == 0 || (_headers.NamesTable && !_headers.NamesEnd))
        {
            return null;
        }

        // Without a birth, a date of entry is the origin of a date of exit, and says nothing of an age.
        bool entersOnDate = entry is { HoldsDates: true };
        bool needsBirth = role == Exit || entersOnDate || _headers.Names(Birth);
        bool isIdleEntry = entersOnDate && birth is null && !ends.Any(end => end.HoldsDates);
        LifeColumns columns = Of([
            .. ends.Select(end => (role, (SampledColumn?)end)),
            (Event, fate),
            (Birth, needsBirth ? birth : null),
            (Entry, isIdleEntry ? null : entry),
            (Weight, _headers.Named(Weight, Frequencies())),
        ]);
        return _headers.NamesEnd || AreLives(columns, ends[0], fate) ? columns : null;
    }

    private (string Role, SampledColumn[] Columns)? NamedEnds()
    {
        string? role = Array.Find(EndRoles, one => _headers.Named(one) is not null)
            ?? (_headers.Names(Lived) ? Lived : null);
        return role is null ? null : (role, _headers.AllNamed(role));
    }

    private (string Role, SampledColumn[] Columns) Ends(bool hasEvent, SampledColumn? birth, SampledColumn? entry)
    {
        SampledColumn[] lastSeen = [.. _headers.AllCalled(Meaning.LastSeen)];
        // Of one lifespan in several units, the finest is the least rounded.
        if (_headers.AllCalled(Meaning.Lifespan).MaxBy(one => one.Codes.Length) is { } lifespan)
        {
            return (Lived, [lifespan, .. lastSeen.Where(column => !column.HoldsDates)]);
        }

        // No life ends before its birth, so an exit that does is an age already.
        SampledColumn[] exits =
        [
            .. _headers.AllCalled(Meaning.ExitDate).Where(one => !one.HoldsFates).Take(1),
            .. lastSeen,
        ];
        bool areDated = birth is null
            ? entry is { HoldsDates: true } && exits.Any(exit => exit.HoldsDates)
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
            && (column.IsOfTable || (end.IsAge && column.IsPeople));

        // Beside rising ages, a number of lives is those at risk, and a symbol is a table's.
        bool hasCounts = _headers.All.Except([end, fate]).Any(column => column is { IsOfTable: true, IsSerial: false });
        bool isByAge = end.IsByAge || (end.IsAge && !end.IsNumeric);
        if (_headers.Unused(columns).Any(IsMeasure) || (hasCounts && isByAge && !_headers.Names(Weight)))
        {
            return false;
        }

        return fate switch
        {
            _ when fate is null || fate.HoldsFates || _headers.Names(Event) => true,
            _ when grid.Input.Context.Options.Dead.Count > 0 => !(isByAge && end.IsAge && fate.IsNumeric),
            _ => fate.Codes.Length <= MostCodes && !isByAge && !end.IsAge,
        };
    }

    private SampledColumn? Frequencies()
    {
        IEnumerable<SampledColumn> weights = _headers
            .AllCalled(Meaning.Weight)
            .Where(one => one.Values.Any(value => value <= GreatestLeastWeight));
        // Numbers of lives come again, where the numbers that animals bear do not.
        static bool Repeats(SampledColumn one) =>
            one.Texts.Length < SampledColumn.FewestToTell || one.Codes.Length < one.Texts.Length;
        return _headers.AllCalled(Meaning.Frequency).Concat(weights).FirstOrDefault(one => one.IsWhole && Repeats(one));
    }
}
