namespace LifeGrpc.Engine;

/// <summary>
/// What rounded probabilities of dying say of survival between any two ages. Each limits a difference of the cumulative
/// hazard, so the tightest limit on any other difference is a shortest path.
/// </summary>
internal sealed class HazardRanges
{
    private const double Tolerance = 1e-7;

    // The ages at which a probability starts or ends.
    private readonly int[] _ages;

    // The most by which the cumulative hazard at a second of them can exceed that at a first.
    private readonly double[][] _most;

    public HazardRanges(Measurement[] probabilities)
    {
        _ages = [.. probabilities.SelectMany(observed => new[] { observed.From, observed.To }).Distinct().Order()];
        _most = new double[_ages.Length][];
        for (int first = 0; first < _ages.Length; first++)
        {
            _most[first] = new double[_ages.Length];
            _most[first].AsSpan(first + 1).Fill(double.PositiveInfinity);
        }

        Contradicted = Array.Find(probabilities, observed => !TryAdd(observed));
    }

    /// <summary>The first probability that those before it rule out, if any.</summary>
    public Measurement? Contradicted { get; }

    /// <summary>Survival is at least that over the known ages around a span, and at most that over those within.</summary>
    public Interval Survival(int from, int to)
    {
        (int beforeFrom, int afterFrom) = Neighbours(from);
        (int beforeTo, int afterTo) = Neighbours(to);
        bool isSurrounded = beforeFrom >= 0 && afterTo < _ages.Length;
        double least = isSurrounded ? Math.Exp(-_most[beforeFrom][afterTo]) : 0;
        double most = afterFrom < beforeTo ? Math.Exp(_most[beforeTo][afterFrom]) : 1;
        return new(least, most);
    }

    private (int Before, int After) Neighbours(int age)
    {
        int found = Array.BinarySearch(_ages, age);
        return found >= 0 ? (found, found) : (~found - 1, ~found);
    }

    private bool TryAdd(Measurement observed)
    {
        int from = Array.BinarySearch(_ages, observed.From);
        int to = Array.BinarySearch(_ages, observed.To);

        // A hazard's rounding is the share by which its survival may be off.
        double least = observed.Value - Math.Log(1 + observed.Rounding);
        double most = observed.Value - Math.Log(Math.Max(0, 1 - observed.Rounding));
        var allowed = new Interval(-_most[to][from], _most[from][to]);
        if (least > allowed.Upper + Tolerance || most < allowed.Lower - Tolerance)
        {
            return false;
        }

        Limit(from, to, allowed.Clamp(most));
        Limit(to, from, -allowed.Clamp(least));
        return true;
    }

    private void Limit(int from, int to, double most)
    {
        double[] onward = [.. _most[to]];
        foreach (double[] row in _most)
        {
            double reached = row[from] + most;
            for (int last = 0; last < row.Length; last++)
            {
                row[last] = Math.Min(row[last], reached + onward[last]);
            }
        }
    }
}
