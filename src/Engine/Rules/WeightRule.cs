namespace LifeGrpc.Engine;

/// <summary>Fernandez's (8).</summary>
internal sealed class WeightRule(double share) : QuadratureRule
{
    internal override RuleResult? Apply(Partition known) =>
        new RuleResult(known.Bounds.Upper - share * known.Bounds.Width);
}
