using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>The likeliest curve under one normal prior, by Gauss-Newton steps, with Laplace's approximation around it.</summary>
internal sealed class CurveFit(Gaussian prior)
{
    private const int MostSteps = 30;
    private const double LongestStep = 1.5;

    // A curve this much less likely than another, in logs, will not catch up.
    private const double Hopeless = 12;

    // A step that takes less than this off the misfit is the last.
    private const double LeastGain = 0.05;
    private const double LeastGainWhenNear = 4;

    private readonly int _size = prior.Mean.Length;
    private readonly double[] _factor = new double[prior.Precision.Length];

    /// <summary>Whether the start is so near that one step of a standard error or two lands well enough.</summary>
    public bool StartsNear { get; init; }

    public double[] Weights { get; } = new double[prior.Mean.Length];

    /// <summary>The squared distance from the prior's mean, plus the deviance of the measurements.</summary>
    public double Misfit { get; private set; }

    public double LogEvidence { get; private set; }

    public double Trust => prior.Trust;

    public CurveFit RunFromMean(Measurement[] measurements, Schedule schedule)
    {
        var likelihood = new Tangent(measurements, schedule, _size);
        return Run(likelihood.MoveTo(prior.Mean), likelihood);
    }

    /// <summary>Steps until the curve settles, or is sure to matter little beside one with the given evidence.</summary>
    /// <param name="start">The likelihood at the first curve, which several fits may share.</param>
    /// <param name="moving">The same likelihood, to be moved to each later curve.</param>
    /// <param name="rival">The evidence of the best fit so far.</param>
    public CurveFit Run(Tangent start, Tangent moving, double rival = double.NegativeInfinity)
    {
        start.Weights.CopyTo(Weights, 0);
        Span<double> step = stackalloc double[_size];
        for (int steps = 0; steps < MostSteps; steps++)
        {
            Tangent likelihood = steps == 0 ? start : moving.MoveTo(Weights);
            double misfit = AddPrior(step) + likelihood.Deviance;
            Cholesky.AddScaled(1, likelihood.Score, step);
            Cholesky.AddScaled(1, likelihood.Information, _factor);
            Cholesky.Factor(_factor, _size);
            Cholesky.Forward(_factor, _size, step);
            double gain = Cholesky.Dot(step, step);
            Cholesky.Backward(_factor, _size, step);
            double longest = Take(step);
            Misfit = Math.Max(0, misfit - gain);
            LogEvidence = prior.LogWeight - Misfit / 2 - HalfLogDeterminant();
            bool hasSettled = gain < (StartsNear ? LeastGainWhenNear : LeastGain);
            if (hasSettled || (longest < LongestStep && LogEvidence + gain / 4 < rival - Hopeless))
            {
                break;
            }
        }

        return this;
    }

    /// <summary>The variance of the log of e(x) at each age from one on, on the schedule of these weights.</summary>
    public void LogVariances(Schedule schedule, int from, Span<double> variances)
    {
        // The years lost from an age on are summed where the weights are independent, so no age needs a solution.
        Span<double> independent = stackalloc double[_size * _size];
        for (int i = Span(from, Ages, _size).First; i < _size; i++)
        {
            Span<double> ofWeight = independent.Slice(i * _size + i, _size - i);
            ofWeight[0] = 1;
            Cholesky.Forward(_factor.AsSpan(i * _size + i), _size, ofWeight);
        }

        Span<double> lost = stackalloc double[_size];
        for (int age = OpenAge; age >= from; age--)
        {
            int first = Span(age, Ages, _size).First;
            AddThrough(age, schedule.YearsLost(age), independent, lost);
            double years = schedule.YearsAbove(age);
            variances[age] = Cholesky.Dot(lost[first..], lost[first..]) / years / years;
        }
    }

    private double AddPrior(Span<double> score)
    {
        Span<double> offset = stackalloc double[_size];
        for (int i = 0; i < _size; i++)
        {
            offset[i] = prior.Mean[i] - Weights[i];
        }

        for (int i = 0; i < _size; i += 2)
        {
            int next = Math.Min(i + 1, _size - 1);
            (score[i], score[next]) = Cholesky.Dots(
                offset,
                prior.Precision.AsSpan(i * _size),
                prior.Precision.AsSpan(next * _size)
            );
        }

        prior.Precision.CopyTo(_factor, 0);
        return Cholesky.Dot(score, offset);
    }

    private double Take(ReadOnlySpan<double> step)
    {
        double longest = 0;
        foreach (double change in step)
        {
            longest = Math.Max(longest, Math.Abs(change));
        }

        double share = Math.Min(1, LongestStep / longest);
        for (int i = 0; i < _size; i++)
        {
            Weights[i] += step[i] * share;
        }

        return longest;
    }

    private double HalfLogDeterminant()
    {
        double product = 1;
        for (int i = 0; i < _size; i++)
        {
            product *= _factor[i * _size + i];
        }

        return Math.Log(product);
    }
}
