using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Which comes first in a date such as 03/04/2020.</summary>
public enum DateOrder
{
    /// <summary>The dates must show it, as 13/04/2020 does.</summary>
    Unspecified,

    /// <summary>Day, month, year.</summary>
    Dmy,

    /// <summary>Month, day, year.</summary>
    Mdy,
}

/// <summary>A date, with any time of day.</summary>
/// <param name="Ticks">By its own clock.</param>
/// <param name="Zone">The ticks by which that is ahead of UTC, if it says.</param>
internal readonly record struct Moment(long Ticks, long? Zone = null)
{
    /// <summary>On the calendar of days.</summary>
    public double Years => (double)Ticks / TimeSpan.TicksPerDay / TimeScale.DaysInYear;

    public DateOnly Date => DateOnly.FromDateTime(new(Ticks));

    public static Moment Of(DateOnly date) => new(date.DayNumber * TimeSpan.TicksPerDay);

    /// <summary>Two times with zones are instants. A time without one can only be compared by the clock.</summary>
    public double DaysSince(Moment start) =>
        (double)(Ticks - start.Ticks - (Zone - start.Zone ?? 0)) / TimeSpan.TicksPerDay;
}

/// <summary>Reads the dates of one sheet.</summary>
/// <param name="stated">The order of day and month, if the user gave it.</param>
/// <param name="ahead">The cells of the sheet's columns of dates, from the row that is being read.</param>
internal sealed partial class DateReader(DateOrder stated, Func<IEnumerable<Cell>> ahead)
{
    private const int Months = 12;
    private const int ShortestDate = 6; // 1/1/20

    // More than the days of two centuries.
    private const int MostRemembered = 100_000;

    private static readonly string[] Times = ["", " H:mm", " H:mm:ss.FFFFFFFK", " h:mm tt", " h:mm:ss tt"];
    private static readonly string[] DayFirst = WithTimes("d/M/yyyy", "d-M-yyyy", "d.M.yyyy");
    private static readonly string[] MonthFirst = WithTimes("M/d/yyyy", "M-d-yyyy", "M.d.yyyy");

    // Wherever dates are written with points, the day comes first.
    private static readonly string[] Unambiguous =
    [
        .. WithTimes("yyyy-M-d", "yyyy/M/d", "d.M.yyyy", "d MMM yyyy", "d-MMM-yyyy", "ddMMMyyyy"),
        .. WithTimes("d MMMM yyyy", "d-MMMM-yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy"),
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
    ];

    private readonly Lazy<DateOrder> _shown = new(() =>
        ahead().Select(OrderOf).FirstOrDefault(order => order != default)
    );

    private readonly Dictionary<string, Moment> _known = [];

    public static bool LooksLikeDate(string text) =>
        text.Length >= ShortestDate && (IsIso(text) || DateShape().IsMatch(text));

    /// <summary>Whether it could be a date without separators, such as 20201231 or 31122020, which may have lost a leading 0.</summary>
    public static bool IsPackedDate(string text) => text.Length is 7 or 8 && PackedDate().IsMatch(text);

    /// <summary>The year of a date such as 13/04/2020; null for any other text.</summary>
    public static string? SlashedYear(string text) =>
        text.Contains('/') && DayAndMonth().Match(text) is { Success: true } date ? date.Groups[3].Value : null;

    public Moment Read(Row row, int column) => Read(row[column].DateText, column, row.Line);

    /// <exception cref="FileFault">It is no date, or could be either of two.</exception>
    public Moment Read(string text, int column, long line)
    {
        if (IsIso(text) && IsoDate(text) is { } date)
        {
            return Moment.Of(date);
        }

        // Trying every form takes a hundred times as long as looking it up.
        if (!_known.TryGetValue(text, out Moment moment))
        {
            DateTimeOffset parsed = Parse(text, column, line);
            moment = new(parsed.Ticks, Zone().IsMatch(text) ? parsed.Offset.Ticks : null);
            if (_known.Count < MostRemembered)
            {
                _known.Add(text, moment);
            }
        }

        return moment;
    }

    private static bool IsIso(string text) =>
        text is [>= '0' and <= '9', _, _, _, '-', _, _, '-', _, >= '0' and <= '9'];

