using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>Looks for a decade of adult ages whose deaths are out of step with the decade before.</summary>
internal static class MortalityBreaks
{
    // Below this age the accident hump and wars make steps that are no fault.
    private const int FirstAge = 30;
    private const int Decade = 10;

    // Deaths over those of the usual curve seldom change by more than half from one decade to the next, but by chance.
    private const double MostLogStep = 0.4;
    private const double StandardErrors = 2;

    // Half a death keeps a log for a decade that has none.
    private const double Continuity = 0.5;

    private static readonly Lazy<double[]>[] Cumulated = Array.ConvertAll(
        MortalityPrior.Sexes,
        sex => new Lazy<double[]>(() => UsualCumulated(MortalityPrior.Human.Hmd[MortalityPrior.IndexOf(sex)]))
    );

    /// <summary>Whether there is a break at or before an age.</summary>
    public static bool AreIn(Measurement[] counted, int upToAge, Sex sex)
    {
        double[] usual = Cumulated[MortalityPrior.IndexOf(sex)].Value;
        Span<Deaths> decades = stackalloc Deaths[upToAge / Decade + 1];
        foreach (Measurement group in counted)
        {
            if (group is { To: > FirstAge, IsOpen: false, Exposure: { } exposure } && group.From < upToAge + Decade)
            {
                double usualRate = (usual[group.To] - usual[group.From]) / (group.To - group.From);
                ref Deaths decade = ref decades[group.From / Decade];
                decade = new(decade.Observed + exposure * group.Value, decade.Expected + exposure * usualRate);
            }
        }

        Deaths before = default;
        foreach (Deaths decade in decades)
        {
            if (before.Expected > 0 && decade.Expected > 0 && IsBreak(before, decade))
            {
                return true;
            }

            before = decade.Expected > 0 ? decade : before;
        }

        return false;
    }

    private static bool IsBreak(Deaths before, Deaths after)
    {
        double earlier = before.Observed + Continuity;
        double later = after.Observed + Continuity;
        double logStep = Math.Log(later / after.Expected * before.Expected / earlier);
        return Math.Abs(logStep) > MostLogStep + StandardErrors * Math.Sqrt(1 / earlier + 1 / later);
    }

    /// <summary>The hazards of the regimes' mean curve, summed up to each age.</summary>
    private static double[] UsualCumulated(Regime[] regimes)
    {
        double total = regimes.Sum(regime => regime.Share);
        double[] cumulated = new double[Ages + 1];
        for (int age = 0; age < Ages; age++)
        {
            double logHazard = regimes.Sum(regime => regime.Share * At(age, regime.Undated.Mean)) / total;
            cumulated[age + 1] = cumulated[age] + Math.Exp(logHazard);
        }

        return cumulated;
    }

    private readonly record struct Deaths(double Observed, double Expected);
}
