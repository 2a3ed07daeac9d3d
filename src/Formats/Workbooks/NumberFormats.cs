using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>How a workbook shows a number.</summary>
internal enum Shown
{
    Plainly,
    AsPercent,
    AsDate,
}

internal static partial class NumberFormats
{
    private const int DaysFrom1900To1904 = 1462;
    private const int DaysInYear = 366; // A small number that only sits in a cell formatted as a date is still a number.
    private const int FalseLeapDay = 60;
    private const int FirstDay = -690_000; // A little after the year 1.
    private const int LastDay = 2_900_000; // Dates end with the year 9999, a little after this.

    /// <summary>By the numbers of ECMA-376's built-in formats, or else by the format's own code.</summary>
    public static Shown Of(int id, string? code)
    {
        if (code is null)
        {
            return id switch
            {
                9 or 10 => Shown.AsPercent,
                (>= 14 and <= 17) or 22 or (>= 27 and <= 36) or (>= 50 and <= 58) => Shown.AsDate,
                _ => Shown.Plainly,
            };
        }

        string bare = Literal().Replace(code, "");
        if (bare.Contains('%'))
        {
            return Shown.AsPercent;
        }

        return bare.AsSpan().ContainsAny("dDyY") || bare.Contains("mmm", StringComparison.OrdinalIgnoreCase)
            ? Shown.AsDate
            : Shown.Plainly;
    }

    public static Cell CellOf(double number, Shown shown, bool countsFrom1904)
    {
        if (shown != Shown.AsDate || number is not (> FirstDay and < LastDay))
        {
            return Cell.OfNumber(number) with { IsPercent = shown == Shown.AsPercent };
        }

        Cell date = Cell.OfDate(DateOf(number, countsFrom1904));
        return number > DaysInYear ? date : Cell.OfNumber(number) with { ShownDate = date.Text };
    }

    /// <summary>A date that a workbook holds as ISO 8601 text.</summary>
    public static Cell CellOf(string date) =>
        DateTime.TryParse(date, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out DateTime parsed)
            ? Cell.OfDate(parsed)
            : new(date);

    private static DateTime DateOf(double number, bool countsFrom1904)
    {
        // Excel counts a 29 February 1900, so its days before that lie one later than the others would have them.
        double days = countsFrom1904
            ? number + DaysFrom1900To1904
            : number + (number is >= 1 and < FalseLeapDay ? 1 : 0);
        return DateTime.FromOADate(0).AddSeconds(Math.Round(days * TimeSpan.SecondsPerDay));
    }

    // Quoted text, escaped letters, and colours or locales in brackets.
    [GeneratedRegex(
        """
            "[^"]*"|\\.|\[[^\]]*\]|_.|General
            """
    )]
    private static partial Regex Literal();
}
