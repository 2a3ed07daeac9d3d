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
        if (causes[0].Stratum.PartOfYear is not null)
        {
            assumed.Add(YearPart.Seasons);
        }

        if (causes[0].IsOfRates)
        {
            double[] rates =
            [
                .. counts.Deaths.ToArray().Zip(counts.Exposures.ToArray(), (died, people) => died / people),
            ];
            return counts with { DeathRates = rates, Deaths = default, Exposures = default };
        }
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
        if (populations[0].IsOfRates)
        {
            return Causes.Over(TableOf(populations, period, assumed), deaths);
        }

        LifeTableColumns people = Counts.Sum([.. populations.Select(Lived)], assumed);
        LifeTableColumns exposure = Counts.Times(people, ShareOfYear(populations[0], period, assumed));

        return Counts.Sum([AbsentDeaths.OnAgesOf(people, deaths, assumed), exposure], assumed);
    }

    /// <summary>The life table that stands in for the population.</summary>
    private static LifeTableColumns TableOf(CountSeries[] tables, Period? period, List<Assumption> assumed)
    {
        PeriodCounts? table = tables is [var only]
            ? only.In(period)
                ?? only.In(null)
                ?? (period is null && only.Periods.Count() == 1 ? only.In(only.Periods.First()) : null)
            : null;
        return table?.Whole(assumed)
            ?? throw new InputException(
                Reasons.MissingCounts,
                "These deaths have no one life table of their sex and years."
            );
    }

    private double ShareOfYear(CountSeries people, Period? period, List<Assumption> assumed)
    {
        if (causes[0].Stratum.PartOfYear?.Part is { } part)
        {
            return people is { IsOfPersonYears: true, Stratum.PartOfYear: not null } ? 1 : part.ShareOf(period?.First);
        }

        double share = causes.First(series => series.Has(period)).In(period)!.ShareOfYear;
        assumed.AddRange(YearPart.IsWhole(share) ? [] : [YearPart.Seasons]);
        return share;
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
            return new CauseCounts(Combining, list, assumed) { AreRates = causes[0].IsOfRates }.Of(causes, period);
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
                    own.Own.Where(trait =>
                        trait is { IsTotal: false, Part: null } && other.Stratum.CodeOf(trait.Name) != trait.Code
                    )
                )
                .Select(trait => trait.Name)
                .Where(name => !sums.CauseTraits.Contains(name))
                .Distinct(),
        ];
        if (Array.Find(splitting, sums.SummedTraits.Contains) is { } summed)
        {
            throw sums.CountedTwice(summed);
        }

        if (splitting is [var key, ..])
        {
            assumed.Add(
                new(
                    Reasons.OneCause,
                    $"'{key}' splits the deaths but not the population, so each part would be over the whole population. If the population has it under another header, give both one name in a recipe.",
                    remedy: new("causes", key)
                )
            );
        }
    }
}
