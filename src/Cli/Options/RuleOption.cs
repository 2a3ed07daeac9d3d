namespace LifeGrpc.Cli;

internal sealed class RuleOption
{
    public Option<string[]> Option { get; } =
        Arg.Many(
            "--rule",
            "RULE",
            "How to estimate; repeat for several. trapezoid (the default), calibrated, exponential, simpson, lobatto:N, weight:T, power:N, stretched, "
                + "nodes:AGE=WEIGHT/AGE=WEIGHT/..., or a file saved by 'fit'."
        );

    public Rule[] Read(ParseResult call)
    {
        string[] given = call.GetValue(Option) is [_, ..] typed ? typed : ["trapezoid"];
        return [.. given.SelectMany(Split).Distinct().Select(RuleOf)];
    }

    /// <summary>Commas part rules, except within a path or a list of nodes.</summary>
    private static string[] Split(string text) => IsFile(text) || text.Contains('=') ? [text] : text.Split(',');

    private static Rule RuleOf(string text)
    {
        if (!IsFile(text))
        {
            return new() { Name = text };
        }

        if (!File.Exists(text))
        {
            throw new UsageException($"There is no rule file at {text}.");
        }

        return RuleFile.Load(text);
    }

    private static bool IsFile(string text) =>
        text is not ("trapezoid" or "calibrated" or "exponential" or "simpson" or "stretched")
        && (File.Exists(text) || text.EndsWith(".json", StringComparison.OrdinalIgnoreCase));
}
