using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>Adds the time that a life was followed to its age at entry, in the unit of that age.</summary>
internal sealed class FollowupTime(string entryHeader, string followupHeader)
{
    // A double holds 15 decimal digits, so a sum that is rounded to them is the decimal sum: 60.2 + 10.9 is 60 + 11.1.
    private const string DecimalDigits = "G15";

    // Twelfths and days of a year never end, and need digits to spare if equal ages are to round alike.
    private const string QuotientDigits = "G12";

    private static readonly Unit Year = new(Meaning.Years, "years", LifeDates.DaysInYear);

    private static readonly Unit[] Units =
    [
        new(Meaning.Hours, "hours", 1.0 / 24),
        new(Meaning.Day, "days", 1),
        new(Meaning.Week, "weeks", 7),
        new(Meaning.Month, "months", LifeDates.DaysInYear / 12),
        Year,
    ];

    private readonly Unit? _ofEntry = UnitOf(entryHeader);
    private readonly Unit? _ofFollowup = UnitOf(followupHeader);
    private readonly bool _entersAtAge = Vocabulary.Mentions(entryHeader, Meaning.Age);

    /// <summary>What was converted, in words; null if nothing was.</summary>
    public string? Conversion { get; private set; }

    /// <summary>Whether the entry was taken for years though it is neither a date nor called an age.</summary>
    public bool IsDoubtful { get; private set; }

    public (double Entry, double End) Add(double entry, double followup, bool isFromDates)
    {
        Unit to = isFromDates ? Year : _ofEntry ?? Year;
        Unit from = _ofFollowup ?? to;
        bool converts = from != to;
        if (converts)
        {
            Conversion ??=
                $"{FileFault.Quote(followupHeader)} was converted from {from.Name} to {to.Name}, taken as the unit of the age from {FileFault.Quote(entryHeader)}.";
            IsDoubtful |= !isFromDates && _ofEntry is null && !_entersAtAge;
        }

        double end = entry + (converts ? followup * from.Days / to.Days : followup);
        string digits = converts || isFromDates ? QuotientDigits : DecimalDigits;
        return (Rounded(entry, digits), Rounded(end, digits));
    }

    private static double Rounded(double age, string digits) =>
        double.Parse(age.ToString(digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Unit? UnitOf(string header) => Array.Find(Units, unit => Vocabulary.Mentions(header, unit.Word));

    private sealed record Unit(Meaning Word, string Name, double Days);
}
