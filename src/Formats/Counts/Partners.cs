namespace LifeGrpc.Formats;

/// <summary>Finds the population that goes with deaths from another file, by the names that both files have.</summary>
internal sealed class Partners
{
    private const string Place = "\u001Fplace";

    private readonly string[] _shared;
    private readonly ILookup<string, CountSeries> _populations;
    private readonly ILookup<string, CountSeries> _deaths;

    public Partners(IReadOnlyList<CountSeries> all)
    {
        CountSeries[] populations = [.. all.Where(series => !series.HasDeaths)];
        CountSeries[] deaths = [.. all.Where(series => !series.HasExposures)];
        _shared =
        [
            .. populations
                .SelectMany(series => Names(series).Keys)
                .Intersect(deaths.SelectMany(series => Names(series).Keys))
                .Order(StringComparer.Ordinal),
        ];
        _populations = populations.ToLookup(KeyOf);
        _deaths = deaths.ToLookup(KeyOf);
    }

    public IEnumerable<CountSeries> PopulationsWithoutDeaths =>
        _populations.Where(group => !_deaths.Contains(group.Key)).SelectMany(group => group);

    public CountSeries[] PopulationsOf(CountSeries deaths) => [.. _populations[KeyOf(deaths)]];

    /// <summary>All the deaths that have the same population as these.</summary>
    public IEnumerable<CountSeries> Sharing(CountSeries deaths) => _deaths[KeyOf(deaths)];

    /// <summary>One file may call "region" what the other calls "area".</summary>
    private static Dictionary<string, string> Names(CountSeries series)
    {
        Dictionary<string, string> names = series.IsUnnamed ? [] : new() { [Place] = series.Id.Population };
        foreach (
            (string name, string value) in series
                .Id.Keys.Concat(series.Id.Aliases.Keys.Where(key => IsPlace(key.Key)))
                .Where(key => key.Key is not ("sheet" or "title"))
        )
        {
            _ = (IsPlace(name) && names.TryAdd(Place, value)) || names.TryAdd(Shelf.Plain(name), value);
        }

        return names;
    }

    private static bool IsPlace(string name) => Vocabulary.Mentions(name, Meaning.Area);

    private string KeyOf(CountSeries series)
    {
        Dictionary<string, string> names = Names(series);
        return $"{series.Id.Sex}\u001F{string.Join('\u001F', _shared.Select(name => Shelf.Plain(names.GetValueOrDefault(name, ""))))}";
    }
}
