namespace LifeGrpc.Engine;

/// <summary>
/// The reference moments for one set of known ages. The variables, all per newborn, are the width of each interval,
/// the years lived past b, survival at a, and last the upper bound's excess over the true years lived.
/// </summary>
internal sealed class ProjectedMoments
{
    // A stratum's tables are taken to follow Student's t; its heavy tails and the root below blend neighbouring strata.
    private const double DegreesOfFreedom = 5;
    private const double Blur = 2;
    private const double LeastSpread = 0.02;

    // Keeps the solution steady when the known ages are so many that the variables nearly repeat each other.
    private const double Ridge = 1e-6;

    // Keeps a stratum whose bounds have no width from a division by zero.
    private const double LeastScale = 1e-18;

    private readonly int _size;
    private readonly Projection[] _strata;

    public ProjectedMoments(ReferenceMoments reference, double[] ages)
    {
        int intervals = ages.Length - 1;
        _size = intervals + 3;
        double[][] terms = [.. Enumerable.Range(0, _size).Select(_ => new double[ReferenceMoments.Size + 1])];
        for (int i = 0; i < intervals; i++)
        {
            AddSurvival(terms[i], ages[i], ages[i + 1] - ages[i]);
            AddSurvival(terms[i], ages[i + 1], ages[i] - ages[i + 1]);
            AddSurvival(terms[^1], ages[i], ages[i + 1] - ages[i]);
        }

        AddYearsAbove(terms[intervals], ages[^1], 1);
        AddSurvival(terms[intervals + 1], ages[0], 1);
        AddYearsAbove(terms[^1], ages[0], -1);
        AddYearsAbove(terms[^1], ages[^1], 1);
        _strata = [.. reference.Strata.Select(stratum => Project(stratum, terms))];
    }

    /// <summary>Regresses the excess on the other variables, in the strata that those resemble.</summary>
    /// <returns>The excess, its standard deviation, and the squared distance to the nearest stratum for each
    /// variable.</returns>
    public (double Excess, double Deviation, double Distance) Predict(double[] observed)
    {
        int features = _size - 2;
        double[] scores = new double[_strata.Length];
        double[] offset = new double[features];
        double nearest = double.MaxValue;
        foreach ((int k, Projection stratum) in _strata.Index())
        {
            for (int i = 0; i < features; i++)
            {
                offset[i] = observed[i] - stratum.Mean[i];
            }

            Cholesky.Forward(stratum.Spread, features, offset);
            double distance = offset.Sum(value => value * value);
            scores[k] =
                (stratum.LogPrior - (DegreesOfFreedom + features) / 2 * Math.Log(1 + distance / DegreesOfFreedom))
                / Blur;
            nearest = Math.Min(nearest, distance);
        }

        double[] blend = new double[_size * _size];
        double top = scores.Max();
        double total = scores.Sum(score => Math.Exp(score - top));
        foreach ((int k, Projection stratum) in _strata.Index())
        {
            double share = Math.Exp(scores[k] - top) / total;
            for (int i = 0; i < blend.Length; i++)
            {
                blend[i] += share * stratum.Products[i];
            }
        }

        Cholesky.Factor(blend, _size);
        double excess = Cholesky.Regress(blend, _size).Zip(observed, (term, value) => term * value).Sum();
        return (excess, blend[^1] * observed[..(features - 1)].Sum(), nearest / features);
    }

    // A term is a linear function of the stored values, with its constant last.
    private static void AddSurvival(double[] term, double age, double factor)
    {
        double[] knots = ReferenceMoments.Knots;
        term[^1] += factor;
        for (int j = 0; j + 1 < knots.Length; j++)
        {
            term[j] -= factor * Math.Clamp((age - knots[j]) / (knots[j + 1] - knots[j]), 0, 1);
        }
    }

    private static void AddYearsAbove(double[] term, double age, double factor)
    {
        double[] knots = ReferenceMoments.Knots;
        term[^2] += factor;
        for (int j = 0; j + 1 < knots.Length; j++)
        {
            double start = Math.Max(age, knots[j]);
            double span = knots[j + 1] - start;
            if (span > 0)
            {
                AddSurvival(term, start + span / 2, factor * span);
            }
        }
    }

    private Projection Project(MortalityLevel stratum, double[][] terms)
    {
        int features = _size - 2;
        int stored = ReferenceMoments.Size;
        double[] mean =
        [
            .. terms.Select(term => term[^1] + stratum.Mean.Zip(term, (value, factor) => value * factor).Sum()),
        ];
        double[] products = new double[_size * _size];
        double[] spread = new double[features * features];
        for (int i = 0; i < _size; i++)
        {
            double[] row = new double[stored];
            for (int p = 0, cell = 0; p < stored; p++)
            {
                for (int q = 0; q <= p; q++, cell++)
                {
                    row[p] += stratum.Covariance[cell] * terms[i][q];
                    row[q] += p == q ? 0 : stratum.Covariance[cell] * terms[i][p];
                }
            }

            for (int j = 0; j <= i; j++)
            {
                double covariance = row.Zip(terms[j], (value, factor) => value * factor).Sum();
                products[i * _size + j] = covariance * (i == j ? 1 + Ridge : 1) + mean[i] * mean[j];
                if (i < features)
                {
                    spread[i * features + j] =
                        covariance + (i == j ? Math.Pow(LeastSpread * mean[i], 2) + Tolerances.Arithmetic : 0);
                }
            }
        }

        // Scaling by the width lets strata of high and low mortality weigh alike in a blend.
        double scale = LeastScale;
        for (int i = 0; i < features - 1; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                scale += (i == j ? 1 : 2) * products[i * _size + j];
            }
        }

        Cholesky.Factor(spread, features);
        double logPrior =
            Math.Log(stratum.Tables)
            - Enumerable
                .Range(0, features)
                .Sum(i => Math.Log(Math.Max(Tolerances.Accumulated, spread[i * features + i])));
        return new(mean, spread, logPrior, [.. products.Select(product => product / scale)]);
    }

    private sealed record Projection(double[] Mean, double[] Spread, double LogPrior, double[] Products);
}
