namespace LifeGrpc.Formats;

/// <summary>Counts of one name through the years.</summary>
internal sealed class CountSeries(TableId id, bool hasDeaths, bool hasExposures)
{
    /// <summary>The name, without years.</summary>
    public TableId Id { get; } = id;

    public bool HasDeaths { get; } = hasDeaths;

    public bool HasExposures { get; } = hasExposures;

    public List<CountStore.Entry> Entries { get; } = [];

    /// <summary>Whether the population's name is only that of the file.</summary>
    public bool IsUnnamed =>
        Id.Population.Length == 0 || Id.Population == GridReader.NameOf(new(Id.Source, () => Stream.Null)).Population;

    /// <summary>The value of "sex", "population" or a key.</summary>
    public string? ValueOf(string name) =>
        name.ToLowerInvariant() switch
        {
            "sex" => Id.Sex.ToString(),
            "population" => Id.Population,
            _ => Id
                .Keys.Concat(Id.Aliases.Keys)
                .FirstOrDefault(key => key.Key.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Value,
        };
}

/// <summary>Keeps counts on disk until all input is read. Memory holds a name for each series and a few words for each year.</summary>
internal sealed class CountStore : IDisposable
{
    private const int Header = 3;

    private readonly Spool _spool = new();
    private readonly OrderedDictionary<string, CountSeries> _series = [];
    private readonly Dictionary<string, string> _files = [];

    public IReadOnlyList<CountSeries> Series => _series.Values;

    public static string NameOf(TableId id) =>
        $"{Shelf.Plain(id.Population)}\u001F{id.Sex}\u001F{string.Join('\u001F', id.Keys.Select(key => Shelf.Plain(key.Value)))}";

    public void Add(NamedCounts counts)
    {
        LifeTableColumns columns = counts.Columns;
        var series = new CountSeries(
            counts.Id with
            {
                Years = null,
            },
            !columns.Deaths.IsEmpty || columns.Exposures.IsEmpty,
            !columns.Exposures.IsEmpty
        );
        string name = $"{series.HasDeaths}{series.HasExposures}{NameOf(series.Id)}";
        _series.TryAdd(name, series);
        _files.TryAdd(counts.Place.File, counts.Place.File);
        Spooled values = _spool.Add([
            columns.EndAge ?? double.NaN,
            columns.LastIsUnmarked ? 1 : 0,
            counts.DeathsOfUnknownAge,
            .. columns.Ages.Span,
            .. columns.Deaths.Span,
            .. columns.Exposures.Span,
        ]);
        _series[name]
            .Entries.Add(new(counts.Id.Years, values, _files[counts.Place.File], counts.Place.Line, counts.Fault));
    }

    public (LifeTableColumns Columns, double DeathsOfUnknownAge) Read(CountSeries series, Entry entry)
    {
        double[] values = _spool.Read(entry.Values);
        int rows = (values.Length - Header) / (series.HasDeaths && series.HasExposures ? 3 : 2);
        var columns = new LifeTableColumns
        {
            EndAge = values[0].OrNull(),
            LastIsUnmarked = values[1] == 1,
            Ages = values.AsMemory(Header, rows),
            Deaths = series.HasDeaths ? values.AsMemory(Header + rows, rows) : default,
            Exposures = series.HasExposures ? values.AsMemory(^rows) : default,
        };
        return (columns, values[2]);
    }

    public void Dispose() => _spool.Dispose();

    internal readonly record struct Entry(Years? Years, Spooled Values, string File, long? Line, FileFault? Fault);
}
