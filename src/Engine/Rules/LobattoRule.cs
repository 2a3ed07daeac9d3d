namespace LifeGrpc.Engine;

internal sealed class LobattoRule : QuadratureRule
{
    // Each of Newton's steps doubles the digits, so these are ample.
    private const int Rounds = 12;

    public LobattoRule(int count)
    {
        Places = new double[count];
        Shares = new double[count];
        for (int i = 0; i < count; i++)
        {
            // Newton's method on (1 − x²)·P′(x), from the Chebyshev points.
            double x = -Math.Cos(Math.PI * i / (count - 1));
            double legendre = 1;
            for (int round = 0; round < Rounds; round++)
            {
                double before = 1;
                legendre = x;
                for (int degree = 2; degree < count; degree++)
                {
                    // Bonnet's recursion.
                    double next = ((2 * degree - 1) * x * legendre - (degree - 1) * before) / degree;
                    before = legendre;
                    legendre = next;
                }

                x -= (x * legendre - before) / (count * legendre);
            }

            Places[i] = (x + 1) / 2;
            Shares[i] = 1 / (count * (count - 1) * legendre * legendre);
        }
    }

    /// <summary>The nodes on [0, 1].</summary>
    public double[] Places { get; }

    /// <summary>Their weights, which sum to 1.</summary>
    public double[] Shares { get; }

    internal override RuleResult? Apply(Partition known)
    {
        double span = known.To - known.From;
        double[] ages = Array.ConvertAll(Places, place => Math.Min(known.To, known.From + span * place));
        return NodeRule.Sum(known, ages, i => span * Shares[i]);
    }
}
