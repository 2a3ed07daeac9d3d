namespace LifeGrpc.Engine;

/// <summary>A forecast table between those that it would be if all its errors were at one end of their intervals.</summary>
/// <param name="Central">The forecast.</param>
/// <param name="Worst">With the highest death rates.</param>
/// <param name="Best">With the lowest.</param>
/// <param name="Reach">By row, how far toward those the errors of its later years really go, from 0 to 1.</param>
internal sealed record ForecastSpread(LifeTable Central, LifeTable Worst, LifeTable Best, double[] Reach)
{
    /// <summary>
    /// A cohort meets each year's errors in turn, and some of them cancel. Its life expectancy moves with each log rate by
    /// the years that those who die there lose, which gives its variance.
    /// </summary>
    /// <param name="table">The cohort's.</param>
    /// <param name="errors">By row.</param>
    /// <param name="firstAhead">The years from the end of the history to the middle of its first row.</param>
    public static double[] ReachOfCohort(LifeTable table, ForecastError[] errors, double firstAhead)
    {
        double[] reach = new double[errors.Length];
        double together = 0;
        double pace = 0;
        double drift = 0;
        double step = 0;
        double ofLaterYears = 0;
        for (int row = errors.Length - 1; row >= 0; row--)
        {
            double ahead = Math.Max(1, firstAhead + row);
            double weight = (table.CompleteRows[row].Deaths * table.Expectancies[row]).OrNull() ?? 0;
            together += weight * errors[row].Total;
            pace += weight * errors[row].Pace;
            drift += weight * errors[row].Drift;
            step += weight * errors[row].Walk / Math.Sqrt(ahead);
            ofLaterYears += Math.Pow(weight * errors[row].Passing, 2) + (errors[row].Total > 0 ? step * step : 0);

            double variance = pace * pace + drift * drift + ofLaterYears + (ahead - 1) * step * step;
            reach[row] = together > 0 ? Math.Min(1, Math.Sqrt(variance) / together) : 0;
        }

        return reach;
    }

    /// <summary>The interval of a value at a row, along the parabola through its values in the three tables.</summary>
    public Interval Of(int row, double worst, double central, double best)
    {
        double spread = Reach[row] * (best - worst) / 2;
        double bend = Reach[row] * Reach[row] * ((best + worst) / 2 - central);
        return new Interval(central + bend - spread, central + bend + spread).Including(new(central, central));
    }

    public Interval Expectancy(int row) =>
        Of(row, Worst.Expectancies[row], Central.Expectancies[row], Best.Expectancies[row]);
}
