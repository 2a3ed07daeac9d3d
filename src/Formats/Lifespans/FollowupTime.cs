namespace LifeGrpc.Formats;

/// <summary>Puts the time that a life was followed in the unit of its age at entry.</summary>
internal sealed class FollowupTime(string entryHeader, string followupHeader)
{
    private static readonly Unit Year = new(Meaning.Years, "years", TimeScale.DaysInYear);

    private static readonly Unit[] Units =
    [
        new(Meaning.Hours, "hours", 1.0 / 24),
        new(Meaning.Day, "days", 1),
        new(Meaning.Week, "weeks", 7),
        new(Meaning.Month, "months", TimeScale.DaysInYear / 12),
        Year,
    ];

    private readonly Unit? _ofEntry = UnitOf(entryHeader);
    private readonly Unit? _ofFollowup = UnitOf(followupHeader);
    private readonly bool _entersAtAge = Vocabulary.Mentions(entryHeader, Meaning.Age);

    /// <summary>What was converted, in words; null if nothing was.</summary>
    public string? Conversion { get; private set; }

    /// <summary>Whether the entry was taken for years though it is neither a date nor called an age.</summary>
    public bool IsDoubtful { get; private set; }

    /// <summary>Whether a follow-up in another unit was added to an age in years.</summary>
    public bool IsInYears { get; private set; }

    /// <summary>The name of the unit that a header gives, such as "days".</summary>
    public static string? UnitIn(string header) => UnitOf(header)?.Name;

    public double InUnitOfEntry(double followup, bool isFromDates)
    {
        Unit to = isFromDates ? Year : _ofEntry ?? Year;
        Unit from = _ofFollowup ?? to;
        IsInYears = to == Year;
        bool converts = from != to;
        if (converts)
        {
            Conversion ??=
                $"{FileFault.Quote(followupHeader)} was converted from {from.Name} to {to.Name}, taken as the unit of the age from {FileFault.Quote(entryHeader)}.";
            IsDoubtful |= !isFromDates && _ofEntry is null && !_entersAtAge;
        }

        return converts ? followup * from.Days / to.Days : followup;
    }

    private static Unit? UnitOf(string header) => Array.Find(Units, unit => Vocabulary.Mentions(header, unit.Word));

    private sealed record Unit(Meaning Word, string Name, double Days);
}
