namespace LifeGrpc.Formats;

/// <summary>The rejections of a read that may make no guess, each with the option that settles it.</summary>
internal static class Strictness
{
    private const string Unstated =
        "Some columns are not named, or headed by their own symbol, and no guess is allowed.";
    private const string Guessed = "No guess is allowed, and this would be one: ";

    // These come from how cells are written, and are guesses even where they are safe enough to be notes.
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

    /// <summary>The fault of a table whose columns would be read by a mapping that nobody gave.</summary>
    public static FileFault Refusal(IEnumerable<string> mappings, long line) =>
        new(Reasons.GuessRefused, Unstated, line, Remedy.Columns(string.Join(',', mappings)));

    public static FileFault Refusal(Assumption guess) =>
        new(Reasons.GuessRefused, Guessed + guess.Message, guess.Line, guess.Remedies);

    /// <summary>A fault unless the user or their own name gives the ages.</summary>
    public static FileFault? OfAges(Frame frame, ColumnMapping mapping)
    {
        bool isStated =
            frame.AgeColumn < 0 || mapping.Names("age") || frame.AgeHeader.ToLowerInvariant() is "age" or "x";
        return isStated ? null : Refusal([$"age=#{frame.AgeColumn + 1}"], frame.Line);
    }

    /// <summary>The reading, or its rejection if it rests on a guess.</summary>
    public static Reading Apply(Reading reading) =>
        reading is Observation observed && observed.Assumed.FirstOrDefault(IsGuess) is { } guess
            ? Refused(observed, guess)
            : reading;

    public static Notice Refused(Observation observed, Assumption guess) =>
        new(Refusal(guess), observed.Place.At(guess.Line ?? observed.Place.Line), observed.Id);

    private static bool IsGuess(Assumption assumption) =>
        Guesses.Any(assumption.Is) || (assumption.Is(Reasons.ScaleAssumed) && assumption.IsMaterial);
}
