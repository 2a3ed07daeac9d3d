namespace LifeGrpc.Engine;

/// <summary>A single-year human life table to 110+, with how sure each life expectancy is.</summary>
public sealed class ModelledTable
{
    internal ModelledTable(LifeTable table, Interval[] empirical, Interval[]? safe)
    {
        Table = table;
        EmpiricalIntervals = empirical;
        SafeBounds = safe;
    }

    /// <summary>The table. Its method's assumptions say if the input was unlike the reference.</summary>
    public LifeTable Table { get; }

    /// <summary>By age, where e(x) lies for 95% of the reference's populations. Not a guarantee.</summary>
    public IReadOnlyList<Interval> EmpiricalIntervals { get; }

    /// <summary>By age, where e(x) lies for every curve that agrees with the input. Null for counts, which chance moves.</summary>
    public IReadOnlyList<Interval>? SafeBounds { get; }
}
