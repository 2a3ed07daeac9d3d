namespace LifeGrpc.Server;

/// <summary>The forecast of one series, as jobs that may run side by side.</summary>
internal sealed class SeriesResults
{
    private const int UsualYearsAhead = 30;

    // Enough to be worth a worker's turn.
    private const int PathsInJob = 20;

    private readonly ForecastSeries _series;
    private readonly ForecastRequest _request;
    private readonly Spool _spool;
    private readonly Assumption[] _leftOut;
    private readonly Lazy<Fitted> _fitted;

    /// <param name="series">The history.</param>
    /// <param name="women">For men, the same population's women.</param>
    /// <param name="request">What is asked for.</param>
    /// <param name="build">How tables are built.</param>
    /// <param name="spool">Where the rates wait.</param>
    public SeriesResults(
        ForecastSeries series,
        ForecastSeries? women,
        ForecastRequest request,
        BuildOptions build,
        Spool spool
    )
    {
        (SeriesMember[] members, _leftOut) = series.Chosen();
        Id = ForecastSeries.NameOf(members);
        _series = series;
        _request = request;
        _spool = spool;
        Forecast Fit(SeriesMember[] history) =>
            new(
                history.Select(member => member.Read(spool)),
                request.Trend,
                Tabulator.OptionsFor(history[0].Name, build)
            );
        _fitted = new(() => FittedOf(Fit(members), members, women is null ? null : () => Fit(women.Chosen().Kept)));
    }

    public TableId Id { get; }

    private TableKind Kind => _request.Born.Length > 0 ? TableKind.Cohort : TableKind.Period;

    /// <summary>The first throws if there is no forecast, and the others then give nothing.</summary>
    public IEnumerable<Func<IEnumerable<Item<Wire.CompleteTable>>>> Jobs()
    {
        yield return () =>
            _leftOut.Select(one =>
                (Item<Wire.CompleteTable>)new Notice(Reasons.Named(one.Reason), one.Message, new(Id.Source), Id)
            );
        yield return () => [.. _fitted.Value.Notices];
        IEnumerable<int?[]> batches =
            _request.Paths == 0
                ?
                [
                    [null],
                ]
                : Enumerable.Range(1, _request.Paths).Cast<int?>().Chunk(PathsInJob);
        foreach (int?[] paths in batches)
        {
            yield return () => IsFitted() ? paths.SelectMany(Tables) : [];
        }
    }

