namespace LifeGrpc.Formats;

/// <summary>The series that make one table, each with its role.</summary>
internal sealed class TablePlan
{
    public List<Candidate> Members { get; } = [];

    /// <summary>What has to be said of every table that is read by this plan.</summary>
    public List<Assumption> Assumed { get; } = [];

    /// <summary>Why no table can be read by it.</summary>
    public FileFault? Refusal { get; set; }

    /// <summary>Whether any table was stopped by a doubt about how it is read.</summary>
    public bool IsDoubted { get; set; }

    /// <summary>Whether its mx turned out to be no death rate, as an ecologist's is not.</summary>
    public bool LostItsRates { get; set; }

    /// <summary>A second exposure to add to the first, where it is given for each sex and the deaths for both.</summary>
    public Candidate? MoreExposure { get; set; }

    /// <summary>Years to add to each age, for the ultimate column of a select table.</summary>
    public int AgeShift { get; set; }

    public Sex? Sex { get; set; }

    public Years? Years { get; set; }

    /// <summary>What tells the table from its neighbours, if sex and years do not.</summary>
    public string? Label { get; set; }

    /// <summary>The key that names its cause of death, where each cause has a column.</summary>
    public KeyValuePair<string, string>? Cause { get; init; }

    public bool MakesTable =>
        Members.Exists(member => member.Role!.Value.IsBasis()) || (Has(Measure.Deaths) && Has(Measure.Exposure));

    /// <summary>The exposure by age, if the table has one.</summary>
    public double[] Exposures =>
        [.. this[Measure.Exposure]!.Counts.Select((count, i) => count + (MoreExposure?.Counts[i] ?? 0))];

    public Candidate? this[Measure measure]
    {
        get
        {
            // Every table asks this a dozen times, and a lambda would allocate each time.
            foreach (Candidate member in Members)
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

    public bool CouldTake(Candidate candidate) => Members.TrueForAll(candidate.CouldGoWith);
}

/// <summary>The tables of a panel, and what became of each of its series.</summary>
/// <param name="Candidates">Its series.</param>
/// <param name="Tables">What they make.</param>
/// <param name="Judge">What tries another reading of them.</param>
internal sealed record PanelPlan(IReadOnlyList<Candidate> Candidates, IReadOnlyList<TablePlan> Tables, Judge Judge)
{
    /// <summary>Deaths with no exposure beside them, or the other way round. Another file may have their partners.</summary>
    public IReadOnlyList<TablePlan> LoneCounts { get; init; } = [];

    public IEnumerable<Candidate> Unused =>
        Candidates.Except(Tables.SelectMany(table => table.Members.Append(table.MoreExposure)).OfType<Candidate>());
}
