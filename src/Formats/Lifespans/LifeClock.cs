using static LifeGrpc.Formats.LifeColumns;

namespace LifeGrpc.Formats;

/// <summary>What the columns of times say of how a life ended, before its event is looked at.</summary>
internal enum Ending : byte
{
    /// <summary>It has an end, and so died unless an event says otherwise.</summary>
    Ended,

    /// <summary>It has only a time when it was last seen.</summary>
    LastSeen,

    /// <summary>It has no end, and is taken to the study's.</summary>
    Open,

    /// <summary>It is known to have been alive at its end.</summary>
    Censored,

    /// <summary>It died, and nothing says when.</summary>
    Undated,

    /// <summary>It was born after the study's end.</summary>
    Unborn,
}

/// <summary>The ages in one row. NaN stands for one that is missing.</summary>
internal readonly record struct LifeTimes(double Entry, double End, Ending Ending)
{
    /// <summary>The last visit before its end that found it alive.</summary>
    public double AliveAt { get; init; } = double.NaN;

    /// <summary>When it was born, on the sheet's calendar.</summary>
    public double Born { get; init; } = double.NaN;

    public bool AreKnown => !double.IsNaN(Entry + End);
}

/// <summary>Turns the dates and ages in a row into the ages at which a life was entered and left.</summary>
internal sealed class LifeClock
{
    // Past even the Julian days of astronomers. Larger numbers count seconds, or are dates with a slip.
    private const double MostDayNumber = 3e6;

    private readonly HeadedGrid _grid;
    private readonly LifeColumns _columns;
    private readonly DateReader _dates;
    private readonly int[] _ends;
    private readonly int[] _deaths;
    private readonly int[] _lastSeen;
    private readonly int? _entry;
    private readonly int? _entryAge;

    // Dates count from the birth, or else from the entry. Numbers do so only where they cannot be ages.
    private readonly int? _origin;
    private readonly bool _numbersAreMoments;
    private readonly bool _numbersAreYears;
    private readonly bool _endsAreMoments;
    private readonly DateOnly? _endDate;
    private double _firstExit = double.PositiveInfinity;
    private double _lastExit = double.NegativeInfinity;

    public LifeClock(HeadedGrid grid, LifeColumns columns)
    {
        _grid = grid;
        _columns = columns;
        _dates = new(grid.Input.DateOrder, DatesAhead);
        _ends = columns.EndRole is Death or AliveAt ? [] : columns.Ends;
        _deaths = columns.All(Death);
        _lastSeen = columns.All(AliveAt);
        _entry = columns[Entry];
        _entryAge = columns[Birth] is null ? columns[EntryAge] : null;
        _origin = columns[Birth] ?? _entry;
        _numbersAreYears =
            Vocabulary.Mentions(grid[_origin ?? -1], Meaning.Year)
            || grid.Sample.Select(row => row[_origin ?? -1]).Where(cell => cell.IsNumeric).All(IsYear);
        _endsAreMoments = columns.EndRole is not (Lived or LifeColumns.Followup);
        bool entersInYear =
            _entry is { } column
            && _endsAreMoments
            && new SampledColumn(grid, column, grid.Sample) is { IsNumeric: true } entries
            && entries.Values.All(year => year is >= 1800 and < 2100);
        _numbersAreMoments = (columns[Birth] ?? _entryAge) is not null || entersInYear;
        _endDate = grid.Input.Context.Options.EndDate;
        Followup =
            columns.EndRole == LifeColumns.Followup && (_entryAge ?? _entry) is { } entered
                ? new(grid[entered], grid[_ends[0]])
                : null;
    }

    /// <summary>The years from the first end of a life to the last; null unless they are dated.</summary>
    public double? YearsOfExits => (_lastExit - _firstExit).OrNull();

    /// <summary>Null unless a life ends a time after its entry.</summary>
    public FollowupTime? Followup { get; }

