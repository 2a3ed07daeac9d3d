namespace LifeGrpc.Engine;

/// <summary>The deaths that came in a year, less those that its people would have had at the forecast rates.</summary>
internal static class ExcessDeaths
{
    /// <summary>For each row of the forecast at which a group of the counts starts: the excess at that age and over.</summary>
    public static Figure?[] ByRow(
        ForecastTable forecast,
        ReadOnlySpan<double> ages,
        ReadOnlySpan<double> deaths,
        ReadOnlySpan<double> exposures,
        double? endAge
    )
    {
        LifeTable table = forecast.Table;
        var excess = new Figure?[table.Ages.Length];
        (double Central, double Least, double Most) sum = default;
        double lastAge = table.Ages[^1];
        for (int group = ages.Length - 1; group >= 0 && ages[group] >= table.Ages[0]; group--)
        {
            double from = Math.Min(ages[group], lastAge);
            double to = group + 1 < ages.Length ? ages[group + 1] : endAge ?? double.PositiveInfinity;
            double died = deaths[group];
            double people = exposures[group];
            double Over(LifeTable? rates) => died - people * RateOf(rates ?? table, from, to);

            sum = (
                sum.Central + Over(table),
                sum.Least + Over(forecast.Spread?.Worst),
                sum.Most + Over(forecast.Spread?.Best)
            );
            if (table.Curve.Has(ages[group]) && double.IsFinite(sum.Central))
            {
                excess[table.Curve.RowOf(ages[group])] = new(
                    sum.Central,
                    forecast.Spread is null ? null : new(sum.Least, sum.Most)
                );
            }
        }

        return excess;
    }

    private static double RateOf(LifeTable table, double from, double to)
    {
        LifeTableRow[] rows = Array.FindAll(table.CompleteRows, row => row.Age >= Math.Floor(from) && row.Age < to);
        return rows.Sum(row => row.Deaths) / rows.Sum(row => row.PersonYears);
    }
}
