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

    public Rule[] Read(ParseResult call) =>
        [
            .. (call.GetValue(Option) is [_, ..] given ? given : ["trapezoid"])
                .SelectMany(text => IsFile(text) || text.Contains('=') ? [text] : text.Split(','))
                .Distinct()
                .Select(text =>
                    !IsFile(text) ? new Rule { Name = text }
                    : File.Exists(text) ? RuleFile.Load(text)
                    : throw new UsageException($"There is no rule file at {text}.")
                ),
        ];

    private static bool IsFile(string text) =>
        text is not ("trapezoid" or "calibrated" or "exponential" or "simpson" or "stretched")
        && (File.Exists(text) || text.EndsWith(".json", StringComparison.OrdinalIgnoreCase));
}
