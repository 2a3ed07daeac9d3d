namespace LifeGrpc.Server;

/// <summary>The rules of a request. A fitted rule differs from table to table.</summary>
internal sealed class RuleSet
{
    private readonly QuadratureRule?[] _fixed;
    private readonly Dictionary<(double From, double To), GroupRule[]>[] _fitted;

    public RuleSet(IReadOnlyList<Wire.Rule> rules, ServerLimits limits)
    {
        Failure.RequireFieldWithin(
            "rules",
            rules.Count,
            limits.MaxRules,
            nameof(limits.MaxRules),
            "The number of rules"
        );
        if (!(rules.Count > 0))
        {
            rules = [new() { Name = "trapezoid" }];
        }

        foreach ((int i, Wire.Rule rule) in rules.Index())
        {
            Failure.RequireFieldWithin(FieldOf(i), rule.Name.Length, 4096, "MaxNameLength", "A rule's name");
            int ages = rule.Nodes?.Ages.Count
                ?? rule.Fitted?.Fits.Select(fit => fit.Ages.Count).DefaultIfEmpty().Max()
                ?? 0;
            Failure.RequireFieldWithin(
                FieldOf(i),
                ages,
                limits.MaxAges,
                nameof(limits.MaxAges),
                "The number of a rule's ages"
            );
        }

        Names = [.. rules.Select(rule => rule.Name)];
        _fixed = [.. rules.Select((rule, i) => Failure.InField(FieldOf(i), () => FixedRule(rule)))];
        _fitted = [.. rules.Select((rule, i) => Failure.InField(FieldOf(i), () => FittedRules(rule)))];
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
            bool isUsable = _fixed[i] is { } only
                ? pairs.Any(pair => only.Spans(pair.From, pair.To))
                : pairs.Any(_fitted[i].ContainsKey);
            if (!isUsable)
            {
                throw Failure.Invalid(
                    Reasons.InvalidRule,
                    FieldOf(i),
                    $"The rule {Names[i]} was made for other ages than {pairs[0].From} to {pairs[0].To}."
                );
            }
        }
    }

    public QuadratureRule?[] For(Wire.TableId? table, double from, double to)
    {
        if (FittedPairs.Length == 0)
        {
            return _fixed;
        }

        return [.. _fixed.Select((rule, i) => rule ?? Choose(_fitted[i].GetValueOrDefault((from, to), []), table))];
    }

    private static string FieldOf(int rule) => $"rules[{rule}]";

    private static QuadratureRule? FixedRule(Wire.Rule rule) =>
        rule switch
        {
            { Fitted: not null } => null,
            { Nodes: { } own } => QuadratureRule.Nodes(own.Ages, own.Weights),
            _ => QuadratureRule.Parse(rule.Name),
        };

    private static Dictionary<(double From, double To), GroupRule[]> FittedRules(Wire.Rule rule)
    {
        IEnumerable<Wire.FittedWeights> fits = rule.Fitted?.Fits ?? [];
        return fits.Select(fit =>
                (fit.Ages, Rule: new GroupRule(fit.Group ?? new(), QuadratureRule.Fitted(fit.Ages, fit.Weights)))
            )
            .GroupBy(fit => (fit.Ages[0], fit.Ages[^1]), fit => fit.Rule)
            .ToDictionary(pair => pair.Key, pair => pair.ToArray());
    }

    /// <summary>The only fit, or else the one most particular to the table.</summary>
    private static QuadratureRule? Choose(GroupRule[] fits, Wire.TableId? table)
    {
        if (fits is [var only])
        {
            return only.Rule;
        }

        Wire.TableKind kind = table?.Kind ?? Wire.TableKind.Period;
        string grid = table?.Grid ?? "1x1";
        return fits.Where(fit => Serves(fit.Group, table))
            .OrderByDescending(fit => (fit.Group.Population.Length, fit.Group.Kind == kind, fit.Group.Grid == grid))
            .Select(fit => fit.Rule)
            .FirstOrDefault();
    }

    private static bool Serves(Wire.TableId group, Wire.TableId? table) =>
        (group.Population.Length == 0 || group.Population == table?.Population)
        && (group.Sex == Wire.Sex.Unspecified || group.Sex == table?.Sex);

    private sealed record GroupRule(Wire.TableId Group, QuadratureRule Rule);
}
