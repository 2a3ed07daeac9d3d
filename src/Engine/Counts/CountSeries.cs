namespace LifeGrpc.Engine;

/// <summary>Calendar years, both ends included.</summary>
internal readonly record struct Period(int First, int Last)
{
    public IEnumerable<Period> EachYear => Enumerable.Range(First, Last - First + 1).Select(Of);

    public static Period Of(int year) => new(year, year);

    public override string ToString() => First == Last ? $"{First}" : $"{First}-{Last}";
}

/// <summary>One period's deaths, exposures or both.</summary>
/// <param name="Columns">The counts by age.</param>
/// <param name="DeathsOfUnknownAge">Those that are in no age group.</param>
/// <param name="Fault">What is wrong with them, which is then wrong with any sum that they are in.</param>
internal sealed record PeriodCounts(LifeTableColumns Columns, double DeathsOfUnknownAge, InputException? Fault)
{
    /// <summary>What was assumed in reading them that any sum of them rests on too.</summary>
    public IReadOnlyList<Assumption> Assumed { get; init; } = [];

    /// <summary>For a register that starts or ends within the year, the share of its days that it covers.</summary>
    public double ShareOfYear { get; init; } = 1;

    /// <summary>The counts with every death in an age group.</summary>
    public LifeTableColumns Whole(List<Assumption> assumed)
    {
        if (Fault is not null)
        {
            throw Fault;
        }

        assumed.AddRange(Assumed);
        return Counts.ShareOut(Columns, DeathsOfUnknownAge, assumed);
    }
}

/// <summary>The counts of one stratum through the years. Whoever read them keeps the numbers until they are needed.</summary>
internal abstract class CountSeries
{
    public required Stratum Stratum { get; set; }

    public required bool HasDeaths { get; init; }

    public required bool HasExposures { get; init; }

    /// <summary>Whether the exposures are person-years already, and not people who were counted on one day.</summary>
    public bool IsOfPersonYears { get; init; }

    /// <summary>Whether it has only rates: deaths over a nominal exposure, or a life table in place of people.</summary>
    public bool IsOfRates { get; init; }

    /// <summary>Whether the deaths were counted one by one, so that none is withheld and each has one cause.</summary>
    public bool IsOfRegister { get; init; }

    /// <summary>Null stands for counts with no year.</summary>
    public abstract IEnumerable<Period?> Periods { get; }

    public abstract bool Has(Period? period);

    /// <summary>Null if there are none for just that period.</summary>
    /// <exception cref="InputException">They come twice.</exception>
    public abstract PeriodCounts? In(Period? period);

    /// <summary>Null also if they come twice. The sum that needs them reports that.</summary>
    public LifeTableColumns? Readable(Period? period)
    {
        try
        {
            return In(period)?.Columns;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
