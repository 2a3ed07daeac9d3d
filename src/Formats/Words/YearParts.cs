using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Tells the keys that name a quarter, month or week.</summary>
internal static partial class YearParts
{
    public static readonly string[] Roles = ["quarter", "month", "week", "day"];

    private const int MostWeeks = 53;

    private static readonly string[] DateForms = ["yyyy-MM-dd", "dd.MM.yyyy"];

    /// <summary>Null if the key names no part of a year.</summary>
    public static YearPart? Of(string header, string value)
    {
        if (DateIn(value) is { } date)
        {
            return StartingOn(date, Vocabulary.Is(header, Meaning.Day) ? YearUnit.Day : UnitOf(header));
        }

        Match dated = Dated().Match(value);
        YearUnit? unit = UnitOf(header) ?? (dated.Success ? UnitOfLetter(dated.Groups["unit"].Value) : null);
        if (unit is null || value.Length == 0 || Strata.IsTotal(value) || Vocabulary.Mentions(value, Meaning.Unknown))
        {
            return null;
        }

        string digits = dated.Success ? dated.Groups["number"].Value : value.TrimStart('Q', 'q', 'M', 'W', 'w');
        int? number = Numbers.Whole(digits) ?? MonthNamed(value);
        return (unit, number) switch
        {
            (YearUnit.Quarter, >= 1 and <= 4) or (YearUnit.Month, >= 1 and <= 12) => new(unit.Value, number),
            (YearUnit.Week, >= 0 and <= MostWeeks) => new(YearUnit.Week, number),

            // A quarter with a name is one of a town, and a larger number is some other code.
            (YearUnit.Quarter, _) or (_, not null) => null,
            _ => new(unit.Value, null),
        };
    }

    /// <summary>The shortest part that a table's keys name, shown or not.</summary>
    public static YearPart? Of(TableId id)
    {
        YearPart? shortest = null;
        foreach ((string header, string value) in id.Keys.Concat(id.Aliases.Keys))
        {
            shortest = Of(header, value) is { } part && !(shortest?.Unit > part.Unit) ? part : shortest;
        }

        return shortest;
    }

    /// <summary>Whether any value of a column could be a part of a year, which is far cheaper to ask.</summary>
    public static bool MayBeIn(string header, string value) =>
        UnitOf(header) is not null || Dated().IsMatch(value) || DateIn(value) is not null;

    /// <summary>Whether a value is a date or month that stands for no whole year, under a header that does not say for what.</summary>
    public static bool IsOfUnknownLength(string header, string value) =>
        Of(header, value) is null
        && (
            Dated().IsMatch(value)
            || DateIn(value)
                is not (null or { Month: 1 or 7, Day: 1 } or { Month: 6, Day: 30 } or { Month: 12, Day: 31 })
        );

    /// <summary>Whether a year's label says that the year is not whole.</summary>
    public static bool IsUnfinished(string value) =>
        RemarkedYear().IsMatch(value) && Vocabulary.Mentions(value, Meaning.Unfinished);

    /// <summary>Whether a key counts some weeks or months that its year lacks.</summary>
    public static bool CountsMissingParts(string header, string value) =>
        Numbers.Whole(value) > 0
        && Vocabulary.Mentions(header, Meaning.Unfinished)
        && (Vocabulary.Mentions(header, Meaning.Week) || Vocabulary.Mentions(header, Meaning.Month));

    /// <summary>The year in a value such as 2021-03 or 2021W07.</summary>
    public static int? YearIn(string value) =>
        Dated().Match(value) is { Success: true } match
            ? Numbers.Whole(match.Groups["year"].ValueSpan)
            : DateIn(value)?.Year;

    public static YearUnit? UnitOf(string header)
    {
        string[] words = [.. Vocabulary.WordsOf(header).Where(word => !Vocabulary.Is([word], Meaning.Affix))];
        bool IsCalled(Meaning unit) =>
            Vocabulary.Is(words, unit)
            || (Vocabulary.Mentions(header, unit) && Vocabulary.Mentions(header, Meaning.Dead));
        return IsCalled(Meaning.Week) ? YearUnit.Week
            : IsCalled(Meaning.Month) ? YearUnit.Month
            : IsCalled(Meaning.Quarter) ? YearUnit.Quarter
            : null;
    }

    /// <summary>A date that can be read only one way: 2020-12-31, or 31.12.2020.</summary>
    public static DateOnly? DateIn(string value) =>
        DateOnly.TryParseExact(value, DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : null;

    /// <summary>The year of such a date.</summary>
    public static Years? YearOfDate(string value) => DateIn(value) is { Year: var year } ? new(year, year) : null;

    private static YearPart? StartingOn(DateOnly date, YearUnit? unit) =>
        unit switch
        {
            null => null,
            YearUnit.Month => new(YearUnit.Month, date.Month),
            _ => new(unit.Value, null),
        };

    // Without a letter, 2010-11 may as well be a financial year.
    private static YearUnit? UnitOfLetter(string letter) =>
        letter.ToUpperInvariant() switch
        {
            "Q" => YearUnit.Quarter,
            "M" => YearUnit.Month,
            "W" => YearUnit.Week,
            _ => null,
        };

    private static int? MonthNamed(string text) =>
        DateTime.TryParseExact(
            text,
            ["MMM", "MMMM"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime date
        )
            ? date.Month
            : null;

    [GeneratedRegex(@"^[12][0-9]{3}\b.")]
    private static partial Regex RemarkedYear();

    [GeneratedRegex("^(?<year>(?:1[6-9]|2[01])[0-9]{2})(?:[-/ ]?(?<unit>[QMWqmw])|[-/])(?<number>[0-9]{1,2})$")]
    private static partial Regex Dated();
}
