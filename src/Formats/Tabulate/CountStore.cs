namespace LifeGrpc.Formats;

/// <summary>Keeps counts on disk until all input is read. Memory holds a name for each series and a few words for each year.</summary>
internal sealed class CountStore : IDisposable
{
    private readonly Spool _spool = new();
    private readonly Strata _strata = new();
    private readonly OrderedDictionary<(bool, bool, string), StoredCounts> _series = [];
    private readonly Dictionary<string, string> _files = [];

    public IReadOnlyList<StoredCounts> Series => _series.Values;

    public void Add(ObservedCounts observed)
    {
        LifeTableColumns columns = observed.Counts.Columns;
        var series = new StoredCounts(observed.Id with { Years = null }, _spool)
        {
            Stratum = _strata.Of(observed.Id),
            HasDeaths = !columns.Deaths.IsEmpty || columns.Exposures.IsEmpty,
            HasExposures = !columns.Exposures.IsEmpty,
        };
        (bool, bool, string) name = (series.HasDeaths, series.HasExposures, series.Stratum.NameWithout(Strata.None));
        _series.TryAdd(name, series);
        _files.TryAdd(observed.Place.File, observed.Place.File);
        _series[name].AgesAreYears &= observed.AgesAreYears;
        _series[name].Add(observed, _files[observed.Place.File]);
    }

    public void Dispose() => _spool.Dispose();
}

internal sealed class StoredCounts(TableId id, Spool spool) : CountSeries
{
    // Before the columns stand the last age's end, whether it is unmarked, the deaths of unknown age, and the
    // lengths of all five.
    private const int FirstLength = 3;
    private const int Header = FirstLength + 5;
    private readonly List<Entry> _entries = [];

    /// <summary>The name, without years.</summary>
    public TableId Id { get; } = id;

    public bool AgesAreYears { get; set; } = true;

    public override IEnumerable<Period?> Periods => _entries.Select(entry => entry.Period);

    public void Add(ObservedCounts observed, string file)
    {
        (LifeTableColumns columns, double unknown, InputException? fault) = observed.Counts;
        Spooled values = spool.Add([
            columns.EndAge ?? double.NaN,
            columns.LastIsUnmarked ? 1 : 0,
            unknown,
            columns.Ages.Length,
            columns.Deaths.Length,
            columns.Exposures.Length,
            columns.Prevalences.Length,
            columns.SampleSizes.Length,
            .. columns.Ages.Span,
            .. columns.Deaths.Span,
            .. columns.Exposures.Span,
            .. columns.Prevalences.Span,
            .. columns.SampleSizes.Span,
        ]);
        Period? period = observed.Id.Years is { } years ? new(years.First, years.Last) : null;
        _entries.Add(new(period, values, file, observed.Place.Line, fault));
    }

    public override PeriodCounts? In(Period? period)
    {
        List<Entry> found = _entries.FindAll(entry => entry.Period == period);
        if (found is [var first, var second, ..])
        {
            throw new InputException(
                Reasons.DuplicateTable,
                $"The same counts come twice, in {first.File} at line {first.Line} and in {second.File} at line {second.Line}."
            );
        }

        return found is [var only] ? Load(only) : null;
    }

    private PeriodCounts Load(Entry entry)
    {
        double[] values = spool.Read(entry.Values);
        ReadOnlyMemory<double> ColumnAt(int column)
        {
            int start = Header;
            foreach (double length in values.AsSpan(FirstLength, column))
            {
                start += (int)length;
            }

            return values.AsMemory(start, (int)values[FirstLength + column]);
        }

        var columns = new LifeTableColumns
        {
            EndAge = values[0].OrNull(),
            LastIsUnmarked = values[1] == 1,
            Ages = ColumnAt(0),
            Deaths = ColumnAt(1),
            Exposures = ColumnAt(2),
            Prevalences = ColumnAt(3),
            SampleSizes = ColumnAt(4),
        };
        return new(columns, values[2], entry.Fault);
    }

    private readonly record struct Entry(
        Period? Period,
        Spooled Values,
        string File,
        long? Line,
        InputException? Fault
    );
}
