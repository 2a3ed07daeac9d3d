namespace LifeGrpc.Engine;

/// <summary>Applies a rule to a few known numbers, which may speak of e(a) from both sides.</summary>
internal sealed class KnownNumbersRules(KnownNumbers known, double from, Interval bounds)
{
    private readonly Partition? _onward = known.Onward(from);
    private readonly Partition? _before = known.Before(from);

    public RuleResult? Apply(QuadratureRule rule)
    {
        // A weight speaks of the bounds themselves, whatever made them.
        if (rule is WeightRule weight)
        {
            return weight.Within(bounds);
        }

        RuleResult? later = _onward is null ? null : rule.Apply(_onward);
        RuleResult? earlier = FromEarlierAge(rule);
        if (later is not { } first || earlier is not { } second)
        {
            return later ?? earlier;
        }

        // A rule's error grows with the width that it has to guess within.
        double laterVariance = Math.Pow(_onward!.Bounds.Width, 2);
        double earlierVariance = Math.Pow(_before!.Bounds.Width / _before.Survival[^1], 2);
        double share = (laterVariance / (laterVariance + earlierVariance)).OrNull() ?? 0;
        return new(
            double.Lerp(first.Expectancy, second.Expectancy, share),
            first.Notes | second.Notes,
            (1 - share) * first.Margin + share * second.Margin
        );
    }

    /// <summary>An earlier life expectancy, less the years that the rule puts on the way.</summary>
    private RuleResult? FromEarlierAge(QuadratureRule rule)
    {
        if (_before is null)
        {
            return null;
        }

        // The calibrated rule reads the years past the last age, so it gets the middle of their bounds.
        double middle = (bounds.Lower + bounds.Upper) / 2;
        var way = new Partition(_before.Curve, _before.Ages, middle);
        if (rule.Apply(way) is not { } result)
        {
            return null;
        }

        double lived = result.Expectancy - way.Tail;
        double surviving = way.Survival[^1];
        return new((known.Expectancy[way.From] - lived) / surviving, result.Notes, result.Margin / surviving);
    }
}
