namespace LifeGrpc.Engine;

/// <summary>An option that would settle a doubt or a refusal.</summary>
/// <param name="Option">The option's name in the gRPC contract, such as <c>columns</c>.</param>
/// <param name="Value">What to set it to; empty for a switch. Capitals stand for what only the caller knows.</param>
public sealed record Remedy(string Option, string Value)
{
    internal static Remedy Of(string option, FormattableString value) =>
        new(option, FormattableString.Invariant(value));

    internal static Remedy Columns(string mapping) => new("columns", mapping);
}
