namespace LifeGrpc.Engine;

/// <summary>The person-years that a counted population lived.</summary>
internal sealed class Exposure(Func<Period?, LifeTableColumns?> counted, PopulationDate date, List<Assumption> assumed)
{
    /// <exception cref="InputException">The population was not counted in those years.</exception>
    public LifeTableColumns In(Period? period)
    {
        if (period is not { } years)
        {
            return counted(null)
                ?? throw new InputException(Reasons.MissingCounts, "The deaths have no year, and the population has.");
        }

        LifeTableColumns?[] yearly = [.. years.EachYear.Select(InYear)];
        if (Array.TrueForAll(yearly, counts => counts is not null))
        {
            return Counts.Sum(yearly!, assumed);
        }

        if (yearly.Length > 1 && counted(years) is { } pooled)
        {
            assumed.Add(
                new(
                    Reasons.ExposureAssumed,
                    $"The deaths are of {yearly.Length} years, and the population may be their sum or one year's. Accept this if it is their sum, and otherwise label it with the middle year."
                )
            );
            return pooled;
        }

        LifeTableColumns[] some = [.. yearly.Append(counted(null)).OfType<LifeTableColumns>()];
        if (some.Length == 0)
        {
            string needed = date switch
            {
                PopulationDate.Start => " A count at the start of a year needs the next year's too.",
                PopulationDate.End => " A count at the end of a year needs the year before's too.",
                _ => "",
            };
            throw new InputException(
                Reasons.MissingCounts,
                $"These deaths have no population for their years.{needed}"
            );
        }

        assumed.Add(
            new(
                Reasons.ExposureAssumed,
                $"The deaths are of {yearly.Length} years and the population is of {some.Length}, or undated; it was taken to hold for each year."
            )
            {
                // With a year, it is plainly one year's count. Without, it may be the sum of them all.
                Gravity = counted(null) is not null && yearly.Length > 1 ? Gravity.Blocking : Gravity.Warning,
            }
        );
        return Counts.PersonYears(some, yearly.Length);
    }

    private LifeTableColumns? InYear(Period year)
    {
        // A count at a year's start or end is also one at the end or start of its neighbour.
        int other = date switch
        {
            PopulationDate.Start => year.First + 1,
            PopulationDate.End => year.First - 1,
            _ => year.First,
        };
        if (other == year.First)
        {
            return counted(year);
        }

        if (counted(year) is not { } own || counted(Period.Of(other)) is not { } next)
        {
            return null;
        }

        return Counts.PersonYears([own, next], 1);
    }
}
