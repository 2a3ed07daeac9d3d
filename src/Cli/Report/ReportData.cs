using System.Text.Json.Nodes;
using static LifeGrpc.Cli.Columns;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>Gathers a report's numbers through the same calls as the other commands.</summary>
internal sealed class ReportData(
    LifeGrpcClient client,
    Func<Source> source,
    ReadOptions read,
    CancellationToken cancellation
)
{
    public static readonly string[] Rules = ["trapezoid", "exponential", "simpson", "lobatto:4", "calibrated"];
    private const int MostAges = 200;
    private readonly OrderedDictionary<(string, Sex, TableKind, string, string), Series> _series = [];

    public IEnumerable<Series> Series => _series.Values;

    public double FromAge { get; private set; }

    public double[] ToAges { get; private set; } = [];

    public async Task<Summary> GatherAsync(Reporter reporter, double[] toAges)
    {
        CallResults<Profile> profiles = reporter.Watch(client.ProfileAsync(source(), new() { Read = read }));
        await foreach (Profile profile in profiles.WithCancellation(cancellation))
        {
            (string, Sex, TableKind, string, string) key = Cli.Series.KeyOf(profile.Table);
            _series.TryAdd(key, new(profile.Table));
            _series[key].Years.TryAdd(profile.Table.FirstYear, new(profile));
        }

        if (_series.Count > 0)
        {
            double[] ages = await GatherDetailsAsync();
            FromAge = ages[0];
            ToAges = toAges.Length > 0 ? [.. toAges.Distinct()] : SuitableAges(ages);
            await GatherEstimatesAsync();
        }

        return profiles.Summary!;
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

    /// <summary>The first call has told of the input, so these later ones need not.</summary>
    private System.Runtime.CompilerServices.ConfiguredCancelableAsyncEnumerable<T> Quietly<T>(CallResults<T> results) =>
        results.OnNotice(_ => { }).WithCancellation(cancellation);

    /// <summary>Returns the ages of the first table.</summary>
    private async Task<double[]> GatherDetailsAsync()
    {
        foreach (Series.Year year in Series.SelectMany(series => series.Featured()))
        {
            year.IsFeatured = true;
        }

        double[]? firstAges = null;
        await foreach (CompleteTable table in Quietly(client.TablesAsync(source(), new() { Read = read })))
        {
            firstAges ??=
            [
                .. table
                    .Rows.Where((row, i) => i < 2 || row.Survivors >= table.Rows[0].Survivors / 1000)
                    .Select(row => row.Age),
            ];
            if (Find(table.Table) is { IsFeatured: true, Detail: null } year)
            {
                year.Detail = await DetailAsync(table);
            }
        }

        return firstAges!;
    }

    private async Task<JsonObject> DetailAsync(CompleteTable table)
    {
        TableRow[] rows = [.. table.Rows.Where((_, i) => i % (table.Rows.Count / MostAges + 1) == 0)];
        Source typed = Source.FromTables(
            new LifeTable
            {
                Ages = { table.Rows.Select(row => row.Age) },
                Survivors = { table.Rows.Select(row => row.Survivors) },
                Expectancies = { table.Rows.Select(row => row.HasExpectancy ? row.Expectancy : double.NaN) },
                DeathRates = { table.Rows.Select(row => row.HasDeathRate ? row.DeathRate : double.NaN) },
            }
        );
        List<Estimate> bounds = await client
            .EstimateAsync(typed, new() { FromAges = { rows[0].Age }, ToAges = { rows.Select(row => row.Age) } })
            .ToListAsync(cancellation);
        List<CurvePoint> points = await client
            .CurvesAsync(typed, new() { Survival = { Enumerable.Range(1, 100).Select(i => i / 100.0) } })
            .ToListAsync(cancellation);
        return new()
        {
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
            Read = read,
            FromAges = { FromAge },
            ToAges = { ToAges },
            Rules = { Rules.Select(name => new Rule { Name = name }) },
        };
        await foreach (Estimate estimate in Quietly(client.EstimateAsync(source(), options)))
        {
            Find(estimate.Table)?.Estimates.TryAdd(estimate.ToAge, estimate);
        }

        // A fit does not divide by other keys, so it serves every series of its population and sex.
        ILookup<(string, Sex, TableKind, string), Series> groups = Series.ToLookup(series =>
            (series.Id.Population, series.Id.Sex, series.Id.Kind, series.Id.Grid)
        );
        var fitOptions = new FitOptions
        {
            Read = read,
            FromAge = FromAge,
            ToAges = { ToAges },
        };
        await foreach (Fit fit in Quietly(client.FitAsync(source(), fitOptions)))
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
