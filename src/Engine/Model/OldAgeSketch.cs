using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>
/// Tells roughly what the model would find for the old, in a small part of its time. It fits the old ages alone, under
/// one normal prior that spans all of HMD's regimes.
/// </summary>
internal static class OldAgeSketch
{
    private const int FirstAge = 60;

    // The whole model knows more than the sketch, and so lies well within the sketch's own error.
    private const double StandardErrors = 3;

    // Counts that one smooth curve meets worse than this, on the scale of chi-squared, are left to the whole model.
    private const double MostMisfit = 12;
    private const double MostMisfitPerValue = 2;

    // What is left after a step of two standard errors is a small part of one.
    private const double LeastGain = 4;

    private static readonly int Weights = SizeFrom(FirstAge);
    private static readonly Lazy<Gaussian>[] Priors = Array.ConvertAll(MortalityPrior.Sexes, sex => new Lazy<Gaussian>(
        () =>
            Spanning(MortalityPrior.Human.Hmd[MortalityPrior.IndexOf(sex)])
    ));

    // Only infants' years depend on the sex, so one serves every table of a thread.
    [ThreadStatic]
    private static Schedule? _schedule;

    /// <summary>Where the model's life expectancy of an open group lies; null if the sketch cannot tell.</summary>
    /// <param name="counted">Counted rates, of which the last is the open group's.</param>
    /// <param name="sex">Theirs.</param>
    public static Interval? Expectancy(Measurement[] counted, Sex sex)
    {
        if (counted is not [.., { IsOpen: true, Growth.From: >= FirstAge } open])
        {
            return null;
        }

        // A break among the younger ages bends the whole model's curve, even at the oldest.
        if (MortalityBreaks.AreIn(counted, FirstAge, sex))
        {
            return null;
        }

        Measurement[] old = counted[Array.FindIndex(counted, group => group.From >= FirstAge)..];
        Gaussian prior = Priors[MortalityPrior.IndexOf(sex)].Value;
        Schedule schedule = _schedule ??= new(Sex.Unspecified, FirstAge);
        CurveFit fit = new CurveFit(prior, old, StartFor(old, prior)) { LeastGain = LeastGain }.Run(schedule);
        if (!double.IsFinite(fit.LogEvidence) || fit.Misfit > MostMisfit + MostMisfitPerValue * old.Length)
        {
            return null;
        }

        schedule.Set(fit.Weights);
        Span<double> variances = stackalloc double[Ages];
        fit.LogVariances(schedule, open.From, variances);

        double expectancy = schedule.Expectancy(open.From);
        double factor = Math.Exp(StandardErrors * Math.Sqrt(variances[open.From]));
        return new(expectancy / factor, expectancy * factor);
    }

    /// <summary>The usual curve, moved near the closed groups' rates, from where few steps are needed.</summary>
    private static double[] StartFor(Measurement[] old, Gaussian prior)
    {
        Span<double> shifts = stackalloc double[Weights];
        Span<double> shares = stackalloc double[Weights];
        foreach (Measurement observed in old.AsSpan(..^1))
        {
            int middle = (observed.From + observed.To) / 2;
            if (observed.Value > 0)
            {
                Add(middle, Math.Log(observed.Value) - At(middle, prior.Mean), shifts);
                Add(middle, 1, shares);
            }
        }

        double[] start = [.. prior.Mean];
        double shift = 0;
        for (int i = 0; i < Weights; i++)
        {
            // Past the last group, its shift goes on.
            shift = shares[i] > 0 ? shifts[i] / shares[i] : shift;
            start[i] += shift;
        }

        return start;
    }

    /// <summary>The normal that has the regimes' joint mean and covariance, for the last weights.</summary>
    private static Gaussian Spanning(Regime[] regimes)
    {
        int first = Size - Weights;
        double total = regimes.Sum(regime => regime.Share);
        double MeanOf(int weight) => regimes.Sum(regime => regime.Share * regime.Undated.Mean[weight]) / total;

        double[] mean = [.. Enumerable.Range(first, Weights).Select(MeanOf)];
        double[] covariance = new double[Weights * Weights];
        foreach (Regime regime in regimes)
        {
            double[] within = Cholesky.EndOfInverse(regime.Undated.Precision, Size, Weights);
            double[] apart = [.. mean.Select((usual, i) => regime.Undated.Mean[first + i] - usual)];
            for (int at = 0; at < covariance.Length; at++)
            {
                covariance[at] += regime.Share / total * (within[at] + apart[at / Weights] * apart[at % Weights]);
            }
        }

        return new(0, mean, Cholesky.EndOfInverse(covariance, Weights, Weights));
    }
}
