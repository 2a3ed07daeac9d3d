namespace LifeGrpc.Server;

/// <summary>The rules of a request. A fitted rule differs from table to table.</summary>
internal sealed class RuleSet
{
    private readonly QuadratureRule?[] _fixed;
    private readonly (Wire.TableId Group, QuadratureRule Rule)[][] _fitted;

    public RuleSet(IReadOnlyList<Wire.Rule> rules, ServerLimits limits)
    {
        Failure.RequireWithin(rules.Count, limits.MaxRules, nameof(limits.MaxRules), "The number of rules");
        rules = rules.Count > 0 ? rules : [new() { Name = "trapezoid" }];
        foreach (Wire.Rule rule in rules)
        {
            Failure.RequireWithin(rule.Name.Length, 4096, "MaxNameLength", "A rule's name");
            int ages = rule.Nodes?.Ages.Count
                ?? rule.Fitted?.Fits.Select(fit => fit.Ages.Count).DefaultIfEmpty().Max()
                ?? 0;
            Failure.RequireWithin(ages, limits.MaxAges, nameof(limits.MaxAges), "The number of a rule's ages");
        }

        Names = [.. rules.Select(rule => rule.Name)];
        _fixed =
        [
            .. rules.Select(rule =>
                rule.Fitted is not null ? null
                : rule.Nodes is { } own ? QuadratureRule.Nodes(own.Ages, own.Weights)
                : QuadratureRule.Parse(rule.Name)
            ),
        ];
        _fitted =
        [
            .. rules.Select(rule =>
                rule.Fitted?.Fits.Select(fit => (fit.Group ?? new(), QuadratureRule.Fitted(fit.Ages, fit.Weights)))
                    .ToArray()
                ?? []
            ),
        ];
        FittedPairs =
        [
            .. rules.SelectMany(rule => rule.Fitted?.Fits ?? []).Select(fit => (fit.Ages[0], fit.Ages[^1])).Distinct(),
        ];
    }

    public string[] Names { get; }

    /// <summary>The ages a and b that the fitted rules were made for.</summary>
    public (double From, double To)[] FittedPairs { get; }

    /// <summary>Refuses a rule that could give no estimate at all.</summary>
    public void RequireUsable(IReadOnlyList<(double From, double To)> pairs)
    {
        for (int i = 0; i < Names.Length; i++)
        {
            QuadratureRule[] choices = _fixed[i] is { } only ? [only] : [.. _fitted[i].Select(fit => fit.Rule)];
            if (!pairs.Any(pair => choices.Any(rule => rule.Spans(pair.From, pair.To))))
            {
                throw Failure.Invalid(
                    "INVALID_RULE",
                    $"The rule {Names[i]} was made for other ages than {pairs[0].From} to {pairs[0].To}."
                );
            }
        }
    }

    public QuadratureRule?[] For(Wire.TableId? table, double from, double to) =>
        FittedPairs.Length == 0
            ? _fixed
            :
            [
                .. _fixed.Select(
                    (rule, i) => rule ?? Choose([.. _fitted[i].Where(fit => fit.Rule.Spans(from, to))], table)
                ),
            ];

    private static QuadratureRule? Choose((Wire.TableId Group, QuadratureRule Rule)[] fits, Wire.TableId? table) =>
        fits is [var only]
            ? only.Rule
            : fits.Where(fit =>
                    (fit.Group.Population.Length == 0 || fit.Group.Population == table?.Population)
                    && (fit.Group.Sex == Wire.Sex.Unspecified || fit.Group.Sex == table?.Sex)
                )
                .OrderByDescending(fit =>
                    (
                        fit.Group.Population.Length,
                        fit.Group.Kind == (table?.Kind ?? Wire.TableKind.Period),
                        fit.Group.Grid == (table?.Grid ?? "1x1")
                    )
                )
                .Select(fit => fit.Rule)
                .FirstOrDefault();
}
