namespace LifeGrpc.Engine;

internal sealed class ExponentialRule : QuadratureRule
{
    // Ends within this share of each other have the same mean either way, to a double's precision.
    private const double NearlyEqual = 1e-7;

    internal override RuleResult? Apply(Partition known)
    {
        double lived = 0;
        for (int i = 1; i < known.Ages.Length; i++)
        {
            // The logarithmic mean of the two ends, which loses its digits as they meet.
            double start = known.Survival[i - 1];
            double end = known.Survival[i];
            double mean =
                start - end <= NearlyEqual * start ? (start + end) / 2 : (start - end) / Math.Log(start / end);
            lived += (known.Ages[i] - known.Ages[i - 1]) * mean;
        }

        return new RuleResult(lived + known.Tail);
    }
}
