using MathNet.Numerics.Distributions;

namespace LifeGrpc.Engine;

/// <summary>How far confidence limits lie below and above a number of years, before they are cut to what is possible.</summary>
internal readonly record struct Margins(double Below, double Above)
{
    public static Margins Normal(double variance, double standardErrors)
    {
        double margin = standardErrors * Math.Sqrt(variance);
        return new(margin, margin);
    }

    /// <summary>Fay and Feuer's (1997) gamma interval, with the years lost as their weighted sum of Poisson counts.</summary>
    /// <param name="lost">The years lost before an age.</param>
    /// <param name="variance">Their variance.</param>
    /// <param name="heaviest">The most years that one more death could take; above zero.</param>
    /// <param name="level">The confidence level.</param>
    public static Margins OfFewDeaths(double lost, double variance, double heaviest, double level)
    {
        double least = lost > 0 && variance > 0 ? GammaQuantile(lost, variance, (1 - level) / 2) : lost;
        double most = GammaQuantile(lost + heaviest, variance + heaviest * heaviest, (1 + level) / 2);
        return new(Math.Max(0, most - lost), Math.Max(0, lost - least));
    }

    /// <summary>The limits, from zero to the most years that there can be.</summary>
    public Interval Around(double years, double most) =>
        new(Math.Max(0, years - Below), Math.Min(years + Above, Math.Max(years, most)));

    private static double GammaQuantile(double mean, double variance, double share) =>
        Gamma.InvCDF(mean * mean / variance, mean / variance, share);
}
