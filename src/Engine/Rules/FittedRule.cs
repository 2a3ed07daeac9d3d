namespace LifeGrpc.Engine;

/// <summary>A weight for each interval between the rule's own ages.</summary>
internal sealed class FittedRule : QuadratureRule
{
    // Beyond any fitted weight, and low enough that sums keep their fractions.
    private const double MostWeight = 1e12;

    private readonly double[] _ages;

    public FittedRule(double[] ages, double[] weights)
    {
        if (
            ages.Length < 2
            || weights.Length != ages.Length - 1
            || !Array.TrueForAll(weights, weight => Math.Abs(weight) < MostWeight)
        )
        {
            throw new InputException(
                Reasons.InvalidRule,
                "A fitted rule needs two or more ages, and a weight for each interval between them."
            );
        }

        ColumnRules.RequireRising(ages);
        _ages = ages;
        Coefficients = new double[ages.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            Coefficients[i] += (ages[i + 1] - ages[i]) * (1 - weights[i]);
            Coefficients[i + 1] += (ages[i + 1] - ages[i]) * weights[i];
        }
    }

    /// <summary>The years by which survival at each age is multiplied, as in Fernandez's (24).</summary>
    public double[] Coefficients { get; }

    public override bool Spans(double fromAge, double toAge) => _ages[0] == fromAge && _ages[^1] == toAge;

    internal override RuleResult? Apply(Partition known)
    {
        if (!Spans(known.From, known.To))
        {
            return null;
        }

        // Least squares does not keep to condition (21), so cut to the bounds of the rule's own ages.
        RuleResult result = NodeRule.Sum(known, _ages, i => Coefficients[i]);
        return result with
        {
            Expectancy = new Partition(known.Curve, _ages, 0).Bounds.Clamp(result.Expectancy - known.Tail) + known.Tail,
        };
    }
}
