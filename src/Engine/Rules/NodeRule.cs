namespace LifeGrpc.Engine;

/// <summary>Fernandez's (20), held to his condition (21).</summary>
internal sealed class NodeRule : QuadratureRule
{
    private readonly double[] _ages;
    private readonly double[] _weights;

    public NodeRule(double[] ages, double[] weights)
    {
        if (ages.Length < 2 || ages.Length != weights.Length)
        {
            throw new InputException(Reasons.InvalidRule, "A rule needs two or more ages, and a weight for each.");
        }

        ColumnRules.RequireRising(ages);
        if (Array.FindIndex(weights, weight => !(weight >= 0)) is >= 0 and var bad)
        {
            throw InputException.Of(
                Reasons.InvalidRule,
                $"The weight at age {ages[bad]} is {weights[bad]}; a negative weight can leave the bounds."
            );
        }

        // Thirds typed to seven digits must pass.
        double span = ages[^1] - ages[0];
        if (!(Math.Abs(weights.Sum() - span) <= Tolerances.Negligible * span))
        {
            throw InputException.Of(
                Reasons.InvalidRule,
                $"The weights sum to {weights.Sum()}, but must sum to {span}, the years from {ages[0]} to {ages[^1]}."
            );
        }

        _ages = ages;
        _weights = weights;
    }

    public static RuleResult Sum(Partition known, double[] ages, Func<int, double> weight)
    {
        double lived = 0;
        for (int i = 0; i < ages.Length; i++)
        {
            lived += weight(i) * known.Curve.At(ages[i]);
        }

        bool exact = Array.TrueForAll(ages[1..^1], known.Curve.Has);
        return new(
            lived / known.Curve.At(known.From) + known.Tail,
            exact ? EstimateNotes.None : EstimateNotes.RuleNodesInterpolated
        );
    }

    public override bool Spans(double fromAge, double toAge) => _ages[0] == fromAge && _ages[^1] == toAge;

    internal override RuleResult? Apply(Partition known) =>
        Spans(known.From, known.To) ? Sum(known, _ages, i => _weights[i]) : null;
}
