namespace LifeGrpc.Engine;

/// <summary>The numbers given cannot be used. The message names the cause and the place.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates a refusal.</summary>
    public InputException(string reason, string message, int? row = null)
        : base(message)
    {
        Reason = reason;
        Row = row;
    }

    internal InputException(Reason reason, string message, int? row = null)
        : this(reason.Name, message, row) { }

    /// <summary>A stable name for the cause, such as <c>SURVIVORS_RISE</c>.</summary>
    public string Reason { get; }

    /// <summary>The index of the table row at fault, if one is.</summary>
    public int? Row { get; }

    /// <summary>Options that would settle the matter; any one will do.</summary>
    public IReadOnlyList<Remedy> Remedies { get; internal init; } = [];

    /// <summary>The option at fault, by its path in the contract, where only the thrower can tell which it is.</summary>
    internal string? Field { get; init; }

    /// <summary>The line of the file at fault, where that is no row of the table.</summary>
    internal long? Line { get; init; }

    internal static InputException Of(Reason reason, FormattableString message, int? row = null) =>
        new(reason, FormattableString.Invariant(message), row);

    internal InputException In(string field) => new(Reason, Message, Row) { Remedies = Remedies, Field = field };
}
