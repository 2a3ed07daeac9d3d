using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>The likeliest curve under one normal prior, by Gauss-Newton steps, with Laplace's approximation around it.</summary>
internal sealed class CurveFit(Gaussian prior, Measurement[] measurements, double[] start)
{
    private const int MostSteps = 30;
    private const double LongestStep = 1.5;

    // A curve this much less likely than another, in logs, will not catch up.
    private const double Hopeless = 12;

    private readonly int _size = start.Length;
    private readonly double[] _factor = new double[start.Length * start.Length];

    /// <summary>A step that takes less than this off the misfit is the last. By default it is one that is lost in chance.</summary>
    public double LeastGain { get; init; } = 0.05;

    public double[] Weights { get; } = [.. start];

    /// <summary>The squared distance from the prior's mean, plus the deviance of the measurements.</summary>
    public double Misfit { get; private set; }

    public double LogEvidence { get; private set; }

    public double Trust => prior.Trust;

    /// <summary>Steps until the curve settles, or is sure to matter little beside one with the given evidence.</summary>
    public CurveFit Run(Schedule schedule, double rival = double.NegativeInfinity)
    {
        Span<double> step = stackalloc double[_size];
        for (int steps = 0; steps < MostSteps; steps++)
        {
            Prepare(schedule);
            double misfit = AddPrior(step) + AddMeasurements(schedule, step);
            Cholesky.Factor(_factor, _size);
            Cholesky.Forward(_factor, _size, step);
            double gain = Cholesky.Dot(step, step);
            Cholesky.Backward(_factor, _size, step);
            double longest = Take(step);
            Misfit = Math.Max(0, misfit - gain);
            LogEvidence = prior.LogWeight - Misfit / 2 - HalfLogDeterminant();
            if (gain < LeastGain || (longest < LongestStep && LogEvidence + gain / 4 < rival - Hopeless))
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

    /// <summary>What a measurement adds to the log-likelihood's slope and curvature, and to the deviance.</summary>
    private static (double Score, double Information, double Deviance) Weigh(Measurement observed, double predicted)
    {
        if (observed.Exposure is not { } exposure)
        {
            double rounding = observed.Rounding / observed.Value;
            double precision = 1 / (observed.Roughness + rounding * rounding / 3);
            double error = Math.Log(observed.Value) - predicted;
            return (precision * error, precision, precision * error * error);
        }

        // However many deaths there are, they tell no more than the roughness allows.
        exposure /= 1 + observed.Roughness * observed.Value * exposure;
        double deaths = observed.Value * exposure;
        double expected = Math.Exp(predicted) * exposure;
        double deviance = 2 * (expected - deaths + (deaths > 0 ? deaths * Math.Log(deaths / expected) : 0));
        return (deaths - expected, Math.Max(expected, (expected + deaths) / 2), deviance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(double scale, ReadOnlySpan<double> values, Span<double> sums)
    {
        ReadOnlySpan<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(values);
        Span<Vector128<double>> pairSums = MemoryMarshal.Cast<double, Vector128<double>>(sums)[..pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            pairSums[i] += scale * pairs[i];
        }

        if (values.Length % 2 == 1)
        {
            sums[^1] += scale * values[^1];
        }
    }

    /// <summary>Works out as much of the schedule as the measurements read. Probabilities read only hazards.</summary>
    private void Prepare(Schedule schedule)
    {
        int endAge = 0;
        foreach (Measurement observed in measurements)
        {
            if (observed.Quantity != Quantity.Hazard)
            {
                schedule.Set(Weights);
                return;
            }

            endAge = Math.Max(endAge, observed.To);
        }

        schedule.SetHazards(Weights, endAge);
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

    private double AddMeasurements(Schedule schedule, Span<double> score)
    {
        int size = _size;
        Span<double> derivatives = stackalloc double[Ages];
        Span<double> gradient = stackalloc double[size];
        double total = 0;
        foreach (Measurement observed in measurements)
        {
            (double slope, double information, double deviance) = Weigh(
                observed,
                schedule.Predict(observed, derivatives)
            );
            total += deviance;
            (int first, int end) = Span(observed.From, observed.To, size);
            if (observed.To - observed.From == 1)
            {
                AddOfOneAge(Slopes(observed.From, derivatives[observed.From]), first, slope, information, score);
                continue;
            }

            gradient.Clear();
            AddEach(observed.From, observed.To, derivatives, gradient);
            for (int i = first; i < end; i++)
            {
                score[i] += slope * gradient[i];
                ReadOnlySpan<double> upToHere = gradient[first..(i + 1)];
                AddScaled(information * gradient[i], upToHere, _factor.AsSpan(i * size + first, upToHere.Length));
            }
        }

        return total;
    }

    /// <summary>A single age has only four weights, and a whole table has a hundred such ages.</summary>
    private void AddOfOneAge(
        (double A, double B, double C, double D) gradient,
        int first,
        double slope,
        double information,
        Span<double> score
    )
    {
        ReadOnlySpan<double> four = [gradient.A, gradient.B, gradient.C, gradient.D];
        for (int i = 0; i < four.Length; i++)
        {
            score[first + i] += slope * four[i];
            double scale = information * four[i];
            Span<double> row = _factor.AsSpan((first + i) * _size + first, i + 1);
            for (int k = 0; k < row.Length; k++)
            {
                row[k] += scale * four[k];
            }
        }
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
