namespace LifeGrpc.Cli;

/// <summary>Gathers a report's numbers through the same calls as the other commands.</summary>
internal sealed class ReportData(ReportCalls calls)
{
    public static readonly string[] Rules = ["trapezoid", "exponential", "simpson", "lobatto:4", "calibrated"];
    private readonly OrderedDictionary<History.Key, History> _series = [];
    private readonly List<Notice> _told = [];

    public IReadOnlyList<History> History => _series.Values;

    public Gaps? Gaps { get; private set; }

    public System.Text.Json.Nodes.JsonArray Slopes { get; private set; } = [];

    /// <summary>What the first reading said of the input.</summary>
    public IReadOnlyList<Notice> Told => _told;

    public double FromAge { get; private set; }

    public double[] ToAges { get; private set; } = [];

    /// <summary>False for lifespans, stages, and ages in days, weeks or months.</summary>
    public bool AgesAreYears { get; private set; } = true;

    private LifeGrpcClient Client => calls.Client;

    /// <param name="toAges">The ages taken as known; none for the usual.</param>
    /// <param name="pair">The two tables to compare, if the user described either.</param>
    /// <param name="forecast">How to forecast, if at all.</param>
    /// <param name="laws">The laws to fit, if any.</param>
    /// <param name="rank">The key for a slope index, if any.</param>
    public async Task<Summary> GatherAsync(
        double[] toAges,
        CompareOptions pair,
        ForecastOptions? forecast = null,
        LawOptions? laws = null,
        string? rank = null
    )
    {
        // After the profiles come the tables, the estimates and the fits.
        calls.Reporter.ExpectPasses(3);
        Summary summary = await GatherSeriesAsync();
        if (_series.Count == 0)
        {
            return summary;
        }

        Gaps = new(calls, History, pair);
        calls.Reporter.ExpectPasses(Gaps.Passes);

        double[] ages = await GatherDetailsAsync();
        FromAge = ages[0];
        ToAges = toAges.Length > 0 ? [.. toAges.Distinct()] : SuitableAges(ages);
        if (forecast is not null)
        {
            TellOfFigure(await new ForecastFigure(calls, History).GatherAsync(forecast, _told), summary);
        }

        if (laws is not null)
        {
            TellOfFigure(await LawFigure.GatherAsync(calls, History, laws, _told), summary);
        }

        if (rank is not null)
        {
            (Slopes, Notice[] notices) = await SlopeFigure.GatherAsync(calls, rank, _told);
            TellOfFigure(notices, summary);
        }

        if (AgesAreYears)
        {
            await ModelFigure.GatherAsync(calls, History);
        }

        await GatherEstimatesAsync();
        await Gaps.GatherAsync();
        return summary;
    }

    private static double[] SuitableAges(double[] ages) =>
        ages[0] < 20 && ages[^1] >= 80
            ? [20, 40, 60, 80]
            :
            [
                .. Enumerable
                    .Range(1, 4)
                    .Select(i => ages[1..].MinBy(age => Math.Abs(age - ages[0] - (ages[^1] - ages[0]) * i / 5)))
                    .Distinct(),
            ];

    private History.Year? Find(TableId id) =>
        _series.GetValueOrDefault(Cli.History.KeyOf(id))?.Years.GetValueOrDefault(id.FirstYear);

    /// <summary>Finds the tables; or, if the input holds none, the rows of indicators that the model makes tables of.</summary>
    private async Task<Summary> GatherSeriesAsync()
    {
        CallResults<Profile> profiles = calls.Reporter.Follow(
            Client.ProfileAsync(calls.Source(), new() { Read = calls.Read })
        );
        try
        {
            await AddSeriesAsync(profiles);
        }
        catch (LifeGrpcException refusal) when (refusal.Reason == "UNUSABLE_INPUT")
        {
            // Typed indicators are refused outright.
        }

        if (_series.Count == 0)
        {
            CallResults<CompleteTable> models = Client.ModelAsync(calls.Source(), new() { Read = calls.Read });
            List<CompleteTable> tables = await models.ToListAsync(calls.Cancellation);
            long seen = tables.Count + models.Summary!.TablesSkipped + models.Summary.TablesRejected;
            if (seen > 0 || profiles.Summary is null)
            {
                Tell(models.Notices);
                await AddModelledSeriesAsync(tables);
                return models.Summary!;
            }
        }

        Tell(profiles.Notices);
        return profiles.Summary!;
    }

