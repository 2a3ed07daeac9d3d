namespace LifeGrpc;

/// <summary>How much an assumption matters to a result.</summary>
internal enum Gravity
{
    /// <summary>A note on the file. It stands in a row only where it supplies some of that row's result.</summary>
    Aside,

    /// <summary>A note that stands in every row.</summary>
    Note,

    Warning,

    /// <summary>The user can settle it, and it can move the answer. There is no result unless it is accepted.</summary>
    Blocking,
}

/// <summary>The stable name of a cause, and how much it usually matters.</summary>
internal sealed record Reason(string Name)
{
    /// <summary>Whether the input cannot be used.</summary>
    public bool Refuses { get; init; }

    /// <summary>For an assumption, unless it is weighed against its table.</summary>
    public Gravity Gravity { get; init; }
}

/// <summary>Every reason that a notice or a failed call can give. Callers match on the names, so none may change.</summary>
/// <remarks>
/// tools/generate writes docs/reasons.md from the other parts of this class. A plain comment heads a group, and each
/// reason's summary says what happened, and its remarks what to do.
/// </remarks>
internal static partial class Reasons
{
    // No initialiser: the parts of a class are initialised in no fixed order, so another may register first.
    private static Dictionary<string, Reason>? _byName;

    private static Dictionary<string, Reason> ByName => _byName ??= [];

    public static IEnumerable<Reason> All => ByName.Values;

    /// <summary>The reason behind a name that a public type carries as text.</summary>
    public static Reason Named(string name) => ByName[name];

    private static Reason Refusal(string name) => Register(new(name) { Refuses = true });

    private static Reason Blocking(string name) => Register(new(name) { Gravity = Gravity.Blocking });

    private static Reason Warning(string name) => Register(new(name) { Gravity = Gravity.Warning });

    private static Reason Note(string name) => Register(new(name) { Gravity = Gravity.Note });

    private static Reason Info(string name) => Register(new(name));

    private static Reason Register(Reason reason)
    {
        ByName.Add(reason.Name, reason);
        return reason;
    }
}
