namespace LifeGrpc.Engine;

/// <summary>The person-years that a counted population lived.</summary>
internal sealed class Exposure(CountSeries population, PopulationDate date, List<Assumption> assumed)
{
    /// <exception cref="InputException">The population was not counted in those years.</exception>
    public LifeTableColumns In(Period? period)
    {
        if (period is not { } years)
        {
            return Counted(null)
                ?? throw new InputException(Reasons.MissingCounts, "The deaths have no year, and the population has.");
        }

        LifeTableColumns?[] yearly = [.. years.EachYear.Select(InYear)];
        if (Array.TrueForAll(yearly, counts => counts is not null))
        {
            return Counts.Sum(yearly!);
        }

        if (yearly.Length > 1 && Counted(years) is { } pooled)
        {
            return pooled;
        }

        LifeTableColumns[] some = [.. yearly.Append(Counted(null)).OfType<LifeTableColumns>()];
        if (some.Length == 0)
        {
            throw new InputException(Reasons.MissingCounts, "These deaths have no population for their years.");
        }

        assumed.Add(
            new(
                Reasons.ExposureAssumed,
                $"The deaths are of {yearly.Length} years and the population is of {some.Length}, or undated; it was taken to hold for each year."
            )
        );
        return Counts.PersonYears(some, yearly.Length);
    }

    private LifeTableColumns? Counted(Period? period) => population.In(period)?.Whole(assumed);

    private LifeTableColumns? InYear(Period year)
    {
        // A count at a year's start or end is also one at the end or start of its neighbour.
        int other = date switch
        {
            PopulationDate.Start => year.First + 1,
            PopulationDate.End => year.First - 1,
            _ => year.First,
        };
        if (Counted(year) is not { } own || Counted(Period.Of(other)) is not { } next)
        {
            return null;
        }

        return Counts.PersonYears([own, next], 1);
    }
}
