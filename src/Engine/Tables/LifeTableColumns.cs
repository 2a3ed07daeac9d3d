namespace LifeGrpc.Engine;

/// <summary>
/// Whatever columns are at hand. Each is empty or has a value for every age; NaN marks a gap.
/// <see cref="LifeTable.Build"/> copies what it keeps.
/// </summary>
public sealed record LifeTableColumns
{
    /// <summary>The start of each interval in years, rising.</summary>
    public required ReadOnlyMemory<double> Ages { get; init; }

    /// <summary>l(x), on any radix.</summary>
    public ReadOnlyMemory<double> Survivors { get; init; }

    /// <summary>e(x) in years.</summary>
    public ReadOnlyMemory<double> Expectancies { get; init; }

    /// <summary>q(x), from 0 to 1.</summary>
    public ReadOnlyMemory<double> DeathProbabilities { get; init; }

    /// <summary>m(x), deaths per person-year.</summary>
    public ReadOnlyMemory<double> DeathRates { get; init; }

    /// <summary>a(x) in years. In the open interval it is the life expectancy there.</summary>
    public ReadOnlyMemory<double> YearsLivedByDying { get; init; }

    /// <summary>d(x), the table's own deaths.</summary>
    public ReadOnlyMemory<double> TableDeaths { get; init; }

    /// <summary>L(x).</summary>
    public ReadOnlyMemory<double> PersonYears { get; init; }

    /// <summary>T(x).</summary>
    public ReadOnlyMemory<double> PersonYearsAbove { get; init; }

    /// <summary>Observed deaths, which may be fractional.</summary>
    public ReadOnlyMemory<double> Deaths { get; init; }

    /// <summary>Person-years at risk behind <see cref="Deaths"/>.</summary>
    public ReadOnlyMemory<double> Exposures { get; init; }

    /// <summary>The age at which the last interval ends, if it is not open.</summary>
    public double? EndAge { get; init; }

    /// <summary>How survivors and expectancies were rounded.</summary>
    public Rounding Rounding { get; init; }

    internal LifeTableColumns Take(int rows) => Map(column => column[..rows]) with { EndAge = null };

    /// <summary>
    /// The three columns that every analysis reads get arrays of their own; the rest share one, which need not be
    /// zeroed.
    /// </summary>
    internal LifeTableColumns Copy()
    {
        LifeTableColumns rest = this with { Ages = default, Survivors = default, Expectancies = default };
        int used =
            DeathProbabilities.Length
            + DeathRates.Length
            + YearsLivedByDying.Length
            + TableDeaths.Length
            + PersonYears.Length
            + PersonYearsAbove.Length
            + Deaths.Length
            + Exposures.Length;
        Memory<double> room = GC.AllocateUninitializedArray<double>(used);
        return rest.Map(column =>
        {
            Memory<double> copy = room.Slice(used -= column.Length, column.Length);
            column.CopyTo(copy);
            return copy;
        }) with
        {
            Ages = Ages.ToArray(),
            Survivors = Survivors.ToArray(),
            Expectancies = Expectancies.ToArray(),
        };
    }

    private LifeTableColumns Map(Func<ReadOnlyMemory<double>, ReadOnlyMemory<double>> change)
    {
        ReadOnlyMemory<double> Of(ReadOnlyMemory<double> column) => column.IsEmpty ? default : change(column);
        return this with
        {
            Ages = Of(Ages),
            Survivors = Of(Survivors),
            Expectancies = Of(Expectancies),
            DeathProbabilities = Of(DeathProbabilities),
            DeathRates = Of(DeathRates),
            YearsLivedByDying = Of(YearsLivedByDying),
            TableDeaths = Of(TableDeaths),
            PersonYears = Of(PersonYears),
            PersonYearsAbove = Of(PersonYearsAbove),
            Deaths = Of(Deaths),
            Exposures = Of(Exposures),
        };
    }
}
