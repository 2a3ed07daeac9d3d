using System.Runtime.InteropServices;

namespace LifeGrpc.Engine;

/// <summary>How many lives enter, die and are lost at each of some ages. It is all that a curve needs of them.</summary>
internal sealed class Ledger
{
    private readonly double[] _entering;
    private readonly double[] _lost;

    // Unlike sums of weights, counts of rows cancel exactly where nobody is followed.
    private readonly int[] _entries;
    private readonly int[] _exits;

    /// <param name="ties">Made from these lives, and perhaps others.</param>
    /// <param name="lives">The lives.</param>
    /// <param name="worth">What one life of an amount counts for.</param>
    public Ledger(TiedAges ties, IReadOnlyList<Lifespan> lives, Func<double, double> worth)
    {
        Ages = ties.Ages;
        Dying = new double[Ages.Length];
        _entering = new double[Ages.Length];
        _lost = new double[Ages.Length];
        _entries = new int[Ages.Length];
        _exits = new int[Ages.Length];
        for (int row = 0; row < lives.Count; row++)
        {
            Lifespan life = lives[row];
            if (life.Weight * life.Amount > 0)
            {
                Add(ties, life, life.Weight * worth(life.Amount), row);
            }
        }
    }

    public double[] Ages { get; }

    /// <summary>The deaths whose age is known.</summary>
    public double[] Dying { get; }

    /// <summary>The deaths that fall after one age and no later than another, by the places of those ages.</summary>
    public Dictionary<(int After, int By), double> BetweenVisits { get; } = [];

    /// <summary>The rows of lives that end as they enter, and so were never at risk.</summary>
    public List<int> Unfollowed { get; } = [];

    public double Total => _entering.Sum();

    public bool HasEntryAt(int slot) => _entering[slot] > 0;

    public bool HasLossAt(int slot) => _lost[slot] > 0;

    /// <summary>The risk set at each age, with deaths between visits at the visit that found them.</summary>
    public RiskSet[] AsFound()
    {
        double[] found = [.. Dying];
        foreach (((_, int by), double deaths) in BetweenVisits)
        {
            found[by] += deaths;
        }

        return RiskSets(found);
    }

    /// <summary>The risk sets, with deaths between visits just after the visit that last found them alive.</summary>
    public RiskSet[] AsEarliest()
    {
        double[] soon = new double[Ages.Length];
        foreach (((int after, _), double deaths) in BetweenVisits)
        {
            soon[after] += deaths;
        }

        List<RiskSet> sets = [];
        double atRisk = _entering[0];
        double nobody = Tolerances.Accumulated * Total;
        void Leave(double age, double deaths, double lost)
        {
            bool areLast = atRisk - deaths < nobody;
            sets.Add(new(age, areLast ? deaths : atRisk, deaths));
            atRisk -= deaths + lost;
        }

        for (int slot = 0; slot < Ages.Length; slot++)
        {
            Leave(Ages[slot], Dying[slot], _lost[slot]);
            atRisk += slot > 0 ? _entering[slot] : 0;
            Leave(Math.BitIncrement(Math.Max(Ages[slot], SurvivalSteps.JustAfterBirth)), soon[slot], 0);
        }

        return [.. sets];
    }

    /// <summary>The risk set at each age. Those at risk have been so since the age before, and deaths come before losses.</summary>
    /// <param name="deaths">All the deaths, each placed at an age.</param>
    public RiskSet[] RiskSets(double[] deaths)
    {
        var sets = new RiskSet[Ages.Length];
        double atRisk = 0;
        int followed = 0;

        // From the end, so that the last to die are exactly all who were at risk.
        for (int slot = sets.Length - 1; slot >= 0; slot--)
        {
            // Whoever enters at an age is not at risk of its deaths, but all who are born are at risk at birth.
            if (slot > 0)
            {
                followed -= _entries[slot];
                atRisk = followed == 0 ? 0 : Math.Max(0, atRisk - _entering[slot]);
            }

            followed += _exits[slot];
            atRisk += deaths[slot] + _lost[slot];
            sets[slot] = new(Ages[slot], atRisk, deaths[slot]);
        }

        return sets;
    }

    private void Add(TiedAges ties, in Lifespan life, double weight, int row)
    {
        int entry = ties.SlotOf(life.Entry);
        int end = ties.SlotOf(life.Age);
        int earliest = life.Earliest < life.Age ? ties.SlotOf(life.Earliest) : end;

        // A death at birth was at risk, as everyone born is.
        if (end <= entry && end > 0)
        {
            Unfollowed.Add(row);
            return;
        }

        _entering[entry] += weight;
        _entries[entry]++;
        _exits[end]++;
        if (earliest < end)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(BetweenVisits, (earliest, end), out _) += weight;
            return;
        }

        (life.Censored ? _lost : Dying)[end] += weight;
    }
}
