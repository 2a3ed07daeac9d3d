using System.Text.Json.Nodes;
using static LifeGrpc.Cli.Columns;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>One table's curves, by age and by the share surviving.</summary>
internal static class TableDetail
{
    private const int MostAges = 200;

    public static async Task<JsonObject> OfAsync(ReportCalls calls, CompleteTable table)
    {
        TableRow[] rows = [.. table.Rows.Where((_, i) => i % (table.Rows.Count / MostAges + 1) == 0)];
        Source typed = Source.FromTables(ReportCalls.AsInput(table));
        List<Estimate> bounds = await calls
            .Client.EstimateAsync(typed, new() { FromAges = { rows[0].Age }, ToAges = { rows.Select(row => row.Age) } })
            .ToListAsync(calls.Cancellation);
        List<CurvePoint> points = await calls
            .Client.CurvesAsync(typed, new() { Survival = { Enumerable.Range(1, 100).Select(i => i / 100.0) } })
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
}
