namespace LifeGrpc.Engine;

/// <summary>
/// Sums of products of the share dead by each candidate age and the years lost between a and b.
/// They hold all that least squares needs for any subset of the ages, and add across tables.
/// </summary>
internal sealed class SurvivalMoments(double[] ages)
{
    // Variable j is the share dead by ages[j + 1]; the last variable is the years lost.
    private readonly int _size = ages.Length;
    private readonly double[] _sums = new double[ages.Length * ages.Length];

    public int Tables { get; private set; }

    public bool HasDeaths => Sum(_size - 2, _size - 2) > 0;

    public void Add(Partition known, double expectancy)
    {
        double[] values = new double[_size];
        for (int j = 1; j < _size; j++)
        {
            values[j - 1] = 1 - known.Survival[j];
        }

        values[^1] = known.To - known.From - (expectancy - known.Tail);
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                _sums[i * _size + j] += values[i] * values[j];
            }
        }

        Tables++;
    }

    public void Clear()
    {
        Array.Clear(_sums);
        Tables = 0;
    }

    public SurvivalMoments Without(SurvivalMoments part)
    {
        var rest = new SurvivalMoments(ages) { Tables = Tables - part.Tables };
        for (int i = 0; i < _sums.Length; i++)
        {
            rest._sums[i] = _sums[i] - part._sums[i];
        }

        return rest;
    }

    /// <summary>The weights for the best <paramref name="nodes"/> ages, or for all of them.</summary>
    public (double[] Ages, double[] Weights, double Xi) Solve(int? nodes)
    {
        int[] chosen = [.. nodes < _size ? Choose(nodes.Value - 2).Order() : Enumerable.Range(0, _size - 2), _size - 2];
        double[] known = [ages[0], .. chosen.Select(j => ages[j + 1])];

        // Each interval's width, and the upper bound's excess, as combinations of the variables.
        int count = chosen.Length;
        double[][] terms = [.. Enumerable.Range(0, count + 1).Select(_ => new double[_size])];
        terms[count][^1] = 1;
        for (int i = 0; i < count; i++)
        {
            double span = known[i + 1] - known[i];
            terms[i][chosen[i]] = span;
            if (i > 0)
            {
                terms[i][chosen[i - 1]] = terms[count][chosen[i - 1]] = -span;
            }
        }

        double[] width = [.. Enumerable.Range(0, _size).Select(j => terms[..count].Sum(term => term[j]))];
        double xi = Math.Clamp((Product(width, terms[count]) / Product(width, width)).OrNull() ?? 0.5, 0, 1);
        if (count == 1)
        {
            return (known, [xi], xi);
        }

        // Fitting departures from ξ* leaves an interval that the tables cannot tell about at ξ*.
        terms[count] = [.. terms[count].Select((term, j) => term - xi * width[j])];
        double[] normal = new double[(count + 1) * (count + 1)];
        for (int i = 0; i <= count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                normal[i * (count + 1) + j] = Product(terms[i], terms[j]);
            }
        }

        Cholesky.Factor(normal, count + 1);
        return (known, [.. Cholesky.Regress(normal, count + 1).Select(departure => xi + departure)], xi);
    }

    private double Sum(int i, int j) => _sums[Math.Max(i, j) * _size + Math.Min(i, j)];

    private double Product(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j < _size && left[i] != 0; j++)
            {
                sum += left[i] * right[j] * Sum(i, j);
            }
        }

        return sum;
    }

    /// <summary>
    /// Tries every set of one or two inner ages; larger sets grow from the best pair by adding and exchanging.
    /// </summary>
    private int[] Choose(int count)
    {
        IEnumerable<int> inner = Enumerable.Range(0, _size - 2);
        int[] WithBest(int[] others) => inner.Except(others).Select(j => (int[])[.. others, j]).MinBy(Residual)!;
        int[] chosen = count switch
        {
            0 => [],
            1 => WithBest([]),
            _ => inner.Select(j => WithBest([j])).MinBy(Residual)!,
        };
        while (chosen.Length < count)
        {
            chosen = WithBest(chosen);
            int unchanged = 0;
            while (unchanged < chosen.Length)
            {
                int[] exchanged = WithBest(chosen[1..]);
                if (Residual(exchanged) < Residual(chosen) * (1 - Tolerances.Negligible))
                {
                    chosen = exchanged;
                    unchanged = 0;
                }
                else
                {
                    // Rotating brings the next age up for exchange.
                    chosen = [.. chosen[1..], chosen[0]];
                    unchanged++;
                }
            }
        }

        return chosen;
    }

    private double Residual(int[] inner)
    {
        Span<int> variables = [.. inner, _size - 2, _size - 1];

        // One order for one set, so that rounding cannot send the exchanges round in a circle.
        variables.Sort();
        int size = variables.Length;
        Span<double> normal = stackalloc double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                normal[i * size + j] = Sum(variables[i], variables[j]);
            }
        }

        Cholesky.Factor(normal, size);
        return normal[^1];
    }
}
