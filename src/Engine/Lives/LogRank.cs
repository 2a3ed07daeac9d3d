namespace LifeGrpc.Engine;

/// <summary>The log-rank test of whether two groups die alike, as R's <c>survdiff</c> has it. It counts lives, and not amounts.</summary>
/// <param name="ChiSquared">The statistic, with one degree of freedom.</param>
/// <param name="P">The chance of one so large if they do.</param>
public readonly record struct LogRank(double ChiSquared, double P)
{
    /// <summary>Tests a group against a control, within each stratum.</summary>
    /// <exception cref="InputException">Nobody died while both were at risk, or their deaths were found at different visits.</exception>
    public static LogRank Of(IEnumerable<(IReadOnlyList<Lifespan> Group, IReadOnlyList<Lifespan> Control)> strata)
    {
        ArgumentNullException.ThrowIfNull(strata);
        double excess = 0;
        double variance = 0;
        foreach ((RiskSet own, RiskSet control) in strata.SelectMany(one => RiskSetsOf(one.Group, one.Control)))
        {
            double atRisk = own.AtRisk + control.AtRisk;
            double deaths = own.Deaths + control.Deaths;
            if (deaths > 0 && atRisk > 1)
            {
                double share = own.AtRisk / atRisk;
                excess += own.Deaths - deaths * share;
                variance += deaths * share * (1 - share) * (atRisk - deaths) / (atRisk - 1);
            }
        }

        if (!(variance > 0))
        {
            throw new InputException(Reasons.NoDeaths, "No death tells the group from its control.");
        }

        double chiSquared = excess * excess / variance;
        return new(chiSquared, MathNet.Numerics.SpecialFunctions.Erfc(Math.Sqrt(chiSquared / 2)));
    }

    private static IEnumerable<(RiskSet, RiskSet)> RiskSetsOf(
        IReadOnlyList<Lifespan> group,
        IReadOnlyList<Lifespan> control
    )
    {
        var ties = new TiedAges([group, control]);
        Ledger[] both = [new(ties, group, _ => 1), new(ties, control, _ => 1)];
        HashSet<int> found = [.. both.SelectMany(ledger => ledger.BetweenVisits.Keys).Select(visits => visits.By)];
        bool HasDeaths(int slot) => found.Contains(slot) || both.Any(ledger => ledger.Dying[slot] > 0);

        // The group that is visited less often would seem to live longer.
        bool HoldsOtherDeaths((int After, int By) visits) =>
            Enumerable.Range(visits.After + 1, visits.By - visits.After - 1).Any(HasDeaths);
        if (both.SelectMany(ledger => ledger.BetweenVisits.Keys).Any(HoldsOtherDeaths))
        {
            const string Message = "The deaths were not all found at the same visits, so they cannot be put in order.";
            throw new InputException(Reasons.ContradictoryInput, Message);
        }

        return both[0].AsFound().Zip(both[1].AsFound());
    }
}