    /// <summary>Whether any age came from dates, and so is in years.</summary>
    public bool UsedDates { get; private set; }

    public bool UsedDayNumbers { get; private set; }

    /// <summary>That of the births; null if they have no dates.</summary>
    public TimeScale? TimeScale { get; private set; }

    /// <summary>Whether the column that a row fills tells a death from a life that was last seen.</summary>
    public bool TellsFate => _deaths.Length + _lastSeen.Length > 0 || _endDate is not null;

    /// <summary>Whether a death is known only to follow the last visit that found it alive.</summary>
    public bool HasVisits =>
        _columns[Sample] is not null || (_lastSeen.Length > 0 && _deaths.Length == 0 && _ends.Length > 0);

    /// <exception cref="FileFault">A cell is neither a number nor a date.</exception>
    public LifeTimes Of(Row row)
    {
        Origin origin = OriginOf(row);
        double entry = _entry is { } entered ? AgeIn(row, entered, origin, isMoment: true) : 0;
        double ended = EndIn(row, _ends, origin, entry);
        double seen = EndIn(row, _lastSeen, origin, entry);
        LifeTimes times = (_deaths.Length > 0, FillsAny(row, _deaths)) switch
        {
            (true, true) => new(entry, _endsAreMoments ? EndIn(row, _deaths, origin, entry) : ended, Ending.Ended),
            (true, false) => new(entry, double.MaxNumber(ended, seen), Ending.LastSeen),
            _ when double.IsNaN(ended) => new(entry, seen, Ending.LastSeen),
            _ => new(entry, ended, Ending.Ended) { AliveAt = seen },
        };
        times = times with { Born = BornOf(origin) };
        return _endDate is { } date ? UpTo(AgeOn(date, origin, row.Line), times) : times;
    }

    // Genealogies go back further than any table.
    private static bool IsYear(Cell cell) => Numbers.Whole(cell.Text.Split('.')[0]) is >= 1000 and < 2200;

