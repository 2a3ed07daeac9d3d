using MathNet.Numerics.Distributions;

namespace LifeGrpc.Engine;

/// <summary>Holds a fitted law's deaths against those observed, in parts of the ages.</summary>
internal static class LawMisfit
{
    private const int Parts = 10;

    // A misfit that chance gives less often than this is real.
    private const double Significance = 0.001;

    // No law passes a test on a nation's deaths. It fits badly if it is typically off by more than this share of them.
    private const double LargeShare = 0.15;

    // Below about this age, human mortality follows none of the laws of ageing.
    private const int Adult = 40;

    /// <summary>A warning for a large misfit, and a note for one that only makes the standard errors too small.</summary>
    public static Assumption? Of(Maximum fit, bool isHuman, bool hasErrors)
    {
        Likelihood likelihood = fit.Likelihood;
        Experience data = likelihood.Data;
        // Between visits there are no observed rates to hold the law against.
        if (data.Visited is not null)
        {
            return null;
        }

        Jet[] parameters = likelihood.ParametersAt(fit.Best.At);
        double Expected(AgeSpan span) =>
            span.Exposure > 0 ? span.Exposure * likelihood.RateIn(span, parameters).Value : 0;

        double[] deviances =
        [
            .. data.InParts(Parts).Select(part => Deviance(part.Sum(span => span.Deaths), part.Sum(Expected))),
        ];
        double deviance = Math.Max(0, deviances.Sum());
        int freedom = Math.Max(1, deviances.Length - likelihood.Size);
        if (data.IsCounted && ChiSquared.CDF(freedom, Math.Min(deviance, double.MaxValue)) < 1 - Significance)
        {
            return null;
        }

        double share = Math.Sqrt(Math.Max(0, deviance - (data.IsCounted ? freedom : 0)) / data.Deaths);
        if (share > LargeShare)
        {
            return new(
                Reasons.LawFitsBadly,
                $"The {likelihood.Law.Name} law fits badly: its death rates are typically off by {share * 100:0}%. Another law, or fewer ages, may fit better.",
                remedy: isHuman && data.FromAge < Adult ? Remedy.Of("from_age", $"{Adult}") : null
            );
        }

        if (!hasErrors)
        {
            return null;
        }

        return Assumption.Of(
            Reasons.LawInexact,
            $"The deaths depart from the {likelihood.Law.Name} law by more than chance. Its standard errors count only chance, and so are too small."
        );
    }

    private static double Deviance(double deaths, double expected) =>
        2 * (expected - deaths + (deaths > 0 ? deaths * Math.Log(deaths / expected) : 0));
}
