namespace LifeGrpc.Engine;

/// <summary>Which values of a trait a sum should hold. Both sexes should have every district, but a region only its own.</summary>
internal sealed class ExpectedValues
{
    private readonly string _name;
    private readonly string[] _nesting;
    private readonly Dictionary<string, Trait[]> _values;

    public ExpectedValues(CountSeries[] deaths, string name)
    {
        Stratum[] parts =
        [
            .. deaths.Select(series => series.Stratum).Where(stratum => stratum[name]?.IsTotal == false),
        ];
        bool Crosses(string other) => MostlySpread(parts, name, other) && MostlySpread(parts, other, name);
        IEnumerable<string> others = parts
            .SelectMany(stratum => stratum.Own)
            .Where(trait => !trait.Is(name))
            .Select(trait => trait.Name)
            .Distinct();
        _name = name;
        _nesting = [.. others.Where(other => !Crosses(other))];
        _values = parts
            .GroupBy(KeyOf, stratum => stratum[name]!)
            .ToDictionary(group => group.Key, group => group.DistinctBy(trait => trait.Code).ToArray());
    }

    public Trait[] AbsentFrom(CountSeries[] counts) =>
        [
            .. counts
                .Select(series => KeyOf(series.Stratum))
                .Distinct()
                .SelectMany(key => _values.GetValueOrDefault(key) ?? [])
                .ExceptBy(counts.Select(series => series.Stratum.CodeOf(_name)), trait => trait.Code),
        ];

    /// <summary>Whether at least half of one trait's values come with several of another's.</summary>
    private static bool MostlySpread(Stratum[] strata, string name, string other)
    {
        bool[] areSpread =
        [
            .. strata
                .GroupBy(stratum => stratum.CodeOf(name), stratum => stratum.CodeOf(other))
                .Select(codes => codes.Distinct().Skip(1).Any()),
        ];
        return 2 * areSpread.Count(isSpread => isSpread) >= areSpread.Length;
    }

    private string KeyOf(Stratum stratum) => string.Join('\u001F', _nesting.Select(stratum.CodeOf));
}
