namespace LifeGrpc.Server;

/// <summary>Spools each table's rates to disk, since a series is whole only when all input is read.</summary>
internal sealed class ForecastAnalysis : GatheringAnalysis<SeriesMember, Wire.CompleteTable>
{
    private const int UsualYearsAhead = 30;

    private readonly Spool _spool = new();
    private readonly OrderedDictionary<(string, Sex, string), ForecastSeries> _series = [];
    private readonly ForecastOptions _options;
    private readonly TableRows _rows;
    private readonly int? _toYear;
    private readonly int[] _born;
    private BuildOptions _build = new();

    public ForecastAnalysis(Wire.ForecastOptions options, ServerLimits limits)
        : base(options)
    {
        _toYear = options.HasToYear ? options.ToYear : null;
        _born = YearsOf(options.Born, "born", limits);
        if (_toYear is not null && _born.Length > 0)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "born",
                $"Ask for periods up to a year, or for cohorts, but not both."
            );
        }

        _options = new()
        {
            Method = ReadMapping.Known(options.Method, "method").FromWire(),
            LongTermRate = options.HasLongTermRate ? options.LongTermRate : null,
            KeepsShocks = options.KeepShocks,
            SkipYears = YearsOf(options.SkipYears, "skip_years", limits),
        };
        Failure.CheckField("long_term_rate", _options.Validate);
        _rows = new(options, limits);
    }

    public override ReadOptions HowToRead(ReadLimits limits)
    {
        ReadOptions options = base.HowToRead(limits);
        _build = options.Build;
        return ModelInput.Carrying(options);
    }

    public override IEnumerable<Item<Wire.CompleteTable>> Analyse(Reading reading) =>
        reading switch
        {
            NamedTable { Id.Kind: TableKind.Cohort } cohort => LeaveOut(cohort.Id),
            Notice notice when ModelInput.IsOfBuilding(notice) => [],
            _ => base.Analyse(reading),
        };

    public override IEnumerable<Notice> LastNotices() =>
        [.. base.LastNotices(), .. UnusedClosing("by the forecast, which fills the last ages itself")];

    public override IEnumerable<IEnumerable<Item<Wire.CompleteTable>>> Finish(CancellationToken cancellation) =>
        _series.Values.Select(Results);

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

    protected override void Gather(SeriesMember part)
    {
        (string, Sex, string) key = (part.Name.Population, part.Name.Sex, string.Join('\n', part.Name.Keys));
        if (!_series.TryGetValue(key, out ForecastSeries? series))
        {
            series = new();
            _series.Add(key, series);
        }

        series.Add(part);
    }

    private static int[] YearsOf(IList<Wire.YearRange> ranges, string field, ServerLimits limits)
    {
        List<int> years = [];
        foreach (Wire.YearRange range in ranges)
        {
            long count = (range.Last == 0 ? range.First : (long)range.Last) - range.First + 1;
            if (count < 1)
            {
                throw Failure.Invalid(
                    Reasons.InvalidOptions,
                    field,
                    $"The years {range.First}-{range.Last} run backward."
                );
            }

            Failure.RequireFieldWithin(
                field,
                years.Count + count,
                limits.MaxAges,
                nameof(limits.MaxAges),
                "The number of years"
            );
            years.AddRange(Enumerable.Range(range.First, (int)count));
        }

        return [.. years.Distinct()];
    }

    private static Item<Wire.CompleteTable>[] LeaveOut(TableId cohort)
    {
        const string Why = "A forecast is made from period tables, so cohort tables are left out.";
        var notice = new Notice(Reasons.TablesLeftOut, Why, new(cohort.Source)) { IsOfFile = true };
        return [notice, new Item<Wire.CompleteTable>.Counted(Tally.TableUnselected)];
    }

    private IEnumerable<Item<Wire.CompleteTable>> Results(ForecastSeries series)
    {
        (SeriesMember[] members, Assumption[] leftOut) = HistoryChoice.Of(series.Members, member => member.Grid);
        TableId id = ForecastSeries.NameOf(members);
        IEnumerable<Item<Wire.CompleteTable>> said = leftOut.Select(one =>
            (Item<Wire.CompleteTable>)new Notice(Reasons.Named(one.Reason), one.Message, new(id.Source), id)
        );
        return said.Concat(OrRejected(id, () => Results(id, members)));
    }

    private IEnumerable<Item<Wire.CompleteTable>> Results(TableId id, SeriesMember[] members)
    {
        var forecast = new Forecast(
            members.Select(member => member.Read(_spool)),
            _options,
            Tabulator.OptionsFor(id, _build)
        );
        int toYear = _toYear ?? forecast.LastYear + UsualYearsAhead;
        forecast.RequireWithinReach(toYear);
        bool isAllObserved = _born.Length > 0 && _born.All(forecast.HasDiedOut);
        foreach (Assumption assumption in isAllObserved ? [] : forecast.Assumptions)
        {
            yield return NoticeOf(assumption, id);
        }

        string[] ofHistory = [.. members.SelectMany(member => member.Notes).Distinct()];
        string[] notes = [.. ofHistory, .. Assumptions.NotesOf(forecast.Assumptions)];
        TableKind kind = _born.Length > 0 ? TableKind.Cohort : TableKind.Period;
        IEnumerable<int> years =
            _born.Length > 0 ? _born : Enumerable.Range(forecast.LastYear + 1, toYear - forecast.LastYear);
        foreach (int year in years)
        {
            TableId name = id with { Years = new(year, year), Kind = kind, Grid = "1x1" };
            IEnumerable<Item<Wire.CompleteTable>> Table()
            {
                ForecastTable table = kind == TableKind.Cohort ? forecast.Cohort(year) : forecast.Period(year);
                return Rows(name, table, table.EmpiricalIntervals is null ? ofHistory : notes);
            }

            foreach (Item<Wire.CompleteTable> item in OrRejected(name, Table))
            {
                yield return item;
            }
        }
    }

    private IEnumerable<Item<Wire.CompleteTable>> Rows(TableId id, ForecastTable forecast, string[] notes)
    {
        var values = new TableValues(new(id, forecast.Table) { Notes = notes })
        {
            Empirical = row => forecast.EmpiricalIntervals?[row],
            Safe = row => forecast.SafeBounds?[row],
            ObservedToAge = forecast.ObservedToAge,
        };
        IEnumerable<Notice> notices = forecast.Table.Method.Assumptions.Select(one => one.At(new(id.Source), id));
        return [.. notices, .. _rows.Of(values)];
    }

    /// <summary>Other notes hold for the whole file, but each series has its own shocks.</summary>
    private static Notice NoticeOf(Assumption assumed, TableId series) =>
        assumed.Is(Reasons.ShockInHistory)
            ? new(Severity.Info, Reasons.ShockInHistory, assumed.Message, new(series.Source), series)
            {
                Remedies = assumed.Remedies,
            }
            : assumed.At(new(series.Source), series);
}
