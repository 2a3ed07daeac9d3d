namespace LifeGrpc.Formats;

/// <summary>Joins an archive's counts by population and year, whatever the order of its files.</summary>
internal sealed class HmdCountStore : IDisposable
{
    private readonly Spool _spool = new();
    private readonly SortedDictionary<string, PopulationCounts> _populations = new(StringComparer.Ordinal);

    public IEnumerable<PopulationCounts> Populations => _populations.Values;

    /// <summary>Keeps the first of two copies, with a warning if they differ.</summary>
    public Notice? Add(ObservedHmdCounts counts)
    {
        PopulationCounts population = Of(counts.Id.Population);
        if (population.Values(counts.Statistic, counts.Year, counts.Territory) is { } earlier)
        {
            return earlier.AsSpan().SequenceEqual(counts.Values)
                ? null
                : new(
                    Reasons.DuplicateTable,
                    $"Other {counts.Statistic} for {counts.Id.Population} {counts.Year} were read before; those are used.",
                    counts.Place
                );
        }

        population.Files.TryAdd(counts.Statistic, counts.Place.File);
        population.Counts[(counts.Statistic, counts.Year, counts.Territory)] = _spool.Add(counts.Values);
        return null;
    }

    /// <summary>In a census, life tables only put their e(0) beside the estimates, and are not counted or reported on.</summary>
    public IEnumerable<Reading> KeepExpectancy(Reading reading)
    {
        bool isMissingTable = reading is Notice notice && notice.Is(Reasons.TableMissing);
        if (reading is not NamedTable named)
        {
            return isMissingTable || reading == Tally.TableUnselected ? [] : [reading];
        }

        if (
            named.Id is not { Kind: TableKind.Period, Grid: "1x1", Years: { } years }
            || named.Table.ExpectancyAt(0) is not { } actual
        )
        {
            return [];
        }

        named.Table.Recycle();
        Notice? Keep()
        {
            Of(named.Id.Population).Expectancies.TryAdd((named.Id.Sex, years.First), actual);
            return null;
        }

        return [new Deferred(Keep)];
    }

    public void Dispose() => _spool.Dispose();

    private PopulationCounts Of(string name) =>
        _populations.GetValueOrDefault(name) ?? (_populations[name] = new(name, _spool));
}

internal sealed class PopulationCounts(string name, Spool spool)
{
    /// <summary>The order of the columns in HMD's files.</summary>
    public static readonly Sex[] Sexes = [Sex.Female, Sex.Male, Sex.Both];

    public string Name { get; } = name;

    public Dictionary<HmdStatistic, string> Files { get; } = [];

    public Dictionary<(HmdStatistic Statistic, int Year, char Territory), Spooled> Counts { get; } = [];

    public Dictionary<(Sex Sex, int Year), double> Expectancies { get; } = [];

    public IEnumerable<int> YearsOf(HmdStatistic statistic) =>
        Counts.Keys.Where(key => key.Statistic == statistic).Select(key => key.Year).Distinct().Order();

    public double[]? Values(HmdStatistic statistic, int year, char territory = ' ') =>
        Counts.TryGetValue((statistic, year, territory), out Spooled place) ? spool.Read(place) : null;

    /// <summary>A rejection if some of the needed files are here and others are not.</summary>
    public Notice? Lacks(ReadOptions options, params HmdStatistic[] needed)
    {
        HmdStatistic[] absent = [.. needed.Where(statistic => !Files.ContainsKey(statistic))];
        return absent.Length == 0 || Files.Count == 0 || !options.SelectsPopulation(Name)
            ? null
            : new(
                Reasons.MissingCounts,
                $"{Name} has no {string.Join(" or ", absent)} file by single years.",
                new(Files.Values.First()),
                new() { Population = Name }
            );
    }
}
