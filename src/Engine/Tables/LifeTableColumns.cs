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

    /// <summary>
    /// The observed deaths split by cause. At each age they sum to <see cref="Deaths"/>. In a table without counts, only
    /// their shares matter.
    /// </summary>
    public IReadOnlyDictionary<string, ReadOnlyMemory<double>> DeathsByCause { get; init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<string, ReadOnlyMemory<double>>.Empty;

    /// <summary>The share who have a condition, such as a disability.</summary>
    public ReadOnlyMemory<double> Prevalences { get; init; }

    /// <summary>How many were surveyed for each prevalence.</summary>
    public ReadOnlyMemory<double> SampleSizes { get; init; }

    /// <summary>The age at which the last interval ends, if it is not open.</summary>
    public double? EndAge { get; init; }

    /// <summary>How the columns were rounded.</summary>
    public Rounding Rounding { get; init; }

    /// <summary>The last age is a plain number in a file, which does not say whether its group is open.</summary>
    internal bool LastIsUnmarked { get; init; }

    /// <summary>The last age is labelled as an open group, as in 110+.</summary>
    internal bool LastIsMarkedOpen { get; init; }

    /// <summary>The arrays that <see cref="Copy"/> took for the columns.</summary>
    internal double[]?[] OwnArrays { get; private init; } = [];

    /// <summary>Whether the last row is known to stand for all later ages.</summary>
    internal bool IsSurelyOpen
    {
        get
        {
            double? q = DeathProbabilities.At(Ages.Length - 1);
            return EndAge is null && !(q < 1) && (!LastIsUnmarked || q == 1);
        }
    }

    /// <summary>The last interval's width; unless its end is known, that of the one before.</summary>
    internal double LastWidth => (EndAge ?? 2 * Ages.Span[^1] - Ages.Span[^2]) - Ages.Span[^1];

    /// <summary>Whether everyone left dies within a last interval that has an end.</summary>
    internal bool EndsAllLives =>
        EndAge is not null && (DeathProbabilities.At(Ages.Length - 1) == 1 || HasOnlyTableDeaths);

    /// <summary>Whether the last L(x) holds all later years, as it must if it is more than one interval could.</summary>
    internal bool LastPersonYearsAreAll =>
        IsSurelyOpen
        || EndsAllLives
        || PersonYears.At(Ages.Length - 1) - Rounding.PersonYears
            > (Survivors.At(Ages.Length - 1) + Rounding.Survivors) * LastWidth;

    internal bool HasOnlyTableDeaths =>
        !TableDeaths.IsEmpty && Survivors.IsEmpty && DeathProbabilities.IsEmpty && DeathRates.IsEmpty;

    /// <summary>
    /// Whether d(x) holds every death. An animal's are the remains that were found, but a human table that is cut short
    /// shows it by not summing to a power of ten.
    /// </summary>
    internal bool HasAllDeaths(BuildOptions options)
    {
        ReadOnlySpan<double> deaths = TableDeaths.Span;
        return (Ages.Span[0] == 0 && Humans.SumToRadix(deaths, Rounding.Deaths))
            || IsSurelyOpen
            || (deaths[^1] == 0 && Ages.Span[^1] >= 105)
            || !Survivors.IsEmpty
            || !Humans.Are(Ages.Span, options);
    }

    /// <summary>
    /// The three columns that every analysis reads get arrays of their own; the rest share one, which need not be
    /// zeroed.
    /// </summary>
    internal LifeTableColumns Copy()
    {
        // Nobody else can change columns that are a copy already.
        if (OwnArrays.Length > 0)
        {
            return this;
        }

        int used =
            DeathProbabilities.Length
            + DeathRates.Length
            + YearsLivedByDying.Length
            + TableDeaths.Length
            + PersonYears.Length
            + PersonYearsAbove.Length
            + Deaths.Length
            + Exposures.Length
            + Prevalences.Length
            + SampleSizes.Length;
        double[] room = SpareArrays.Take(used);
        double[] ages = SpareArrays.CopyOf(Ages);
        double[] survivors = SpareArrays.CopyOf(Survivors);
        double[] expectancies = SpareArrays.CopyOf(Expectancies);

        ReadOnlyMemory<double> CopyIntoRoom(ReadOnlyMemory<double> column)
        {
            if (column.IsEmpty)
            {
                return default;
            }

            used -= column.Length;
            Memory<double> copy = room.AsMemory(used, column.Length);
            column.CopyTo(copy);
            return copy;
        }

        return this with
        {
            Ages = ages,
            Survivors = survivors,
            Expectancies = expectancies,
            DeathProbabilities = CopyIntoRoom(DeathProbabilities),
            DeathRates = CopyIntoRoom(DeathRates),
            YearsLivedByDying = CopyIntoRoom(YearsLivedByDying),
            TableDeaths = CopyIntoRoom(TableDeaths),
            PersonYears = CopyIntoRoom(PersonYears),
            PersonYearsAbove = CopyIntoRoom(PersonYearsAbove),
            Deaths = CopyIntoRoom(Deaths),
            Exposures = CopyIntoRoom(Exposures),
            Prevalences = CopyIntoRoom(Prevalences),
            SampleSizes = CopyIntoRoom(SampleSizes),
            OwnArrays = [room, ages, survivors, expectancies],
        };
    }

    /// <summary>The same columns for several tables, none of which may then give their memory back.</summary>
    internal LifeTableColumns Shared() => this with { OwnArrays = [] };

    internal LifeTableColumns Take(int rows)
    {
        ReadOnlyMemory<double> Of(ReadOnlyMemory<double> column) => column.IsEmpty ? default : column[..rows];
        return this with
        {
            EndAge = null,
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
            Prevalences = Of(Prevalences),
            SampleSizes = Of(SampleSizes),
            DeathsByCause = DeathsByCause.ToDictionary(cause => cause.Key, cause => Of(cause.Value)),
        };
    }
}
