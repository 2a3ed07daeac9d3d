namespace LifeGrpc.Engine;

/// <summary>Fernandez's (8).</summary>
internal sealed class WeightRule(double share) : QuadratureRule
{
    public RuleResult Within(Interval bounds) => new(bounds.Upper - share * bounds.Width);

    internal override RuleResult? Apply(Partition known) => Within(known.Bounds);
}
