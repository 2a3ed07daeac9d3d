namespace LifeGrpc.Engine;

/// <summary>The person-years that a counted population lived.</summary>
/// <param name="deaths">The deaths that it is for.</param>
/// <param name="counted">The people of a period, or those with no year.</param>
/// <param name="date">When in the year they were counted.</param>
/// <param name="assumed">Where to say what was assumed.</param>
internal sealed class Exposure(
    CountSeries deaths,
    Func<Period?, LifeTableColumns?> counted,
    PopulationDate date,
    List<Assumption> assumed
)
{
    /// <exception cref="InputException">The population was not counted in those years.</exception>
    public LifeTableColumns In(Period? period)
    {
        if (period is not { } years)
        {
            return counted(null)
                ?? throw new InputException(
                    Reasons.MissingCounts,
                    "The deaths have no year, and the population has. Give them a year, or dates that are written as 2020-12-31."
                );
        }

        LifeTableColumns?[] yearly = [.. years.EachYear.Select(InYear)];
        if (Array.TrueForAll(yearly, counts => counts is not null))
        {
            LifeTableColumns[] whole = yearly!;
            return Counts.Sum(HasHalfEnds(years) ? WithHalfEnds(whole) : whole, assumed);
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

        LifeTableColumns? undated = counted(null);
        LifeTableColumns[] some = [.. yearly.Append(undated).OfType<LifeTableColumns>()];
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
                $"These deaths have no population for their years. Select the years that both have.{needed}"
            );
        }

        int length = HasHalfEnds(years) ? yearly.Length - 1 : yearly.Length;
        int[] known =
        [
            .. Enumerable.Range(years.First, yearly.Length).Where(year => yearly[year - years.First] is not null),
        ];
        assumed.Add(undated is null ? OfSomeYears(years, known, length) : OfNoYear(years));
        return Counts.PersonYears(some, length);
    }

    /// <summary>Periods such as 2010-2015 and 2015-2020 run from mid-year to mid-year, and have half of each end.</summary>
    private bool HasHalfEnds(Period years)
    {
        const int Usual = 5;
        if (years.First == years.Last)
        {
            return false;
        }

        Period[] others =
        [
            .. deaths
                .Periods.OfType<Period>()
                .Where(other => other.Last - other.First == years.Last - years.First && other != years),
        ];
        bool areRolling = others.Any(other => Math.Abs(other.First - years.First) == 1);
        if (!areRolling && others.Any(other => other.First == years.Last || other.Last == years.First))
        {
            assumed.Add(
                new(
                    Reasons.ExposureAssumed,
                    $"The periods share their end years, and were taken to run from mid-year to mid-year."
                )
                {
                    Gravity = Gravity.Note,
                }
            );
            return true;
        }

        if (others.Length == 0 && years.First % Usual == 0 && years.Last == years.First + Usual)
        {
            assumed.Add(
                new(
                    Reasons.ExposureAssumed,
                    $"{years} may be six whole years, or five from mid-year to mid-year. Accept this if it is six, and otherwise select the period before it too."
                )
            );
        }

        return false;
    }

    private static LifeTableColumns[] WithHalfEnds(LifeTableColumns[] yearly) =>
        [Counts.Times(yearly[0], 0.5), .. yearly[1..^1], Counts.Times(yearly[^1], 0.5)];

    /// <summary>Counts around a period's middle stand for all of it. Others miss the population's growth and ageing.</summary>
    private static Assumption OfSomeYears(Period years, int[] counted, int length)
    {
        bool areCentred = Math.Abs(counted.Average() - (years.First + years.Last) / 2.0) <= 0.5;
        string doubt = areCentred ? "" : " It is not of their middle, so accept this only if it changed little.";
        return new(
            Reasons.ExposureAssumed,
            $"The deaths are of {years}, and the population is of {counted.Length} of those years. It was counted {length} times, once for each year, and needs no factor for that.{doubt}"
        )
        {
            Gravity = areCentred ? Gravity.Warning : Gravity.Blocking,
        };
    }

    private Assumption OfNoYear(Period years)
    {
        // Beside the deaths of several years, it may be that of any one of them, or the sum of them all.
        bool isOneYear = years.First == years.Last && deaths.Periods.Count() == 1;
        return isOneYear
            ? new(Reasons.ExposureAssumed, $"The population has no year, and was taken to be that of the deaths.")
            {
                Gravity = Gravity.Warning,
            }
            : new(
                Reasons.ExposureAssumed,
                $"The deaths are of several years, and the population has no year. Give it a column of its year, or accept this if it holds for each year."
            );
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
