namespace LifeGrpc.Engine;

/// <summary>The deaths that have one name once they are summed, through the years.</summary>
internal sealed class CountGroup
{
    private readonly CountSums _sums;

    // The parts of the population, each with its causes.
    private readonly CountSeries[][] _members;

    public CountGroup(CountSeries[] all, CountSums sums)
    {
        bool IsSubtotal(CountSeries series) => sums.SummedTraits.Any(name => series.Stratum[name]?.IsTotal == true);
        CountSeries[] parts = all.All(IsSubtotal) ? all : [.. all.Where(series => !IsSubtotal(series))];
        _sums = sums;
        _members =
        [
            .. parts.GroupBy(series => series.Stratum.NameWithout(sums.CauseTraits)).Select(Enumerable.ToArray),
        ];
        LeavesOutTotal = parts.Length < all.Length;
    }

    public CountSeries First => _members[0][0];

    public bool LeavesOutTotal { get; }

    private Combining Combining => _sums.Combining;

    /// <summary>The periods in each sum.</summary>
    public Period?[][] Windows()
    {
        Period?[] periods =
        [
            .. _members
                .SelectMany(causes => causes)
                .SelectMany(series => series.Periods)
                .Distinct()
                .OrderBy(period => period?.First),
        ];
        if (!Combining.Sums(Stratum.Year))
        {
            return [.. periods.Select(period => new[] { period })];
        }

        if (Combining.Window == 0 || periods[0] is not { } first)
        {
            return [periods];
        }

        int starts = Math.Max(0, periods[^1]!.Value.Last - first.First + 2 - Combining.Window);
        Period?[] From(int start) => [.. new Period(start, start + Combining.Window - 1).EachYear];
        return [.. Enumerable.Range(first.First, starts).Select(From)];
    }

    /// <exception cref="InputException">Some of the counts are missing or at fault.</exception>
    public LifeTableColumns Sum(Period?[] window, List<Assumption> assumed)
    {
        CheckPeriods(window, assumed);
        List<LifeTableColumns> parts = [];
        foreach (CountSeries[] member in _members)
        {
            CheckSharing(member, assumed);
            parts.AddRange(window.Select(period => Paired(member, period, assumed)));
        }

        return Counts.Sum(parts, assumed);
    }

    private static void CheckPeriods(Period?[] window, List<Assumption> assumed)
    {
        foreach ((Period? earlier, Period? later) in window.Zip(window.Skip(1)))
        {
            if (!(later?.First > earlier?.Last))
            {
                throw new InputException(
                    Reasons.DuplicateTable,
                    "The periods overlap, or one has no year, so their sum would count some deaths twice."
                );
            }

            if (later.Value.First > earlier.Value.Last + 1)
            {
                assumed.Add(
                    new(
                        Reasons.CountsUnpaired,
                        $"The sum has no counts between {earlier.Value.Last} and {later.Value.First}."
                    )
                );
            }
        }
    }

    private LifeTableColumns Paired(CountSeries[] member, Period? period, List<Assumption> assumed)
    {
        LifeTableColumns counts = CountsOf(member, period, assumed);
        if (!counts.Exposures.IsEmpty)
        {
            return counts;
        }

        LifeTableColumns Lived(CountSeries people) =>
            new Exposure(people, Combining.PopulationDate, assumed).In(period);
        LifeTableColumns exposure = Counts.Sum([.. _sums.Partners.PopulationOf(member[0], Combining).Select(Lived)]);
        return Counts.Sum([counts, exposure], assumed);
    }

    private LifeTableColumns CountsOf(CountSeries[] member, Period? period, List<Assumption> assumed)
    {
        CountSeries[] present = Array.FindAll(member, series => series.Periods.Contains(period));
        if (present.Length == 0)
        {
            throw new InputException(
                Reasons.MissingCounts,
                $"'{member[0].Stratum}' has no counts for {period}, and they are not taken for zero."
            );
        }

        if (Combining.Causes is { } column)
        {
            return new CauseCounts(column, assumed).Of(member, period);
        }

        if (present.Length > 1)
        {
            throw new InputException(Reasons.DuplicateTable, "The same deaths come twice, with exposures and without.");
        }

        return present[0].In(period)!.Whole(assumed);
    }

    /// <summary>Deaths that a column splits, where the population is not split, are each over the whole population.</summary>
    private void CheckSharing(CountSeries[] member, List<Assumption> assumed)
    {
        if (
            member[0].HasExposures || _sums.Partners.Sharing(member[0]).Except(member).FirstOrDefault() is not { } other
        )
        {
            return;
        }

        string key = member[0].Stratum.Own.Except(other.Stratum.Own).FirstOrDefault()?.Name ?? Stratum.Population;
        if (_members.Any(causes => causes.Contains(other)))
        {
            throw new InputException(
                Reasons.ContradictoryInput,
                $"'{key}' splits the deaths but not the population, which a sum would count more than once."
            )
            {
                Remedies = [new("causes", key)],
            };
        }

        assumed.Add(
            new(
                Reasons.ExposureAssumed,
                $"'{key}' splits the deaths but not the population, so each part is over the whole population.",
                remedy: new("causes", key)
            )
        );
    }
}
