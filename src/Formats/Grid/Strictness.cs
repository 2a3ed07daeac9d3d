namespace LifeGrpc.Formats;

/// <summary>For a read that may make no guess: rejects what would have been guessed, with the option that settles it.</summary>
internal static class Strictness
{
    // Each of these is a guess even where it is safe enough to be a note.
    private static readonly Reason[] Guesses =
    [
        Reasons.MidpointsAssumed,
        Reasons.AgeBoundsAssumed,
        Reasons.AgeWasDate,
        Reasons.CurtateExpectancy,
        Reasons.NumberStyleAssumed,
        Reasons.SexCodesAssumed,
        Reasons.MeasureAssumed,
        Reasons.ExposureAssumed,
        Reasons.ColumnDamaged,
    ];

    /// <summary>A fault unless the user or its own symbol names each column of a table.</summary>
    public static FileFault? OfRoles(TablePlan table, Frame frame, ColumnMapping mapping)
    {
        List<string> guessed = [.. table.Members.Where(member => !IsStated(member)).Select(MappingOf)];
        string ageHeader = frame.AgeHeader;
        bool isAgeStated = frame.AgeColumn < 0 || mapping.Names("age") || ageHeader.ToLowerInvariant() is "age" or "x";
        if (!isAgeStated)
        {
            guessed.Insert(0, $"age=#{frame.AgeColumn + 1}");
        }

        return guessed.Count == 0 ? null : Refusal(string.Join(',', guessed), frame.Line);
    }

    /// <summary>The fault of a table whose columns would be read by a mapping that nobody gave.</summary>
    public static FileFault Refusal(string mapping, long line) =>
        new(
            Reasons.GuessRefused,
            "Some columns are not named, or headed by their own symbol, and no guess is allowed.",
            line
        )
        {
            Remedies = [Remedy.Columns(mapping)],
        };

    /// <summary>The reading, or its rejection if it rests on a guess.</summary>
    public static Reading Apply(Reading reading) =>
        reading is Observation observed && observed.Assumed.FirstOrDefault(IsGuess) is { } guess
            ? Refused(observed, guess)
            : reading;

    public static Notice Refused(Observation observed, Assumption guess)
    {
        Place place = observed.Place with { Line = guess.Line ?? observed.Place.Line };
        return new(
            Reasons.GuessRefused,
            $"No guess is allowed, and this would be one: {guess.Message}",
            place,
            observed.Id
        )
        {
            Remedies = guess.Remedy is null ? [] : [guess.Remedy],
        };
    }

    private static bool IsGuess(Assumption assumption) =>
        Guesses.Any(assumption.Is) || (assumption.Is(Reasons.ScaleAssumed) && assumption.IsMaterial);

    private static bool IsStated(Candidate member)
    {
        Measure role = member.Role!.Value;
        bool hasOwnSymbol = member.Symbol is not null && member.Hint == role;
        bool hasOwnName = member.Series.Name.Equals(role.Symbol(), StringComparison.OrdinalIgnoreCase);
        bool isScaleStated = !role.HasScale() || (member.Scale ?? 1) == member.StatedScale;
        return (member.Grounds == Grounds.Mapping || hasOwnSymbol || hasOwnName) && isScaleStated;
    }

    private static string MappingOf(Candidate member)
    {
        Measure role = member.Role!.Value;
        return member.RemedyFor(new(role, role.HasScale() ? member.Scale ?? 1 : 1, null, null)).Value;
    }
}
