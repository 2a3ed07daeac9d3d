namespace LifeGrpc.Engine;

/// <summary>A method of forecasting, fitted to a history.</summary>
internal interface ITrend
{
    /// <summary>The death rate at an age in a year after the history, and the errors of its log.</summary>
    (double Rate, ForecastError Error) At(int year, int age);
}

/// <summary>The standard errors of a log death rate, by how long each lasts. They are independent, and shared by all ages.</summary>
/// <param name="Passing">Of that year alone.</param>
/// <param name="Walk">Of all the years' changes so far, each of which lasts.</param>
/// <param name="Pace">Of the present pace, and of what is left of a shock.</param>
/// <param name="Drift">Of the long-term rate.</param>
internal readonly record struct ForecastError(double Passing, double Walk, double Pace, double Drift)
{
    public double Total => Math.Sqrt(Passing * Passing + Walk * Walk + Pace * Pace + Drift * Drift);

    public static ForecastError Mean(ForecastError one, ForecastError other) =>
        new(
            (one.Passing + other.Passing) / 2,
            (one.Walk + other.Walk) / 2,
            (one.Pace + other.Pace) / 2,
            (one.Drift + other.Drift) / 2
        );
}
