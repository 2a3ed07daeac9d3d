namespace LifeGrpc.Engine;

/// <summary>How a table came about.</summary>
public sealed record BuildMethod
{
    internal BuildMethod(Basis basis, InfantRule infantRule, Closing closing, IReadOnlyList<Assumption> assumptions)
    {
        Basis = basis;
        InfantRule = infantRule;
        Closing = closing;
        Assumptions = assumptions;
    }

    /// <summary>What the table rests on.</summary>
    public Basis Basis { get; }

    /// <summary>The infant rule used, if the table was built.</summary>
    public InfantRule InfantRule { get; }

    /// <summary>The closing used, if one was needed.</summary>
    public Closing Closing { get; }

    /// <summary>Whatever had to be assumed, for the user to see.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; private init; }

    /// <summary>The model's variance of life expectancy at the last age, where the model gave it.</summary>
    internal double? ClosingVariance { get; init; }

    /// <summary>The standard error of the stated ages, where they heap.</summary>
    internal double AgeError { get; init; }

    /// <summary>Survival past the last age, where a law gave it.</summary>
    internal LawTail? Tail { get; init; }

    /// <summary>For lifespans closed by a law, the standard error of life expectancy at the last age.</summary>
    internal double? ClosingError { get; init; }

    /// <summary>Where the data end, if some outlive them and nothing closes the table.</summary>
    internal Horizon? Horizon { get; init; }

    internal BuildMethod With(Assumption assumption) => Assuming([.. Assumptions, assumption]);

    internal BuildMethod Assuming(IReadOnlyList<Assumption> assumptions) => this with { Assumptions = assumptions };
}

/// <summary>Something taken for granted in reading or building a table.</summary>
/// <param name="Reason">A stable name, such as <c>CLOSED_AT_LAST_HAZARD</c>.</param>
/// <param name="Message">The assumption in plain words.</param>
public sealed record Assumption(string Reason, string Message)
{
    internal Assumption(Reason reason, FormattableString message, long? line = null, Remedy? remedy = null)
        : this(reason.Name, FormattableString.Invariant(message))
    {
        Gravity = reason.Gravity;
        Line = line;
        Remedy = remedy;
    }

    /// <summary>An option that would replace the assumption, if there is one.</summary>
    public Remedy? Remedy { get; internal init; }

    /// <summary>Whether it can move the table's life expectancy enough to be a warning.</summary>
    public bool IsMaterial => Gravity >= Gravity.Warning;

    internal Gravity Gravity { get; init; }

    /// <summary>Another option that would replace it.</summary>
    internal Remedy? Alternative { get; init; }

    internal Remedy[] Remedies => [.. new[] { Remedy, Alternative }.OfType<Remedy>()];

    /// <summary>Whether it supplies the years lived in the last interval, and so matters more at older ages.</summary>
    internal bool IsClosing { get; init; }

    /// <summary>The first and last table ages that it touches, if it is not about them all.</summary>
    internal Interval? Ages { get; init; }

    /// <summary>Whether it is what the table's maker nearly always meant, so that a note is enough.</summary>
    internal bool IsCustomary { get; init; }

    /// <summary>The line of the file that it is about, if there is one.</summary>
    internal long? Line { get; init; }

    internal bool Is(Reason reason) => Reason == reason.Name;

    internal static Assumption Of(Reason reason, FormattableString message) => new(reason, message);

    /// <summary>About the interval that starts at an age. It is a note until it is weighed.</summary>
    internal static Assumption AtAge(double age, Reason reason, FormattableString message) =>
        Of(reason, message) with
        {
            Ages = new Interval(age, age),
            Gravity = Gravity.Aside,
        };

    /// <summary>About all of life from an age on. It is a note until it is weighed.</summary>
    internal static Assumption FromAge(double age, Reason reason, FormattableString message) =>
        Of(reason, message) with
        {
            Ages = new Interval(age, double.PositiveInfinity),
            Gravity = Gravity.Aside,
        };

    internal static Assumption OfClosing(Reason reason, FormattableString message) =>
        Of(reason, message) with
        {
            IsClosing = true,
        };
}