    private bool IsFitted()
    {
        try
        {
            return _fitted.Value is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private Fitted FittedOf(Forecast forecast, SeriesMember[] members, Func<Forecast>? ofWomen)
    {
        int toYear = _request.ToYear ?? forecast.LastYear + UsualYearsAhead;
        forecast.RequireWithinReach(toYear);
        int[] years =
            Kind == TableKind.Cohort
                ? _request.Born
                : [.. Enumerable.Range(forecast.LastYear + 1, toYear - forecast.LastYear)];
        bool isAllObserved = Kind == TableKind.Cohort && years.All(forecast.HasDiedOut);
        Assumption[] assumed = isAllObserved
            ? []
            : [.. forecast.Assumptions, .. Crossing(forecast, ofWomen, years.Max())];
        string[] ofHistory = [.. members.SelectMany(member => member.Notes).Distinct()];
        int? incomplete = IncompleteYear(forecast);
        Notice[] ofLater = incomplete is null
            ? []
            :
            [
                new(
                    Severity.Warning,
                    Reasons.LastYearIncomplete,
                    $"{incomplete} has far fewer deaths than the years before, as when not all are registered yet, so it is not shown beside the forecast.",
                    new(Id.Source),
                    Id
                )
                {
                    Remedies = [new("accept", Reasons.LastYearIncomplete.Name)],
                },
            ];
        return new(
            forecast,
            years,
            [.. assumed.Select(NoticeOf), .. ofLater],
            ofHistory,
            [.. ofHistory, .. Assumptions.NotesOf(assumed)],
            incomplete
        );
    }

    private int? IncompleteYear(Forecast forecast)
    {
        bool isDoubted =
            _series.Later.Count > 0 && !Acceptance.Includes(_request.Trend.Accept, Reasons.LastYearIncomplete.Name);
        return isDoubted && forecast.EndIncomplete(_series.Later.Select(year => year.Rates(_spool)))
            ? _series.Later.Max(year => year.Year)
            : null;
    }

    private Assumption[] Crossing(Forecast men, Func<Forecast>? ofWomen, int year)
    {
        static double Lead(ForecastTable men, ForecastTable women)
        {
            double age = Math.Max(men.Table.Ages[0], women.Table.Ages[0]);
            return women.Table.ExpectancyAt(age) - men.Table.ExpectancyAt(age) ?? 0;
        }

        try
        {
            bool cross =
                ofWomen?.Invoke() is { } women
                && Lead(TableOf(men, year), TableOf(women, year)) < 0
                && Lead(men.Period(men.LastYear + 1), women.Period(women.LastYear + 1)) > 0;
            Remedy? remedy = _request.Trend.Method == ForecastMethod.LeeCarter ? new("method", "converging") : null;
            return cross
                ?
                [
                    new(
                        Reasons.SexesCross,
                        $"Each sex is forecast by itself, and by {year} the men outlive the women, which no country has seen.",
                        remedy: remedy
                    ),
                ]
                : [];
        }
        catch (InputException)
        {
            // Whichever has no such table is rejected in its own turn.
            return [];
        }
    }

    private ForecastTable TableOf(Forecast forecast, int year) =>
        Kind == TableKind.Cohort ? forecast.Cohort(year) : forecast.Period(year);

    private IEnumerable<Item<Wire.CompleteTable>> Tables(int? path)
    {
        Fitted fitted = _fitted.Value;
        Forecast forecast = path is { } number
            ? fitted.Forecast.Simulate(number, _request.Seed, TrendMapping.LuckOf(Id))
            : fitted.Forecast;
        return fitted.Years.SelectMany(year =>
        {
            TableId name = Id with { Years = new(year, year), Kind = Kind, Grid = "1x1" };
            IEnumerable<Item<Wire.CompleteTable>> items = Analysis<Wire.CompleteTable>.OrRejected(name, () =>
                Rows(name, forecast, path)
            );

            // What is to be said of a year is the same on every path.
            return path > 1 ? items.Where(item => item is not Item<Wire.CompleteTable>.Noticed) : items;
        });
    }

    private IEnumerable<Item<Wire.CompleteTable>> Rows(TableId id, Forecast forecast, int? path)
    {
        int year = id.Years!.Value.First;
        ForecastTable table = TableOf(forecast, year);
        bool isObserved = Kind == TableKind.Cohort && forecast.HasDiedOut(year);
        (Func<int, double?> Actual, Figure?[]? Excess)? came =
            year == _fitted.Value.Incomplete ? null : _series.ActualIn(year)?.Beside(table, forecast, _spool);
        var values = new TableValues(
            new(id, table.Table) { Notes = isObserved ? _fitted.Value.OfHistory : _fitted.Value.Notes }
        )
        {
            Forecast = table,
            Empirical = table.Spread is null ? null : row => table.EmpiricalIntervals![row],
            Safe = table.SafeBounds is { } safe ? row => safe[row] : null,
            Path = path,
            Actual = came?.Actual,
            Excess = came?.Excess,
        };
        IEnumerable<Notice> notices = table.Table.Method.Assumptions.Select(one => one.At(new(id.Source), id));
        return [.. notices, .. _request.Rows.Of(values)];
    }

    /// <summary>Other notes hold for the whole file, but each series has its own shocks.</summary>
    private Notice NoticeOf(Assumption assumed) =>
        assumed.Is(Reasons.ShockInHistory)
            ? new(Severity.Info, Reasons.ShockInHistory, assumed.Message, new(Id.Source), Id)
            {
                Remedies = assumed.Remedies,
            }
            : assumed.At(new(Id.Source), Id);

    private sealed record Fitted(
        Forecast Forecast,
        int[] Years,
        Notice[] Notices,
        string[] OfHistory,
        string[] Notes,
        int? Incomplete
    );
}
