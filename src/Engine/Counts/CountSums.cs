namespace LifeGrpc.Engine;

/// <summary>Finds which counts go into which sum.</summary>
internal sealed class CountSums
{
    private readonly IReadOnlyList<CountSeries> _all;
    private readonly CountSeries[] _deaths;

    /// <exception cref="InputException">An option names a column that the counts do not have.</exception>
    public CountSums(IReadOnlyList<CountSeries> all, Combining combining)
    {
        _all = all;
        _deaths = [.. all.Where(series => series.HasDeaths)];
        Combining = combining;
        Partners = new(all);
        CauseTraits = WithTheirCodes(combining.Causes is { } causes ? [causes] : []);
        SummedTraits = WithTheirCodes(combining.Sum.Except([Stratum.Year], StringComparer.OrdinalIgnoreCase));
    }

    public Combining Combining { get; }

    public Partners Partners { get; }

    /// <summary>The names of the traits that tell causes apart.</summary>
    public HashSet<string> CauseTraits { get; }

    /// <summary>The names of the traits that are summed over.</summary>
    public HashSet<string> SummedTraits { get; }

    /// <summary>The deaths of each name that the results have. They can be worked on side by side.</summary>
    public IEnumerable<CountGroup> Groups()
    {
        var gone = new HashSet<string>([.. CauseTraits, .. SummedTraits], StringComparer.OrdinalIgnoreCase);
        return _deaths
            .GroupBy(series => series.Stratum.NameWithout(gone))
            .Select(group => new CountGroup([.. group], this));
    }

    /// <summary>The names, with each trait that only says the same in other words and so would keep the parts apart.</summary>
    private HashSet<string> WithTheirCodes(IEnumerable<string> names)
    {
        var found = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string[] known = [.. _all.SelectMany(series => series.Stratum.Own).Select(trait => trait.Name).Distinct()];
        foreach (string name in names)
        {
            if (_deaths.Length > 0 && _all.All(series => series.Stratum[name] is null))
            {
                throw new InputException(
                    Reasons.InvalidOptions,
                    $"The counts have no column '{name}'. There are: {string.Join(", ", [Stratum.Year, .. known])}."
                );
            }

            found.Add(name);
            found.UnionWith(known.Where(other => other != Stratum.Sex && AreOneToOne(name, other)));
        }

        return found;
    }

    private bool AreOneToOne(string name, string other)
    {
        (string? Own, string? Other)[] pairs =
        [
            .. _deaths.Select(series => (series.Stratum[name]?.Value, series.Stratum[other]?.Value)).Distinct(),
        ];
        return pairs.Length > 1
            && pairs.DistinctBy(pair => pair.Own).Count() == pairs.Length
            && pairs.DistinctBy(pair => pair.Other).Count() == pairs.Length;
    }
}
