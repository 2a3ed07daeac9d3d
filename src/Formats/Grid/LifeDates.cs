using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Turns the dates and ages in a row into the ages at which a life was entered and left.</summary>
internal sealed partial class LifeDates(HeadedGrid grid, LifespanColumns columns)
{
    public const double DaysInYear = 365.25;

    // Only those that cannot be read two ways: 03/04/2020 is in March or April.
    private static readonly string[] DateForms =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "d.M.yyyy",
        "d MMM yyyy",
        "d-MMM-yyyy",
        "ddMMMyyyy",
    ];

    private readonly int[] _lastSeen = [.. columns.Ends.Where(end => Vocabulary.Is(grid[end], Meaning.LastSeen))];

    private readonly int[] _deaths = [.. columns.Ends.Where(end => !Vocabulary.Is(grid[end], Meaning.LastSeen))];

    private readonly bool _birthsAreYears =
        columns.Birth is { } born
        && grid.Sample.Select(row => row[born]).Where(cell => cell.IsNumeric).All(IsCalendarYear);

    private double _firstExit = double.PositiveInfinity;
    private double _lastExit = double.NegativeInfinity;

    /// <summary>The years from the first end of a life to the last; null unless they are dated.</summary>
    public double? YearsOfExits => (_lastExit - _firstExit).OrNull();

    /// <summary>Null unless a life ends a time after its entry.</summary>
    public FollowupTime? Followup { get; } =
        columns is { EndRole: "followup", Entry: { } entered } ? new(grid[entered], grid[columns.Ends[0]]) : null;

    /// <summary>Whether any age came from dates, and so is in years.</summary>
    public bool UsedDates { get; private set; }

    public bool UsedDayNumbers { get; private set; }

    /// <summary>Whether the column that a row fills tells a death from a life that was last seen.</summary>
    public bool TellsFate => _lastSeen.Length > 0;

    public static bool LooksLikeDate(string text) => DateShape().IsMatch(text);

    /// <exception cref="FileFault">A cell is missing, or is neither a number nor a date.</exception>
    public (double Entry, double End, bool WasLastSeen) Of(Row row)
    {
        bool hasDied = FillsAny(row, _deaths);
        if (!hasDied && !FillsAny(row, _lastSeen))
        {
            throw NoEnd(row);
        }

        double entry = columns.Entry is { } column ? Age(row, column, isMoment: true) : 0;
        double end = LatestAge(row, hasDied ? _deaths : _lastSeen);
        if (Followup is not null)
        {
            (entry, end) = Followup.Add(entry, end, UsedDates);
        }

        return (entry, end, !hasDied);
    }

    public double Number(Row row, int column) =>
        grid.Number(row, column).OrNull() ?? throw FileFault.NotANumber(row[column].Text, column, row.Line);

    private static bool IsCalendarYear(Cell cell) => Labels.IsCalendarYear(cell.Text.Split('.')[0]);

    private static bool FillsAny(Row row, int[] ends)
    {
        foreach (int end in ends)
        {
            if (!Numbers.IsMissing(row[end].Text))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Two times with zones are instants. A time without one can only be compared by the clock.</summary>
    private static double DaysBetween(Row row, int earlier, int later)
    {
        DateTimeOffset start = Moment(row, earlier);
        DateTimeOffset end = Moment(row, later);
        bool areZoned = Zone().IsMatch(row[earlier].Text) && Zone().IsMatch(row[later].Text);
        return (areZoned ? end - start : end.DateTime - start.DateTime).TotalDays;
    }

    private static DateTimeOffset Moment(Row row, int column)
    {
        string text = row[column].Text;
        string toMilliseconds = text.Contains(':') ? FinerDigits().Replace(text, "") : text;
        if (
            DateTimeOffset.TryParseExact(
                toMilliseconds,
                DateForms,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset moment
            )
        )
        {
            return moment;
        }

        throw new FileFault(
            Reasons.BadNumber,
            $"{FileFault.Quote(text)} in column {column + 1} is not a date that can be read only one way. Write it as 2020-12-31.",
            row.Line
        );
    }

    [GeneratedRegex(
        @"^(?:[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}|[0-9]{1,2}(?:[-/.][0-9]{1,2}[-/.]|[- ]?[A-Za-z]{3}[- ]?)[0-9]{2,4}$)"
    )]
    private static partial Regex DateShape();

    [GeneratedRegex(@"(?<=:[0-9]{2}\.[0-9]{3})[0-9]+")]
    private static partial Regex FinerDigits();

    [GeneratedRegex(":[0-9.]+(?:Z|[-+][0-9:]+)$")]
    private static partial Regex Zone();

    private double LatestAge(Row row, int[] ends)
    {
        double latest = double.NegativeInfinity;
        foreach (int end in ends)
        {
            if (!Numbers.IsMissing(row[end].Text))
            {
                latest = Math.Max(latest, Age(row, end, isMoment: columns.EndRole == "exit"));
            }
        }

        return latest;
    }

    /// <param name="row">The life.</param>
    /// <param name="column">A date or a number.</param>
    /// <param name="isMoment">Whether a number there is on the birth's calendar, if that is a number too.</param>
    private double Age(Row row, int column, bool isMoment)
    {
        if (!row[column].IsNumeric && LooksLikeDate(row[column].Text))
        {
            int origin = columns.Birth ?? columns.Entry ?? throw NoOrigin(row, column);
            UsedDates = true;
            NoteExit(column, (Moment(row, column) - DateTimeOffset.UnixEpoch).TotalDays / DaysInYear);
            return DaysBetween(row, origin, column) / DaysInYear;
        }

        double number = Number(row, column);
        if (!isMoment || columns.Birth is not { } birth || LooksLikeDate(row[birth].Text))
        {
            return number;
        }

        UsedDates = true;
        UsedDayNumbers |= !_birthsAreYears;
        double inYear = _birthsAreYears ? 1 : DaysInYear;
        NoteExit(column, number / inYear);
        return (number - Number(row, birth)) / inYear;
    }

    private void NoteExit(int column, double year)
    {
        if (column != columns.Entry)
        {
            _firstExit = Math.Min(_firstExit, year);
            _lastExit = Math.Max(_lastExit, year);
        }
    }

    private FileFault NoEnd(Row row) =>
        new(
            Reasons.BadNumber,
            $"Nothing under {HeadedGrid.List(columns.Ends.Select(one => grid[one]))} says when this life ended. One still alive needs the time when it was last seen; a second column may hold that.",
            row.Line
        )
        {
            Remedies = [Remedy.Columns($"{(columns.EndRole == "exit" ? "exit" : "lifespan")}=HEADER+HEADER")],
        };

    private FileFault NoOrigin(Row row, int column) =>
        new(
            Reasons.ColumnsNotFound,
            $"{FileFault.Quote(grid[column])} holds dates, which need one to count from.",
            row.Line
        )
        {
            Remedies = [Remedy.Columns("birth=HEADER,exit=HEADER")],
        };
}