    private static bool FillsAny(Row row, int[] columns)
    {
        foreach (int column in columns)
        {
            if (!Numbers.IsMissing(row[column].Text))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Deaths after the study's end cannot count, since those who live on are not followed so far.</summary>
    private static LifeTimes UpTo(double lastAge, LifeTimes times)
    {
        double end = Math.Max(times.Entry, lastAge);
        if (lastAge < 0)
        {
            return times with { Ending = Ending.Unborn };
        }
        if (double.IsNaN(times.End))
        {
            return times with { End = end, Ending = times.Ending == Ending.Ended ? Ending.Undated : Ending.Open };
        }

        bool endsLater = times.End > end + Tolerances.OfR;
        return endsLater
            ? times with
            {
                End = end,
                Ending = Ending.Censored,
                AliveAt = Math.Min(times.AliveAt, end),
            }
            : times;
    }

    private IEnumerable<Cell> DatesAhead()
    {
        int[] dated = [.. _ends, .. _deaths, .. _lastSeen, _origin ?? -1, _entry ?? -1];
        return _grid.Sample.Concat(_grid.RowsAhead()).SelectMany(_ => dated, (row, column) => row[column]);
    }

    /// <summary>20201231, or a workbook's small number under a date format, is a date only where a moment is expected.</summary>
    private bool IsDate(Cell cell, bool isMoment) =>
        DateReader.LooksLikeDate(cell.Text)
        || (isMoment && (DateReader.IsPackedDate(cell.Text) || (cell.ShownDate is not null && _numbersAreMoments)));

    private Origin OriginOf(Row row)
    {
        double age = _entryAge is { } ageColumn ? _grid.Number(row, ageColumn) : 0;
        if (_origin is not { } column)
        {
            return new(null, null, age);
        }

        return IsDate(row[column], isMoment: true)
            ? new(_dates.Read(row, column), null, age)
            : new(
                null,
                _numbersAreMoments || Numbers.IsMissing(row[column].Text) ? _grid.Number(row, column) : null,
                age
            );
    }

    private double BornOf(Origin origin)
    {
        if (origin.Date is { } date)
        {
            TimeScale ??= new(IsOfDays: true);
            return date.Years - origin.Age;
        }

        if (origin.Number is not { } year || double.IsNaN(year) || !_numbersAreYears)
        {
            return double.NaN;
        }

        TimeScale ??= new(IsOfDays: false);
        return year - origin.Age;
    }

    /// <summary>The latest of the ages in some columns.</summary>
    private double EndIn(Row row, int[] columns, Origin origin, double entry)
    {
        double latest = double.NaN;
        foreach (int column in columns)
        {
            latest = double.MaxNumber(latest, AgeIn(row, column, origin, _endsAreMoments));
        }

        return Followup is null ? latest : entry + Followup.InUnitOfEntry(latest, UsedDates);
    }

    /// <param name="row">The life.</param>
    /// <param name="column">A date or a number.</param>
    /// <param name="origin">What its dates count from.</param>
    /// <param name="isMoment">Whether a number there is on the origin's calendar, if that is a number too.</param>
    private double AgeIn(Row row, int column, Origin origin, bool isMoment)
    {
        if (IsDate(row[column], isMoment))
        {
            Moment moment = _dates.Read(row, column);
            NoteDate(column, moment.Years);
            return origin switch
            {
                { Date: { } start } => origin.Age + moment.DaysSince(start) / TimeScale.DaysInYear,
                { Number: double.NaN } => double.NaN,
                _ => throw NoOrigin(row, column),
            };
        }

        double number = _grid.Number(row, column);
        if (!isMoment || !_numbersAreMoments || origin.Number is not { } first || double.IsNaN(number))
        {
            return number;
        }

        if (Math.Max(Math.Abs(first), Math.Abs(number)) >= MostDayNumber)
        {
            string message =
                $"{FileFault.Quote(row[column].Text)} in column {column + 1}, or the date that it counts from, is neither a date nor a number of days. Write it as 2020-12-31.";
            throw new FileFault(Reasons.BadNumber, message, row.Line);
        }

        double inYear = _numbersAreYears ? 1 : TimeScale.DaysInYear;
        UsedDayNumbers |= !_numbersAreYears;
        NoteDate(column, number / inYear);
        return origin.Age + (number - first) / inYear;
    }

    private double AgeOn(DateOnly date, Origin origin, long line)
    {
        double daysInItsYear = DateTime.IsLeapYear(date.Year) ? 366 : 365;
        return origin switch
        {
            { Date: { } start } => origin.Age + Moment.Of(date).DaysSince(start) / TimeScale.DaysInYear,
            { Number: { } year } when _numbersAreYears || double.IsNaN(year) => origin.Age
                + date.Year
                + (date.DayOfYear - 1) / daysInItsYear
                - year,
            _ => throw new FileFault(
                Reasons.ColumnsNotFound,
                "The study's end date needs each life's date, or calendar year, of birth or entry.",
                line,
                Remedy.Columns("birth=HEADER")
            ),
        };
    }

    private void NoteDate(int column, double year)
    {
        UsedDates = true;
        if (column != _entry)
        {
            _firstExit = Math.Min(_firstExit, year);
            _lastExit = Math.Max(_lastExit, year);
        }
    }

    private FileFault NoOrigin(Row row, int column) =>
        new(
            Reasons.ColumnsNotFound,
            $"{FileFault.Quote(_grid[column])} holds dates, which need one to count from.",
            row.Line,
            Remedy.Columns($"birth=HEADER,{(_columns.EndRole == Death ? Death : Exit)}=HEADER")
        );

    /// <summary>A life's birth or entry, as a date or as a number, and its age then.</summary>
    private readonly record struct Origin(Moment? Date, double? Number, double Age);
}
