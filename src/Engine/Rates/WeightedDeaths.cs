using MathNet.Numerics.Distributions;

namespace LifeGrpc.Engine;

/// <summary>A rate, ratio or sum of years, with its confidence interval where deaths were counted.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Limits">Its confidence interval.</param>
public readonly record struct Figure(double Value, Interval? Limits);

/// <summary>Every rate here is a weighted sum of Poisson counts.</summary>
internal static class WeightedDeaths
{
    // From here on Byar's approximation stands for the exact limits, as in the Office for Health Improvement and Disparities' methods.
    private const double EnoughDeaths = 10;

    /// <summary>
    /// The sum, with Dobson's (1991) limits. With few deaths they are Fay and Feuer's, which for equal weights are the
    /// exact limits of a Poisson count.
    /// </summary>
    public static Figure Sum(double[] deaths, double[] weights, double level)
    {
        double count = 0;
        double sum = 0;
        double variance = 0;
        for (int i = 0; i < deaths.Length; i++)
        {
            count += weights[i] > 0 ? deaths[i] : 0;
            sum += weights[i] * deaths[i];
            variance += weights[i] * weights[i] * deaths[i];
        }

        if (count < EnoughDeaths)
        {
            Margins margins = Margins.OfFewDeaths(sum, variance, weights.Max(), level);
            return new(sum, new(sum - margins.Above, sum + margins.Below));
        }

        double z = Normal.InvCDF(0, 1, (1 + level) / 2);
        static double Byar(double n, double z) => n * Math.Pow(1 - 1 / (9 * n) + z / (3 * Math.Sqrt(n)), 3);
        double Limit(double ofCount) => sum + Math.Sqrt(variance / count) * (ofCount - count);
        return new(sum, new(Math.Max(0, Limit(Byar(count, -z))), Limit(Byar(count + 1, z))));
    }
}
