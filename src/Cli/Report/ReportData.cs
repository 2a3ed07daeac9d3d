using System.Text.Json.Nodes;
using Grpc.Core;
using static LifeGrpc.Cli.Columns;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>Gathers a report's numbers through the same calls as the other commands.</summary>
internal sealed class ReportData(ReportCalls calls, Reporter reporter)
{
    public static readonly string[] Rules = ["trapezoid", "exponential", "simpson", "lobatto:4", "calibrated"];
    private const int MostAges = 200;
    private readonly OrderedDictionary<Series.Key, Series> _series = [];

    public IReadOnlyList<Series> Series => _series.Values;

    public List<JsonObject> Gaps { get; } = [];

    public double FromAge { get; private set; }

    public double[] ToAges { get; private set; } = [];

    /// <summary>False for lifespans, stages, and ages in days, weeks or months.</summary>
    public bool AgesAreYears { get; private set; } = true;

    private LifeGrpcClient Client => calls.Client;

    /// <param name="toAges">The ages taken as known; none for the usual.</param>
    /// <param name="pair">The two tables to compare, if the user described either.</param>
    public async Task<Summary> GatherAsync(double[] toAges, CompareOptions pair)
    {
        Summary summary = await GatherSeriesAsync();
        if (_series.Count == 0)
        {
            return summary;
        }

        (TableId, TableId)[] usualPairs = Cli.Gaps.UsualPairs(Series);
        bool isPairNamed = pair.First is not null || pair.Second is not null;
        calls.Passes += isPairNamed ? 1 : usualPairs.Length;

        double[] ages = await GatherDetailsAsync();
        FromAge = ages[0];
        ToAges = toAges.Length > 0 ? [.. toAges.Distinct()] : SuitableAges(ages);
        await GatherModelsAsync();
        await GatherEstimatesAsync();
        await (isPairNamed ? GatherNamedGapAsync(pair) : GatherGapsAsync(usualPairs));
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

    private Series.Year? Find(TableId id) =>
        _series.GetValueOrDefault(Cli.Series.KeyOf(id))?.Years.GetValueOrDefault(id.FirstYear);

    private CallResults<T> Quietly<T>(CallResults<T> results) => calls.Quietly(reporter.Follow(results));

    /// <summary>Finds the tables; or, if the input holds none, the rows of indicators that the model makes tables of.</summary>
    private async Task<Summary> GatherSeriesAsync()
    {
        CallResults<Profile> profiles = reporter.Follow(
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
            if (
                tables.Count > 0
                || profiles.Summary is null
                || models.Summary!.TablesSkipped + models.Summary.TablesRejected > 0
            )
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
        foreach (Notice notice in notices)
        {
            AgesAreYears &= notice.Reason != "AGES_NOT_IN_YEARS";
            reporter.Tell(notice);
        }
    }

    private async Task AddSeriesAsync(CallResults<Profile> profiles)
    {
        await foreach (Profile profile in profiles.WithCancellation(calls.Cancellation))
        {
            Series.Key key = Cli.Series.KeyOf(profile.Table);
            _series.TryAdd(key, new(profile.Table));
            _series[key].Years.TryAdd(profile.Table.FirstYear, new(profile));
        }
    }

    private async Task AddModelledSeriesAsync(List<CompleteTable> tables)
    {
        calls.ReadInstead(tables);
        await AddSeriesAsync(calls.Quietly(Client.ProfileAsync(calls.Source(), new())));
        foreach (CompleteTable table in tables)
        {
            if (Find(table.Table) is not { Headline: null } year)
            {
                continue;
            }

            year.Headline = Headline.Of(table);
            year.Profile.Notes.AddRange(table.Rows[0].Notes);
            Series series = _series[Cli.Series.KeyOf(table.Table)];
            if (year == series.Latest && table.Indicators is not null)
            {
                series.Model = ModelFigure.OfIndicators(table);
            }
        }
    }

    private async Task GatherModelsAsync()
    {
        // The model's tables are on a grid of their own.
        static string NameOf(TableId id) => $"{Words.Name(id)}\n{id.Kind}\n{id.Source}";
        ILookup<string, Series> wanted = Series
            .Where(series => series.ToModel is not null)
            .ToLookup(series => NameOf(series.ToModel!.Table));
        if (wanted.Count == 0 || !AgesAreYears)
        {
            return;
        }

        // Only the latest years are drawn, but a sum needs all of its own.
        ReadOptions read = calls.Read.Clone();
        Selection[] latest = [.. wanted.Select(alike => Cli.Gaps.Just(alike.First().ToModel!.Table))];
        if (read.Sum.Count == 0 && Array.TrueForAll(latest, table => table.Years.Count > 0))
        {
            read.Selection.Years.Clear();
            read.Selection.Years.AddRange(latest.SelectMany(table => table.Years).Distinct());
        }

        calls.Passes++;
        await foreach (CompleteTable model in Quietly(Client.ModelAsync(calls.Source(), new() { Read = read })))
        {
            foreach (Series series in wanted[NameOf(model.Table)])
            {
                series.Model ??= ModelFigure.Of(model, series.ToModel!);
            }
        }
    }

    private async Task GatherNamedGapAsync(CompareOptions pair)
    {
        pair.Read = calls.Read;
        CallResults<AgeContribution> parts = Quietly(Client.CompareAsync(calls.Source(), pair));
        parts.OnNotice(notice => Tell(notice.Reason == "NOTHING_SELECTED" ? [notice] : []));
        Gaps.Add(Cli.Gaps.ToJson(await parts.ToListAsync(), shownWith: []));
    }

    private async Task GatherGapsAsync((TableId First, TableId Second)[] pairs)
    {
        foreach ((TableId first, TableId second) in pairs)
        {
            var options = new CompareOptions
            {
                Read = calls.Read,
                First = Cli.Gaps.Just(first),
                Second = Cli.Gaps.Just(second),
            };
            try
            {
                List<AgeContribution> parts = await Quietly(Client.CompareAsync(calls.Source(), options)).ToListAsync();
                Gaps.Add(
                    Cli.Gaps.ToJson(parts, new[] { first, second }.Select(id => _series.IndexOf(Cli.Series.KeyOf(id))))
                );
            }
            catch (LifeGrpcException refusal)
                when (refusal.StatusCode is StatusCode.InvalidArgument or StatusCode.FailedPrecondition)
            {
                // Nobody asked for this pair, so tables that cannot be compared just have no figure.
            }
        }
    }

    /// <summary>Returns the ages of the first table.</summary>
    private async Task<double[]> GatherDetailsAsync()
    {
        foreach (Series.Year year in Series.SelectMany(series => series.Featured()))
        {
            year.IsFeatured = true;
        }

        double[]? firstAges = null;
        await foreach (CompleteTable table in Quietly(Client.TablesAsync(calls.Source(), new() { Read = calls.Read })))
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
                year.Detail = await DetailAsync(table);
            }

            Series series = _series[Cli.Series.KeyOf(table.Table)];
            if (
                year.IsFeatured
                && year == series.Latest
                && ModelFigure.Suits(table, calls.Read.Build?.Species ?? default)
            )
            {
                series.ToModel ??= table;
            }
        }

        return firstAges!;
    }

