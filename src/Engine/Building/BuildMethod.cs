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
    public IReadOnlyList<Assumption> Assumptions { get; }

    internal BuildMethod With(Assumption assumption) => new(Basis, InfantRule, Closing, [.. Assumptions, assumption]);
}

/// <summary>Something taken for granted in reading or building a table.</summary>
/// <param name="Reason">A stable name, such as <c>CLOSED_AT_LAST_HAZARD</c>.</param>
/// <param name="Message">The assumption in plain words.</param>
public sealed record Assumption(string Reason, string Message)
{
    internal Assumption(Reason reason, FormattableString message, long? line = null, Remedy? remedy = null)
        : this(reason.Name, FormattableString.Invariant(message))
    {
        IsMaterial = reason.IsMaterial;
        Line = line;
        Remedy = remedy;
    }

    /// <summary>An option that would replace the assumption, if there is one.</summary>
    public Remedy? Remedy { get; internal init; }

    /// <summary>Whether the table's life expectancy depends on it by more than a trace.</summary>
    public bool IsMaterial { get; internal init; }

    /// <summary>Whether it supplies the years lived in the last interval, and so matters more at older ages.</summary>
    internal bool IsClosing { get; init; }

    /// <summary>Whether it is what the table's maker nearly always meant, so that a note is enough.</summary>
    internal bool IsCustomary { get; init; }

    /// <summary>The line of the file that it is about, if there is one.</summary>
    internal long? Line { get; init; }

    internal bool Is(Reason reason) => Reason == reason.Name;

    internal static Assumption Of(Reason reason, FormattableString message) => new(reason, message);

    internal static Assumption OfClosing(Reason reason, FormattableString message) =>
        Of(reason, message) with
        {
            IsClosing = true,
        };
}
