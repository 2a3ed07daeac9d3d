namespace LifeGrpc.Formats;

/// <summary>The series that make one table, each with its role.</summary>
internal sealed class TablePlan
{
    private static readonly Measure[] Preferred = [Measure.Survivors, Measure.Deaths, .. Measures.Rates];

    public List<Sense> Members { get; } = [];

    /// <summary>What has to be said of every table that is read by this plan.</summary>
    public List<Assumption> Assumed { get; } = [];

    /// <summary>Why no table can be read by it.</summary>
    public FileFault? Refusal { get; set; }

    /// <summary>Whether any table was stopped by a doubt about how it is read.</summary>
    public bool IsDoubted { get; set; }

    /// <summary>Whether its mx turned out to be no death rate, as an ecologist's is not.</summary>
    public bool LostItsRates { get; set; }

    /// <summary>Counts to add to the member of their role, as one sex's people are to the other's.</summary>
    public List<Sense> Added { get; } = [];

    /// <summary>Years to add to each age, for the ultimate column of a select table.</summary>
    public int AgeShift { get; set; }

    /// <summary>Whether rows of one age group are its parts.</summary>
    public bool AddsRows { get; init; }

    /// <summary>The select table whose ultimate column it is.</summary>
    public SelectTable? Select { get; set; }

    public Sex? Sex { get; set; }

    public Years? Years { get; set; }

    /// <summary>What tells the table from its neighbours, if sex and years do not.</summary>
    public string? Label { get; set; }

    /// <summary>Whether nothing tells it from its neighbours, so that its label is only its place among them.</summary>
    public bool IsOnlyNumbered { get; set; }

    /// <summary>The key that names its cause of death, where each cause has a column.</summary>
    public KeyValuePair<string, string>? Cause { get; init; }

    public IEnumerable<Sense> AllMembers => Members.Concat(Added);
    public bool HasCounts => Has(Measure.Deaths) && Has(Measure.Exposure);
    public bool MakesTable => HasCounts || Members.Exists(member => member.Role.IsBasis());

    /// <summary>Whether an identity ties any of its series together.</summary>
    public bool IsConfirmed => Members.Exists(member => member.Residual is not null);

    /// <summary>What it could be built from, in the order in which the engine prefers them. Counts stand here as their deaths.</summary>
    public IEnumerable<Sense> Bases =>
        Preferred.Where(role => role != Measure.Deaths || HasCounts).Select(role => this[role]).OfType<Sense>();

    /// <summary>Its one series, if that is a rate that the user did not name.</summary>
    public Sense? LoneRate =>
        Members is [{ Role: Measure.DeathRate or Measure.DeathProbability, IsNamed: false } rate] ? rate : null;

    public Sense? this[Measure measure]
    {
        get
        {
            // Every table asks this a dozen times, and a lambda would allocate each time.
            foreach (Sense member in Members)
            {
                if (member.Role == measure)
                {
                    return member;
                }
            }

            return null;
        }
    }

    public bool Has(Measure measure) => this[measure] is not null;

    public bool CouldTake(Candidate candidate) => Members.TrueForAll(member => member.Candidate.CouldGoWith(candidate));

    public IntervalHazards? HazardsOf(Sense? basis)
    {
        if (basis?.Role != Measure.Deaths)
        {
            return basis is null ? null : Judge.HazardsOf(basis);
        }

        double[] Sum(Measure role) =>
            AllMembers
                .Where(one => one.Role == role)
                .Select(one => one.Counts)
                .Aggregate((sum, more) => [.. sum.Zip(more, (some, others) => some + others)]);
        return IntervalHazards.OfCounts(basis.Candidate.Ages, Sum(Measure.Deaths), Sum(Measure.Exposure));
    }
}
