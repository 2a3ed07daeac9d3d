namespace LifeGrpc.Engine;

/// <summary>Finds the population that goes with deaths from another file, by the traits that both files have.</summary>
internal sealed class Partners
{
    private readonly string[] _shared;
    private readonly ILookup<string, CountSeries> _populations;
    private readonly ILookup<string, CountSeries> _deaths;

    public Partners(IReadOnlyList<CountSeries> all)
    {
        CountSeries[] populations = [.. all.Where(series => !series.HasDeaths)];
        CountSeries[] deaths = [.. all.Where(series => !series.HasExposures)];
        _shared = [.. SharedNames(populations).Intersect(SharedNames(deaths))];
        _populations = populations.ToLookup(KeyOf);
        _deaths = deaths.ToLookup(KeyOf);
    }

    public IEnumerable<CountSeries> PopulationsWithoutDeaths =>
        _populations.Where(group => !_deaths.Contains(group.Key)).SelectMany(group => group);

    /// <summary>The parts of the population behind some deaths.</summary>
    /// <exception cref="InputException">There is none, or it is split in a way that the deaths are not.</exception>
    public CountSeries[] PopulationOf(CountSeries deaths, Combining combining)
    {
        CountSeries[] found = [.. _populations[KeyOf(deaths)]];
        if (found.Length == 0)
        {
            throw new InputException(
                Reasons.MissingCounts,
                "These deaths have no population of the same name and sex."
            );
        }

        string? splitBy = found
            .SelectMany(series => series.Stratum.Own)
            .GroupBy(trait => trait.Name, trait => trait.Code)
            .FirstOrDefault(codes => codes.Distinct().Count() > 1 && !combining.Sums(codes.Key))
            ?.Key;
        if (splitBy is not null)
        {
            throw new InputException(
                Reasons.MissingCounts,
                $"The population is split by '{splitBy}', and the deaths are not."
            )
            {
                Remedies = [new("sum", splitBy)],
            };
        }

        bool IsTotal(CountSeries series) => series.Stratum.Own.Any(trait => trait.IsTotal && !trait.Is(Stratum.Sex));
        return found.Length == 1 ? found : [.. found.Where(series => !IsTotal(series))];
    }

    /// <summary>All the deaths that have the same population as these.</summary>
    public IEnumerable<CountSeries> Sharing(CountSeries deaths) => _deaths[KeyOf(deaths)];

    private static IEnumerable<string> SharedNames(CountSeries[] all) =>
        all.SelectMany(series => series.Stratum.Traits).Select(trait => trait.SharedName).OfType<string>();

    private string KeyOf(CountSeries series)
    {
        string? CodeOf(string name) => series.Stratum.Traits.FirstOrDefault(trait => trait.SharedName == name)?.Code;
        return string.Join('\u001F', _shared.Select(CodeOf));
    }
}
