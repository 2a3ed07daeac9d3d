using System.Text.Json.Nodes;
using static LifeGrpc.Cli.Columns;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>One table's curves, by age and by the share surviving.</summary>
internal static class TableDetail
{
    private const int MostAges = 200;

    // Beyond these, a share that was worked back from person-years is rounding error.
    private const int SureDecimals = 12;

    public static async Task<JsonObject> OfAsync(ReportCalls calls, CompleteTable table)
    {
        TableRow[] rows = [.. table.Rows.Where((_, i) => i % (table.Rows.Count / MostAges + 1) == 0)];
        Source typed =
            table.Basis == Basis.Lifespans
                ? Source.FromLifespans(AsLifespans(table))
                : Source.FromTables(ReportCalls.AsInput(table));
        List<Estimate> bounds = await calls
            .Client.EstimateAsync(typed, new() { FromAges = { rows[0].Age }, ToAges = { rows.Select(row => row.Age) } })
            .ToListAsync(calls.Cancellation);
        List<CurvePoint> points = await calls
            .Client.CurvesAsync(typed, new() { Survival = { Enumerable.Range(1, 100).Select(i => i / 100.0) } })
            .ToListAsync(calls.Cancellation);
        Dictionary<double, (double Low, double High)?> limits = SurvivalLimits(table).ToDictionary();
        return new()
        {
            ["survivalLow"] = Numbers(rows, row => limits.GetValueOrDefault(row.Age)?.Low),
            ["survivalHigh"] = Numbers(rows, row => limits.GetValueOrDefault(row.Age)?.High),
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

    /// <summary>Greenwood's 95% limits on the log scale, as R's survfit gives them, as far as the table has counts.</summary>
    private static IEnumerable<(double Age, (double, double)? Limits)> SurvivalLimits(CompleteTable table)
    {
        const double StandardErrors = 1.959964;
        const double Whole = 1e-6;
        double variance = 0;
        foreach (TableRow row in table.Rows.TakeWhile(row => row.Survivors > 0 && row.HasObservedDeaths))
        {
            double share = row.Survivors / table.Rows[0].Survivors;
            double factor = Math.Exp(StandardErrors * Math.Sqrt(variance));
            yield return (row.Age, (share / factor, Math.Min(1, share * factor)));

            // Amounts, and deaths between visits, leave no whole number at risk.
            double atRisk = row.ObservedDeaths / row.DeathProbability;
            if (table.Basis == Basis.Lifespans && Math.Abs(atRisk - Math.Round(atRisk)) > Whole * atRisk)
            {
                yield break;
            }

            variance += row.ObservedDeaths > 0 ? row.DeathProbability / (atRisk * (1 - row.DeathProbability)) : 0;
        }
    }

    /// <summary>Weighted lives with the table's own steps, which its columns alone would have smoothed.</summary>
    private static Lifespans AsLifespans(CompleteTable table)
    {
        var lives = new Lifespans { Id = table.Table };
        void Add(double age, double weight, bool censored)
        {
            lives.Ages.Add(age);
            lives.Weights.Add(Math.Max(0, weight));
            lives.Censored.Add(censored);
        }

        // The first row's person-years tell its deaths at birth from those at its end.
        TableRow first = table.Rows[0];
        double alive = first.PersonYears / table.Rows[1].Age;
        Add(0, Math.Round(1 - alive / first.Survivors, SureDecimals) * first.Survivors, censored: false);
        foreach (TableRow row in table.Rows.Skip(1))
        {
            Add(row.Age, alive - row.Survivors, censored: false);
            alive = row.Survivors;
        }

        Add(table.Rows[^1].Age, alive, censored: true);
        return lives;
    }
}