    private async Task<JsonObject> DetailAsync(CompleteTable table)
    {
        TableRow[] rows = [.. table.Rows.Where((_, i) => i % (table.Rows.Count / MostAges + 1) == 0)];
        Source typed = Source.FromTables(ReportCalls.AsInput(table));
        List<Estimate> bounds = await Client
            .EstimateAsync(typed, new() { FromAges = { rows[0].Age }, ToAges = { rows.Select(row => row.Age) } })
            .ToListAsync(calls.Cancellation);
        List<CurvePoint> points = await Client
            .CurvesAsync(typed, new() { Survival = { Enumerable.Range(1, 100).Select(i => i / 100.0) } })
            .ToListAsync(calls.Cancellation);
        return new()
        {
            ["isKaplanMeier"] = table.Basis == Basis.Lifespans,
            ["age"] = Numbers(rows, row => row.Age),
            ["survival"] = Numbers(rows, row => row.Survivors / rows[0].Survivors),
            ["hazard"] = Numbers(rows, row => If(row.HasDeathRate, row.DeathRate)),
            ["expectancy"] = Numbers(rows, row => If(row.HasExpectancy, row.Expectancy)),
            ["lower"] = Numbers(bounds, row => If(row.HasLower, row.Lower)),
            ["upper"] = Numbers(bounds, row => If(row.HasUpper, row.Upper)),
            ["ageAtShare"] = Numbers(points, point => If(point.HasAge, point.Age)),
            ["hazardAtShare"] = Numbers(points, point => If(point.HasHazard, point.Hazard)),
            ["expectancyAtShare"] = Numbers(points, point => If(point.HasExpectancy, point.Expectancy)),
        };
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
        await foreach (Estimate estimate in Quietly(Client.EstimateAsync(calls.Source(), options)))
        {
            Find(estimate.Table)?.Estimates.TryAdd(estimate.ToAge, estimate);
        }

        // A fit does not divide by other keys, so it serves every series of its population and sex.
        ILookup<(string, Sex, TableKind, string), Series> groups = Series.ToLookup(series =>
            (series.Id.Population, series.Id.Sex, series.Id.Kind, series.Id.Grid)
        );
        var fitOptions = new FitOptions
        {
            Read = calls.Read,
            FromAge = FromAge,
            ToAges = { ToAges },
        };
        await foreach (Fit fit in Quietly(Client.FitAsync(calls.Source(), fitOptions)))
        {
            TableId id = fit.Rule.Group;

            // One table always fits itself exactly, which is not worth a chart.
            foreach (Series series in fit.Tables > 1 ? groups[(id.Population, id.Sex, id.Kind, id.Grid)] : [])
            {
                series.Fits[fit.Rule.Ages[^1]] = fit;
            }
        }
    }
}
