using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>A trend, with what is left of the shock that its history ends in.</summary>
internal sealed class FadingShock : ITrend
{
    // This share of a shock's excess in the log rate is left after a year.
    private const double LeftAfterYear = 0.5;

    // The shock may be over or go on, so what is left of it is about as uncertain as it is large.
    private const double ErrorShare = 0.7;

    // Neighbouring ages with no deaths at all would have an infinite log.
    private const double LeastRatio = 0.05;

    private static readonly AgeSmoother Smoother = new(years: 4);

    private readonly ITrend _trend;
    private readonly double _origin;
    private readonly double[] _excess;

    public FadingShock(ITrend trend, PeriodRates last, int firstAge)
    {
        double[] usual = new double[Ages];
        for (int age = firstAge; age < Ages; age++)
        {
            usual[age] = trend.At((int)last.Middle, age).Rate;
        }

        _trend = trend;
        _origin = last.Middle;
        _excess = Array.ConvertAll(Smoother.Ratios(last.Rates, usual), ratio => Math.Log(Math.Max(ratio, LeastRatio)));
    }

    public (double Rate, ForecastError Error) At(int year, int age)
    {
        (double rate, ForecastError error) = _trend.At(year, age);
        double left = _excess[age] * Math.Pow(LeftAfterYear, year - _origin);
        return (rate * Math.Exp(left), error with { Pace = double.Hypot(error.Pace, ErrorShare * left) });
    }
}
