namespace LifeGrpc.Formats;

/// <summary>Which of HMD's counts a series holds.</summary>
/// <param name="Statistic">What is counted.</param>
/// <param name="Territory">'-' for a population before a change of territory, '+' after it, else a space.</param>
internal readonly record struct HmdSeries(HmdStatistic Statistic, char Territory = ' ');

/// <summary>The stored counts of one of HMD's populations, whatever the order of their files.</summary>
internal sealed class HmdPopulation(string name, StoredCounts[] series)
{
    /// <summary>The order of the columns in HMD's files.</summary>
    public static readonly Sex[] Sexes = [Sex.Female, Sex.Male, Sex.Both];

    public string Name { get; } = name;

    public static HmdPopulation[] In(CountStore store) =>
        [
            .. store
                .HmdSeries.GroupBy(one => one.Id.Population)
                .OrderBy(group => group.Key, StringComparer.Ordinal)
                .Select(group => new HmdPopulation(group.Key, [.. group])),
        ];

    public TableId NameOf(Sex sex, Years years, string grid, string source) =>
        new()
        {
            Population = Name,
            Sex = sex,
            Years = years,
            Kind = TableKind.Period,
            Grid = grid,
            Source = source,
        };

    public string? FileOf(HmdStatistic statistic) => SeriesOf(statistic).FirstOrDefault()?.Id.Source;

    public IEnumerable<int> YearsOf(HmdStatistic statistic) =>
        SeriesOf(statistic).SelectMany(one => one.Periods).Select(period => period!.Value.First).Distinct().Order();

    /// <summary>By single years of age, or one value for births; null if the year is absent.</summary>
    /// <exception cref="InputException">Two files differ on that year.</exception>
    public double[]? Values(HmdSeries counted, Sex sex, int year)
    {
        StoredCounts? found = Array.Find(series, one => one.Hmd == counted && one.Id.Sex == sex);
        if (found?.In(Period.Of(year))?.Columns is not { } columns)
        {
            return null;
        }

        return (found.HasDeaths ? columns.Deaths : columns.Exposures).ToArray();
    }

    /// <summary>A rejection if some of the needed files are absent.</summary>
    public Notice? Lacks(ReadOptions options, params HmdStatistic[] needed)
    {
        HmdStatistic[] absent = Array.FindAll(needed, statistic => FileOf(statistic) is null);
        if (absent.Length == 0 || !options.SelectsPopulation(Name))
        {
            return null;
        }

        string message = $"{Name} has no {string.Join(" or ", absent)} file by single years.";
        return new(Reasons.MissingCounts, message, new(series[0].Id.Source), new() { Population = Name });
    }

    private IEnumerable<StoredCounts> SeriesOf(HmdStatistic statistic) =>
        series.Where(one => one.Hmd?.Statistic == statistic);
}
