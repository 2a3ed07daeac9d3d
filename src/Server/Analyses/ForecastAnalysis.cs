namespace LifeGrpc.Server;

/// <summary>Spools each table's rates to disk, since a series is whole only when all input is read.</summary>
internal sealed class ForecastAnalysis : GatheringAnalysis<SeriesMember, Wire.CompleteTable>
{
    private readonly Spool _spool = new();
    private readonly OrderedDictionary<(string, Sex, string), ForecastSeries> _series = [];
    private readonly ForecastRequest _request;
    private readonly int? _historyEnds;
    private BuildOptions _build = new();

    public ForecastAnalysis(Wire.ForecastOptions options, ServerLimits limits)
        : base(options)
    {
        _request = new(options, limits);

        // A sum over years would take the later ones in.
        bool hasHindsight =
            options.Born.Count == 0 && !Read.Sum.Contains(Criterion.Year, StringComparer.OrdinalIgnoreCase);
        _historyEnds = hasHindsight
            ? Read.Selection?.Years.Max(years => (int?)Math.Max(years.First, years.Last))
            : null;
    }

    public override ReadOptions HowToRead(ReadLimits limits)
    {
        ReadOptions options = base.HowToRead(limits);
        _build = options.Build;
        return ModelInput.Carrying(options) with { Selects = id => Selector.Selects(id) || IsLater(id) };
    }

    public override IEnumerable<Item<Wire.CompleteTable>> Analyse(Reading reading) =>
        reading switch
        {
            NamedTable later when IsLater(later.Id) => KeepLater(later),
            Notice { Table: { } id } notice when IsLater(id) => OfLater(notice),
            NamedTable { Id.Kind: TableKind.Cohort } cohort => LeaveOut(cohort.Id),
            Notice notice when ModelInput.IsOfBuilding(notice) => [],
            _ => base.Analyse(reading),
        };

    public override IEnumerable<Notice> LastNotices() =>
        [.. base.LastNotices(), .. UnusedClosing("by the forecast, which fills the last ages itself")];

    public override IEnumerable<IEnumerable<Item<Wire.CompleteTable>>> Finish(CancellationToken cancellation) =>
        _series.Where(series => series.Value.Members.Count > 0).SelectMany(series => JobsOf(series.Key, series.Value));

    public override void Dispose()
    {
        _spool.Dispose();
        base.Dispose();
    }

    protected override SeriesMember Extract(NamedTable named)
    {
        if (named.Id.Years is not { } years)
        {
            throw new InputException(
                Reasons.HistoryTooShort,
                "The table has no year, so it cannot be part of a history."
            )
            {
                Remedies = [Remedy.Columns("year=HEADER")],
            };
        }

        var table = new PeriodTable(years.First, years.Last, named.Table);
        var period = PeriodRates.Of(table);
        bool isImplausible = named.Table.Method.Assumptions.Any(one => one.Is(Reasons.ImplausibleTable));
        IReadOnlyList<string> notes = isImplausible ? [.. named.Notes, Reasons.ImplausibleTable.Name] : named.Notes;
        return new(
            named.Id,
            PeriodGrid.Of(table),
            _spool.Add(period.Rates),
            period.FirstAge,
            period.OwnTo,
            period.LastAge,
            notes
        );
    }

    protected override void Gather(SeriesMember part) => SeriesOf(part.Name).Add(part);

    private static Item<Wire.CompleteTable>[] LeaveOut(TableId cohort)
    {
        const string Why = "A forecast is made from period tables, so cohort tables are left out.";
        var notice = new Notice(Reasons.TablesLeftOut, Why, new(cohort.Source)) { IsOfFile = true };
        return [notice, new Item<Wire.CompleteTable>.Counted(Tally.TableUnselected)];
    }

    /// <summary>A later year that cannot be used spoils no forecast.</summary>
    private static Item<Wire.CompleteTable>[] OfLater(Notice notice) =>
        notice.Severity != Severity.Rejected
            ? []
            :
            [
                new Notice(
                    Severity.Info,
                    Reasons.TablesLeftOut,
                    $"This year is not shown beside the forecast. {notice.Message}",
                    new(notice.File),
                    notice.Table
                ),
            ];

    private bool IsLater(TableId id) =>
        id is { Kind: not TableKind.Cohort, Years: { } years }
        && years.First == years.Last
        && years.First > _historyEnds
        && !(years.First > _request.ToYear)
        && Selector.SelectsSomeYear(id);

    private ForecastSeries SeriesOf(TableId id)
    {
        (string, Sex, string) key = (id.Population, id.Sex, string.Join('\n', id.Keys));
        _series.TryAdd(key, new());
        return _series[key];
    }

    private Item<Wire.CompleteTable>[] KeepLater(NamedTable named)
    {
        var unselected = new Item<Wire.CompleteTable>.Counted(Tally.TableUnselected);
        try
        {
            var actual = new ActualYear(named, _spool);
            return [unselected, InOrder(() => SeriesOf(actual.Id).Add(actual))];
        }
        catch (InputException refusal)
        {
            return [unselected, .. OfLater(new(refusal, new(named.Id.Source), named.Id))];
        }
    }

    private IEnumerable<IEnumerable<Item<Wire.CompleteTable>>> JobsOf(
        (string Population, Sex Sex, string Keys) key,
        ForecastSeries series
    )
    {
        ForecastSeries? women =
            key.Sex == Sex.Male ? _series.GetValueOrDefault((key.Population, Sex.Female, key.Keys)) : null;
        var results = new SeriesResults(
            series,
            women is { Members.Count: > 0 } ? women : null,
            _request,
            _build,
            _spool
        );
        return results.Jobs().Select(job => OrRejected(results.Id, job));
    }
}
