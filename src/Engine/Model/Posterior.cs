using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>The human curves that agree with what is known: a fit for each regime, weighed by its evidence.</summary>
internal sealed class Posterior
{
    private const double LeastShare = 0.002;

    // Counts without a year are most likely recent. If they are not, they outweigh this.
    private const double YearOfCounts = 2005;

    // Up to so many values are indicators; more are a table, which settles the curve's shape.
    private const int FewValues = 5;

    // The misfit of a human table is about chi-squared, so about 1 for each value, but for a long tail of wars and
    // epidemics. A rough table lies in that tail, and one unlike the reference beyond it.
    private const double RoughMisfit = 10;
    private const double RoughMisfitPerValue = 1.5;
    private const double UnlikeMisfit = 12;
    private const double UnlikeMisfitPerValue = 4;

    private readonly (CurveFit Fit, double Share)[] _fits;
    private readonly Sex _sex;

    private readonly int _firstAge;

    private Posterior(List<Gaussian> regimes, Measurement[] measurements, Sex sex, int firstAge)
    {
        _firstAge = firstAge;
        _sex = sex;
        bool counted = AreCounts(measurements);

        // A probability of zero has no log; it is met afterwards.
        Measurement[] telling = [.. measurements.Where(observed => observed.Value > 0 || observed.Exposure > 0)];
        var schedule = new Schedule(sex, firstAge);
        var start = new Tangent(telling, schedule, SizeFrom(firstAge));
        var moving = new Tangent(telling, schedule, SizeFrom(firstAge));
        List<CurveFit> fits = [];
        CurveFit? best = null;
        foreach (Gaussian normal in regimes)
        {
            // Where much is known, all regimes end near the same curve.
            double[] first = telling.Length > FewValues && best is not null ? best.Weights : normal.Mean;
            if (!first.SequenceEqual(start.Weights))
            {
                start.MoveTo(first);
            }

            var fit = new CurveFit(normal) { StartsNear = firstAge > 0 && best is not null };
            fit.Run(start, moving, best?.LogEvidence ?? double.NegativeInfinity);
            if (double.IsFinite(fit.LogEvidence))
            {
                fits.Add(fit);
                best = best?.LogEvidence >= fit.LogEvidence ? best : fit;
            }
        }

        if (best is null)
        {
            throw new InputException(Reasons.ContradictoryInput, "No human mortality comes near these numbers.");
        }

        fits.RemoveAll(fit => fit.LogEvidence - best.LogEvidence < Math.Log(LeastShare));
        double total = fits.Sum(fit => Math.Exp(fit.LogEvidence - best.LogEvidence));
        _fits = [.. fits.Select(fit => (fit, Math.Exp(fit.LogEvidence - best.LogEvidence) / total))];

        double misfit = fits.Min(fit => fit.Misfit);
        RestsOnIndicators = !counted && measurements.Length <= FewValues;
        IsUnlikeReference = misfit > UnlikeMisfit + UnlikeMisfitPerValue * telling.Length;
        IsRough = !counted && telling.Length > FewValues && misfit > RoughMisfit + RoughMisfitPerValue * telling.Length;
    }

    /// <summary>Whether many values lie further from a smooth curve than a large population's would.</summary>
    public bool IsRough { get; }

    public bool IsUnlikeReference { get; }

    public bool RestsOnIndicators { get; }

    /// <summary>
    /// Indicators may be any country's. Whoever has a table or counts has mostly a population like HMD's, whose curves
    /// are observed and not modelled, so the others are tried only if those do not fit.
    /// </summary>
    public static Posterior Of(MortalityPrior prior, Measurement[] measurements, Sex sex, double? year)
    {
        bool counted = AreCounts(measurements);
        year ??= counted ? YearOfCounts : null;
        bool areIndicators = !counted && measurements.Length <= FewValues;
        if (
            !areIndicators
            && new Posterior(prior.For(sex, year), measurements, sex, prior.FirstAge)
                is { IsUnlikeReference: false } usual
        )
        {
            return usual;
        }

        return new(prior.Worldwide(sex, year), measurements, sex, prior.FirstAge);
    }

    public Schedule Mean()
    {
        double[] weights = new double[SizeFrom(_firstAge)];
        double total = _fits.Sum(one => one.Share * one.Fit.Trust);
        foreach ((CurveFit fit, double share) in _fits)
        {
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] += share * fit.Trust / total * fit.Weights[i];
            }
        }

        var schedule = new Schedule(_sex, _firstAge);
        schedule.Set(weights);
        return schedule;
    }

    /// <summary>The variance of e(x) at each age from one on, within the regimes and between them.</summary>
    public double[] Variances(int from = 0)
    {
        Schedule mean = Mean();
        var schedule = new Schedule(_sex, from);
        double[] variances = new double[Ages];
        Span<double> ofLog = stackalloc double[Ages];
        foreach ((CurveFit fit, double share) in _fits)
        {
            schedule.Set(fit.Weights);
            fit.LogVariances(schedule, from, ofLog);
            for (int age = from; age < Ages; age++)
            {
                double expectancy = schedule.Expectancy(age);
                double apart = expectancy - mean.Expectancy(age);
                variances[age] += share * (ofLog[age] * expectancy * expectancy + apart * apart);
            }
        }

        return variances;
    }

    private static bool AreCounts(Measurement[] measurements) =>
        measurements.Any(observed => observed.Exposure is not null);
}
