namespace LifeGrpc.Engine;

/// <summary>How a table came about.</summary>
public sealed record BuildMethod
{
    internal BuildMethod(Basis basis, InfantRule infantRule, Closing closing, IReadOnlyList<Assumption> assumptions) =>
        (Basis, InfantRule, Closing, Assumptions) = (basis, infantRule, closing, assumptions);

    /// <summary>What the table rests on.</summary>
    public Basis Basis { get; }

    /// <summary>The infant rule used, if the table was built.</summary>
    public InfantRule InfantRule { get; }

    /// <summary>The closing used, if one was needed.</summary>
    public Closing Closing { get; }

    /// <summary>Whatever had to be assumed, for the user to see.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; }
}

/// <summary>Something taken for granted in building a table.</summary>
/// <param name="Reason">A stable name, such as <c>CLOSED_AT_LAST_HAZARD</c>.</param>
/// <param name="Message">The assumption in plain words.</param>
public sealed record Assumption(string Reason, string Message)
{
    internal static Assumption Of(string reason, FormattableString message) =>
        new(reason, FormattableString.Invariant(message));
}
