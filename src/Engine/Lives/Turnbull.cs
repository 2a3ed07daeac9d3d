namespace LifeGrpc.Engine;

/// <summary>
/// Turnbull's (1976) estimate for deaths that are known only to lie between two visits. It shares each out over the
/// narrowest spans that the visits leave, in proportion to the curve that those shares give.
/// </summary>
internal sealed class Turnbull
{
    // Survival is then settled far more finely than any sample could tell it.
    private const double Settled = 1e-9;
    private const int MostRounds = 20_000;

    private readonly Ledger _ledger;

    // Whether the deaths at each age fall anywhere since the age before.
    private readonly bool[] _isSpan;

    public Turnbull(Ledger ledger)
    {
        _ledger = ledger;
        _isSpan = InnermostSpans(ledger);
        double[] shares = [.. ledger.Dying.Select((died, slot) => died > 0 || _isSpan[slot] ? 1.0 : 0)];
        Sets = ledger.RiskSets(SharedOut(shares));
        for (int round = 0; round < MostRounds; round++)
        {
            double[] next = SharesOf(Sets);
            bool isSettled = next.Zip(shares).All(pair => Math.Abs(pair.First - pair.Second) < Settled);
            shares = next;
            if (isSettled)
            {
                break;
            }

            Sets = ledger.RiskSets(SharedOut(shares));
        }

        Inflation = InflationOf(shares);
    }

    /// <summary>The risk sets, with the deaths of each span at its end.</summary>
    public RiskSet[] Sets { get; }

    /// <summary>How many times the variance of the mean is what it would be if each death's span were known.</summary>
    public double Inflation { get; }

    /// <summary>The age after which the deaths of a set fall; its own, where they are exact.</summary>
    public double Earliest(int slot) => _ledger.Ages[_isSpan[slot] ? slot - 1 : slot];

    public double Middle(int slot) => (Earliest(slot) + _ledger.Ages[slot]) / 2;

    /// <summary>Those that open where somebody was last seen alive, and close where one was found dead or came in.</summary>
    private static bool[] InnermostSpans(Ledger ledger)
    {
        HashSet<int> lastSeen = [.. ledger.BetweenVisits.Keys.Select(visits => visits.After)];
        HashSet<int> found = [.. ledger.BetweenVisits.Keys.Select(visits => visits.By)];
        bool Opens(int slot) => lastSeen.Contains(slot) || ledger.HasLossAt(slot);
        bool Closes(int slot) => (found.Contains(slot) || ledger.HasEntryAt(slot)) && ledger.Dying[slot] == 0;
        return [.. ledger.Ages.Select((_, slot) => slot > 0 && Opens(slot - 1) && Closes(slot))];
    }

    /// <summary>The share of all lives that ends at each age.</summary>
    private static double[] SharesOf(RiskSet[] sets)
    {
        double[] shares = new double[sets.Length];
        double alive = 1;
        for (int slot = 0; slot < sets.Length; slot++)
        {
            shares[slot] = sets[slot].Deaths > 0 ? alive * sets[slot].Deaths / sets[slot].AtRisk : 0;

            // Late entrants need shares of their own, even where all before them have died.
            alive = Math.Max(alive - shares[slot], alive * Tolerances.Arithmetic);
        }

        return shares;
    }

    /// <summary>For each age, the sum of some values from that age on. Small late values keep their digits so.</summary>
    private static double[] SumsFrom(double[] values)
    {
        double[] sums = new double[values.Length + 1];
        for (int slot = values.Length - 1; slot >= 0; slot--)
        {
            sums[slot] = sums[slot + 1] + values[slot];
        }

        return sums;
    }

    private double[] SharedOut(double[] shares)
    {
        double[] later = SumsFrom(shares);
        double[] changes = new double[shares.Length + 1];
        foreach (((int after, int by), double died) in _ledger.BetweenVisits)
        {
            double perShare = died / (later[after + 1] - later[by + 1]);
            changes[after + 1] += perShare;
            changes[by + 1] -= perShare;
        }

        double[] deaths = new double[shares.Length];
        double deathsPerShare = 0;
        for (int slot = 0; slot < deaths.Length; slot++)
        {
            deathsPerShare += changes[slot];
            deaths[slot] = _ledger.Dying[slot] + shares[slot] * Math.Max(0, deathsPerShare);
        }

        return deaths;
    }

    /// <summary>By Louis (1982), the information is that of known ages, less their variance within each life's visits.</summary>
    private double InflationOf(double[] shares)
    {
        double[] Moment(int power) => SumsFrom([.. shares.Select((share, at) => share * Math.Pow(Middle(at), power))]);
        double[][] moments = [Moment(0), Moment(1), Moment(2)];
        double Variance(int first, int last)
        {
            double[] sums = Array.ConvertAll(moments, later => later[first] - later[last + 1]);
            return Math.Max(0, sums[2] / sums[0] - Math.Pow(sums[1] / sums[0], 2));
        }

        double missing = _ledger.BetweenVisits.Sum(died => died.Value * Variance(died.Key.After + 1, died.Key.By));
        double complete = Sets.Sum(set => set.Deaths) * Variance(0, shares.Length - 1);
        return missing > 0 && complete > missing ? complete / (complete - missing) : 1;
    }
}