    private void Tell(IReadOnlyList<Notice> notices)
    {
        _told.AddRange(notices);
        foreach (Notice notice in notices)
        {
            AgesAreYears &= notice.Reason != "AGES_NOT_IN_YEARS";
            calls.Reporter.Tell(notice);
        }
    }

    private void TellOfFigure(Notice[] notices, Summary summary)
    {
        Array.ForEach(notices, calls.Reporter.Tell);
        summary.TablesRejected += notices.Count(notice => notice.Severity == Severity.Rejected);
    }

    private async Task AddSeriesAsync(CallResults<Profile> profiles)
    {
        await foreach (Profile profile in profiles.WithCancellation(calls.Cancellation))
        {
            History.Key key = Cli.History.KeyOf(profile.Table);
            _series.TryAdd(key, new(profile.Table));
            _series[key].Years.TryAdd(profile.Table.FirstYear, new(profile));
        }
    }

    private async Task AddModelledSeriesAsync(List<CompleteTable> tables)
    {
        calls.ReadInstead(tables);
        await AddSeriesAsync(Client.ProfileAsync(calls.Source(), new()));
        foreach (CompleteTable table in tables)
        {
            if (Find(table.Table) is not { Headline: null } year)
            {
                continue;
            }

            year.Headline = Headline.Of(table);
            year.Profile.Notes.AddRange(table.Rows[0].Notes);
            History series = _series[Cli.History.KeyOf(table.Table)];
            if (year == series.Latest && table.Indicators is not null)
            {
                series.Model = ModelFigure.OfIndicators(table);
            }
        }
    }

    /// <summary>Returns the ages of the first table.</summary>
    private async Task<double[]> GatherDetailsAsync()
    {
        foreach (History.Year year in History.SelectMany(series => series.Featured()))
        {
            year.IsFeatured = true;
        }

        double[]? firstAges = null;
        await foreach (
            CompleteTable table in calls.Quietly(Client.TablesAsync(calls.Source(), new() { Read = calls.Read }))
        )
        {
            firstAges ??=
            [
                .. table
                    .Rows.Where((row, i) => i < 2 || row.Survivors >= table.Rows[0].Survivors / 1000)
                    .Select(row => row.Age),
            ];
            AgesAreYears &= table.Basis is not (Basis.Lifespans or Basis.StageMatrix);
            if (Find(table.Table) is not { } year)
            {
                continue;
            }

            year.Headline ??= Headline.Of(table);
            if (year is { IsFeatured: true, Detail: null })
            {
                year.Detail = await TableDetail.OfAsync(calls, table);
            }

            History series = _series[Cli.History.KeyOf(table.Table)];
            if (year.IsFeatured && year == series.Latest && ModelFigure.Suits(table))
            {
                series.ToModel ??= table;
            }
        }

        return firstAges!;
    }

    private async Task GatherEstimatesAsync()
    {
        var options = new EstimateOptions
        {
            Read = calls.Read,
            FromAges = { FromAge },
            ToAges = { ToAges },
            Rules = { Rules.Select(name => new Rule { Name = name }) },
        };
        await foreach (Estimate estimate in calls.Quietly(Client.EstimateAsync(calls.Source(), options)))
        {
            Find(estimate.Table)?.Estimates.TryAdd(estimate.ToAge, estimate);
        }

        // A fit does not divide by other keys, so it serves every series of its population and sex.
        ILookup<(string, Sex, TableKind, string), History> groups = History.ToLookup(series =>
            (series.Id.Population, series.Id.Sex, series.Id.Kind, series.Id.Grid)
        );
        var fitOptions = new FitOptions
        {
            Read = calls.Read,
            FromAge = FromAge,
            ToAges = { ToAges },
        };
        await foreach (Fit fit in calls.Quietly(Client.FitAsync(calls.Source(), fitOptions)))
        {
            TableId id = fit.Rule.Group;

            // One table always fits itself exactly, which is not worth a chart.
            foreach (History series in fit.Tables > 1 ? groups[(id.Population, id.Sex, id.Kind, id.Grid)] : [])
            {
                series.Fits[fit.Rule.Ages[^1]] = fit;
            }
        }
    }
}
