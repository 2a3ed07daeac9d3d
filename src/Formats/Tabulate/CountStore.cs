using System.Runtime.InteropServices;

namespace LifeGrpc.Formats;

/// <summary>Keeps counts on disk until all input is read. Memory holds a name for each series and a few words for each year.</summary>
internal sealed class CountStore(string? causes) : IDisposable
{
    private static readonly EqualityComparer<KeyValuePair<string, string>> SameKey = EqualityComparer<
        KeyValuePair<string, string>
    >.Create((one, other) => one.Key == other.Key && one.Value == other.Value);

    private readonly Spool _spool = new();
    private readonly Strata _strata = new(causes);
    private readonly OrderedDictionary<(bool, bool, HmdSeries?, string), StoredCounts> _series = [];
    private readonly Dictionary<string, string> _files = [];
    private StoredCounts? _last;

    // A life table stands in for the people only where none are given.
    private bool _hasPeople;

    /// <summary>Those that are to be paired and summed.</summary>
    public IEnumerable<StoredCounts> Series =>
        _series.Values.Where(series =>
            series.Hmd is null && !(_hasPeople && series is { IsOfRates: true, HasDeaths: false })
        );

    /// <summary>Those that go by HMD's protocol.</summary>
    public IEnumerable<StoredCounts> HmdSeries => _series.Values.Where(series => series.Hmd is not null);

    public void Add(ObservedCounts observed)
    {
        LifeTableColumns columns = observed.Counts.Columns;
        bool hasDeaths = !observed.IsLifeTable && (!columns.Deaths.IsEmpty || columns.Exposures.IsEmpty);
        StoredCounts series = SeriesOf(
            observed,
            hasDeaths,
            hasExposures: observed.IsLifeTable || !columns.Exposures.IsEmpty
        );
        _hasPeople |= !hasDeaths && !observed.IsLifeTable;

        // HMD's archives by country and by statistic hold the same files. Elsewhere a repeat may be a lost key.
        if (observed.Hmd is not null && series.Holds(observed))
        {
            return;
        }
        _files.TryAdd(observed.Place.File, observed.Place.File);
        series.AgesAreYears &= observed.AgesAreYears;
        series.Add(observed, _files[observed.Place.File]);
    }

    /// <summary>Shows a key in the name of some counts, so that their sums keep it.</summary>
    public void Show(StoredCounts series, Trait key)
    {
        series.Id = series.Id with { Keys = [.. series.Id.Keys, new(key.Name, key.Value)] };
        series.Stratum = _strata.Of(series.Id);
    }

    public void Dispose() => _spool.Dispose();

    private static bool DifferOnlyInYears(TableId one, TableId other) =>
        (one.Population, one.Sex) == (other.Population, other.Sex) && one.Keys.SequenceEqual(other.Keys, SameKey);

    private StoredCounts SeriesOf(ObservedCounts observed, bool hasDeaths, bool hasExposures)
    {
        (TableId id, HmdSeries? hmd) = (observed.Id, observed.Hmd);
        // The years of a series mostly follow each other.
        bool isAsLast =
            (_last?.HasDeaths, _last?.HasExposures, _last?.Hmd) == (hasDeaths, hasExposures, hmd)
            && _last?.IsOfRates == observed.IsOfRates;
        if (isAsLast && DifferOnlyInYears(id, _last!.Id))
        {
            return _last;
        }

        var series = new StoredCounts(id with { Years = null }, _spool)
        {
            Stratum = _strata.Of(id),
            HasDeaths = hasDeaths,
            HasExposures = hasExposures,
            IsOfPersonYears = observed.IsOfPersonYears,
            IsOfRates = observed.IsOfRates,
            IsOfRegister = observed.IsOfRegister,
            Hmd = hmd,
        };
        (bool, bool, HmdSeries?, string) name = (
            hasDeaths,
            hasExposures,
            hmd,
            $"{observed.IsOfRates}{series.Stratum.NameWithout(Strata.None)}"
        );
        _series.TryAdd(name, series);
        _last = _series[name];
        return _last;
    }
}

internal sealed class StoredCounts(TableId id, Spool spool) : CountSeries
{
    // Before the columns stand the last age's end, whether it is unmarked, the deaths of unknown age, and the
    // lengths of all five.
    private const int FirstLength = 3;
    private const int Header = FirstLength + 5;
    private readonly List<Entry> _entries = [];

    /// <summary>The name, without years.</summary>
    public TableId Id { get; set; } = id;

    public bool AgesAreYears { get; set; } = true;

    public HmdSeries? Hmd { get; init; }

    public override IEnumerable<Period?> Periods => _entries.Select(entry => entry.Period);

    public void Add(ObservedCounts observed, string file)
    {
        (LifeTableColumns columns, double unknown, InputException? fault) = observed.Counts;
        if (observed.IsLifeTable || observed.IsOfRegister)
        {
            _entries.Add(
                new(PeriodOf(observed), default, file, observed.Place.Line, fault, []) { Held = observed.Counts }
            );
            return;
        }
        ReadOnlyMemory<double>[] all =
        [
            columns.Ages,
            columns.Deaths,
            columns.Exposures,
            columns.Prevalences,
            columns.SampleSizes,
        ];
        List<double> numbers = [columns.EndAge ?? double.NaN, columns.LastIsUnmarked ? 1 : 0, unknown];
        Array.ForEach(all, column => numbers.Add(column.Length));
        Array.ForEach(all, column => numbers.AddRange(column.Span));
        Spooled values = spool.Add(CollectionsMarshal.AsSpan(numbers));
        _entries.Add(new(PeriodOf(observed), values, file, observed.Place.Line, fault, observed.Counts.Assumed));
    }

    /// <summary>Whether just these counts are here for their period.</summary>
    public bool Holds(ObservedCounts observed)
    {
        LifeTableColumns given = observed.Counts.Columns;
        return Readable(PeriodOf(observed)) is { } held
            && held.Deaths.Span.SequenceEqual(given.Deaths.Span)
            && held.Exposures.Span.SequenceEqual(given.Exposures.Span);
    }

    public override bool Has(Period? period) => IndexOf(period, from: 0) >= 0;

    public override PeriodCounts? In(Period? period)
    {
        int at = IndexOf(period, from: 0);
        if (at < 0)
        {
            return null;
        }

        Entry first = _entries[at];
        if (IndexOf(period, from: at + 1) is >= 0 and var again)
        {
            Entry second = _entries[again];
            throw new InputException(
                Reasons.DuplicateTable,
                $"The same counts come twice, in {first.Where} and in {second.Where}."
            );
        }

        return first.Held ?? Load(first);
    }

    private static Period? PeriodOf(ObservedCounts observed) =>
        observed.Id.Years is { } years ? new(years.First, years.Last) : null;

    private int IndexOf(Period? period, int from)
    {
        ReadOnlySpan<Entry> entries = CollectionsMarshal.AsSpan(_entries);
        for (int at = from; at < entries.Length; at++)
        {
            if (entries[at].Period == period)
            {
                return at;
            }
        }

        return -1;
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
        return new(columns, values[2], entry.Fault) { Assumed = entry.Assumed };
    }

    private readonly record struct Entry(
        Period? Period,
        Spooled Values,
        string File,
        long? Line,
        InputException? Fault,
        IReadOnlyList<Assumption> Assumed
    )
    {
        /// <summary>Counts with other columns than the five stay in memory.</summary>
        public PeriodCounts? Held { get; init; }

        public string Where => Line is { } line ? $"{File} at line {line}" : File;
    }
}
