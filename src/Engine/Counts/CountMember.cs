namespace LifeGrpc.Engine;

/// <summary>The deaths of some people whom nothing splits further, with their exposure.</summary>
/// <param name="causes">One series, or one for each cause.</param>
/// <param name="sums">All the counts.</param>
internal sealed class CountMember(CountSeries[] causes, CountSums sums)
{
    private Combining Combining => sums.Combining;

    /// <exception cref="InputException">Some of the counts are missing or at fault.</exception>
    public LifeTableColumns In(Period? period, List<Assumption> assumed)
    {
        LifeTableColumns counts = CountsOf(period, assumed)
            ?? throw new InputException(
                Reasons.MissingCounts,
                $"'{causes[0].Stratum}' has no counts for {period}, and they are not taken for zero."
            );
        if (counts.Exposures.IsEmpty)
        {
            return Paired(counts, period, assumed);
        }

        if (!Combining.Redates(period))
        {
            return counts;
        }

        LifeTableColumns lived = new Exposure(causes[0], OwnPeople, Combining.PopulationDate, assumed).In(period);
        return Counts.Sum([counts with { Exposures = default }, lived], assumed);
    }

    private LifeTableColumns? OwnPeople(Period? period) =>
        CountsOf(period, []) is { Exposures.IsEmpty: false } counts
            ? new()
            {
                Ages = counts.Ages,
                Exposures = counts.Exposures,
                EndAge = counts.EndAge,
                LastIsUnmarked = counts.LastIsUnmarked,
            }
            : null;

    private LifeTableColumns Paired(LifeTableColumns deaths, Period? period, List<Assumption> assumed)
    {
        LifeTableColumns Lived(CountSeries people) =>
            new Exposure(causes[0], years => people.In(years)?.Whole(assumed), Combining.PopulationDate, assumed).In(
                period
            );

        CountSeries[] populations = sums.Partners.PopulationOf(causes[0], Combining);
        CheckSharing(assumed);
        return Counts.Sum([deaths, Counts.Sum([.. populations.Select(Lived)], assumed)], assumed);
    }

    private LifeTableColumns? CountsOf(Period? period, List<Assumption> assumed)
    {
        CountSeries[] present = Array.FindAll(causes, series => series.Has(period));
        if (present.Length == 0)
        {
            return null;
        }

        if (sums.Causes is { } list)
        {
            return new CauseCounts(Combining, list, assumed).Of(causes, period);
        }

        if (present.Length > 1)
        {
            throw new InputException(Reasons.DuplicateTable, "The same deaths come twice, with exposures and without.");
        }

        return present[0].In(period)!.Whole(assumed);
    }

    /// <summary>Deaths that a column splits, where the population is not split, are each over the whole population.</summary>
    private void CheckSharing(List<Assumption> assumed)
    {
        Stratum own = causes[0].Stratum;
        string[] splitting =
        [
            .. sums
                .Partners.Sharing(causes[0])
                .Except(causes)
                .SelectMany(other =>
                    own.Own.Where(trait => !trait.IsTotal && other.Stratum.CodeOf(trait.Name) != trait.Code)
                )
                .Select(trait => trait.Name)
                .Where(name => !sums.CauseTraits.Contains(name))
                .Distinct(),
        ];
        if (Array.Find(splitting, sums.SummedTraits.Contains) is { } summed)
        {
            throw CountSums.CountedTwice(summed);
        }

        if (splitting is [var key, ..])
        {
            assumed.Add(
                new(
                    Reasons.ExposureAssumed,
                    $"'{key}' splits the deaths but not the population, so each part would be over the whole population.",
                    remedy: new("causes", key)
                )
            );
        }
    }
}