    /// <summary>Millions of rows are dated so, and the library takes ten times as long over it.</summary>
    private static DateOnly? IsoDate(string text)
    {
        int Digit(int at) => char.IsAsciiDigit(text[at]) ? text[at] - '0' : short.MinValue;
        int year = 1000 * Digit(0) + 100 * Digit(1) + 10 * Digit(2) + Digit(3);
        int month = 10 * Digit(5) + Digit(6);
        int day = 10 * Digit(8) + Digit(9);
        bool isDate = year > 0 && month is > 0 and <= Months && day > 0 && day <= DateTime.DaysInMonth(year, month);
        return isDate ? new(year, month, day) : null;
    }

    private DateTimeOffset Parse(string written, int column, long line)
    {
        string text = Separated(written);
        string toMilliseconds = text.Contains(':') ? FinerDigits().Replace(text, "") : text;
        bool needsOrder = DayAndMonth().IsMatch(text) && (stated != default || !text.Split(' ')[0].Contains('.'));
        string[] forms = needsOrder ? FormsInOrder(written, column, line) : Unambiguous;
        CultureInfo culture = CultureInfo.InvariantCulture;
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal;
        if (DateTimeOffset.TryParseExact(toMilliseconds, forms, culture, Utc, out DateTimeOffset moment))
        {
            return moment;
        }

        string cause = needsOrder
            ? $"is not a date with the {(forms == DayFirst ? "day" : "month")} first, as the others were read"
            : "is not a date that can be read only one way";
        string message = $"{FileFault.Quote(written)} in column {column + 1} {cause}. Write it as 2020-12-31.";
        throw new FileFault(Reasons.BadNumber, message, line);
    }

    /// <summary>No year starts with a month's number, so a packed date shows at which end its year is.</summary>
    private static string Separated(string text)
    {
        if (!IsPackedDate(text))
        {
            return text;
        }

        string digits = text.PadLeft(8, '0');
        bool endsInYear = int.Parse(digits.AsSpan(4, 2), CultureInfo.InvariantCulture) > Months;
        return endsInYear
            ? $"{digits[..2]}/{digits[2..4]}/{digits[4..]}"
            : $"{digits[..4]}-{digits[4..6]}-{digits[6..]}";
    }

    private static string[] WithTimes(params string[] dates) =>
        [.. Times.SelectMany(_ => dates, (time, date) => date + time)];

    private static DateOrder OrderOf(Cell cell)
    {
        if (DayAndMonth().Match(Separated(cell.Text)) is not { Success: true } date || date.Value.Contains('.'))
        {
            return DateOrder.Unspecified;
        }

        bool MayBeMonth(int group) => int.Parse(date.Groups[group].ValueSpan, CultureInfo.InvariantCulture) <= Months;
        return (MayBeMonth(1), MayBeMonth(2)) switch
        {
            (false, true) => DateOrder.Dmy,
            (true, false) => DateOrder.Mdy,
            _ => DateOrder.Unspecified,
        };
    }

    [GeneratedRegex(
        @"^(?:[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}|(?:[0-9]{1,2}(?:[-/.][0-9]{1,2}[-/.]|[- ]?[A-Za-z]{3}[- ]?)[0-9]{2,4}|(?:[0-9]{1,2}[- ][A-Za-z]{4,9}[- ]|[A-Za-z]{3,9} [0-9]{1,2},? )[0-9]{4})(?:$| [0-9]{1,2}:))"
    )]
    private static partial Regex DateShape();

    [GeneratedRegex("^(?:(?:1[6-9]|20)[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9]|[0-3]?[0-9][0-3][0-9](?:1[89]|20)[0-9]{2})$")]
    private static partial Regex PackedDate();

    [GeneratedRegex("^([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(@"(?<=:[0-9]{2}\.[0-9]{3})[0-9]+")]
    private static partial Regex FinerDigits();

    [GeneratedRegex(":[0-9.]+(?:Z|[-+][0-9:]+)$")]
    private static partial Regex Zone();

    private string[] FormsInOrder(string written, int column, long line) =>
        (stated == default ? _shown.Value : stated) switch
        {
            DateOrder.Dmy => DayFirst,
            DateOrder.Mdy => MonthFirst,
            _ => throw new FileFault(
                Reasons.DateOrderUnknown,
                $"{FileFault.Quote(written)} in column {column + 1} may have the day or the month first, and no date shows which.",
                line,
                [new("date_order", "dmy"), new("date_order", "mdy")]
            ),
        };
}
