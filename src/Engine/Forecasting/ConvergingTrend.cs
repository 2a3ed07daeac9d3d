using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>
/// The present pace of decline at each age goes over to a long-term rate, in the manner of the actuaries' CMI model.
/// The constants were chosen on backtests of HMD's tables since 1950, which docs/findings.md repeats.
/// </summary>
internal sealed class ConvergingTrend : ITrend
{
    public const double UsualLongTermRate = 0.015;

    // In so many years a period's weight halves: for the present pace and pattern, and for the chance variation.
    private const double PaceHalfLife = 3;
    private const double NoiseHalfLife = 10;

    // The present pace is not run back further than this, where periods weigh a thousandth.
    private const double YearsOfPace = 10 * PaceHalfLife;

    // In so many years the difference between the present pace and the long-term rate halves.
    private const double ConvergenceHalfLife = 6;

    // This share of the difference lasts at all.
    private const double LastingShare = 0.85;

    // A measured pace with this standard error is half believed.
    private const double PaceSpread = 0.01;

    // The last period's departure from the recent pattern is half believed if its log has this standard error.
    private const double LevelSpread = 0.07;

    // Neighbouring ages with no deaths at all would have an infinite log.
    private const double LeastRelativeRate = 0.05;

    // Errors of the pace count by these multiples: of its standard error, and of its distance from the long-term rate.
    private const double PaceErrors = 2;
    private const double PaceDistances = 1;

    // Where an age has few deaths, its own errors are huge, but are not shared with other ages, nor believed. They count
    // for at most these standard errors, of a log rate and of the pace.
    private const double MostNoise = 0.3;
    private const double MostPaceError = 0.02;

    // The long-term rate's own error grows in step with the years ahead, and overtakes chance after so many.
    private const double YearsOfChance = 4;

    // A history of so many periods has twice the error of a long one.
    private const double FewPeriods = 2;

    // A year's lasting change errs by this multiple of the series' own turbulence above a calm one's, and by at least this
    // share of the usual yearly error.
    private const double TurbulenceErrors = 2;
    private const double CalmTurbulence = 0.004;
    private const double LeastShareOfUsual = 0.6;

    // The long-term rate by age, as a multiple of that at ages 30 to 80: 2.5% for children where adults have 1.5%.
    private static readonly double[] LongTermShape = ByAge((15, 5.0 / 3), (30, 1), (80, 1), (OpenAge, 0));

    // The standard error that a year adds to a log rate.
    private static readonly double[] YearlyError = ByAge((30, 0.0285), (50, 0.019), (80, 0.02), (OpenAge, 0.01));

    private static readonly AgeSmoother OfPace = new(years: 4);
    private static readonly AgeSmoother OfLevel = new(years: 2);

    private readonly double _origin;
    private readonly double _longTermRate;
    private readonly double _scarcity;
    private readonly double[] _start = new double[Ages];
    private readonly double[] _pace = new double[Ages];
    private readonly double[] _paceVariance = new double[Ages];
    private readonly double[] _noise;
    private readonly double[] _turbulence;

    public ConvergingTrend(History history, double longTermRate, double[] turbulence)
    {
        _turbulence = turbulence;
        _origin = history.Periods[^1].Middle;
        _longTermRate = longTermRate;
        _scarcity = 1 + FewPeriods / history.Periods.Length;

        double[] times = Array.ConvertAll(history.Periods, period => period.Middle - _origin);
        double[] weights = Weights(times, PaceHalfLife);
        double[][] rates = Array.ConvertAll(history.Periods, period => FromAge(period.Rates, history.FirstAge));
        double[][] logs = SmoothLogs(rates, Mean(rates, weights));
        _noise = Noise(times, logs);
        FindPace(SlopeWeights(times, weights), logs);
        FindStart(times, weights, rates);
    }

    public (double Rate, ForecastError Error) At(int year, int age)
    {
        double ahead = year - _origin;
        double speed = Math.Log(2) / ConvergenceHalfLife;
        double yearsAtPace = (1 - Math.Exp(-speed * ahead)) / speed;
        double distance = LastingShare * (_pace[age] - LongTermRate(age));
        double rate = _start[age] * Math.Exp(-LongTermRate(age) * ahead - distance * yearsAtPace);

        double ofChance = _noise[age] * Credibility(MostNoise, _noise[age]);
        double paceVariance = _paceVariance[age] * Credibility(MostPaceError, _paceVariance[age]);
        double ofPace = Square(PaceErrors) * paceVariance + Square(PaceDistances * distance);
        double usual = _scarcity * YearlyError[age];
        double step = Math.Max(LeastShareOfUsual * usual, TurbulenceErrors * (_turbulence[age] - CalmTurbulence));
        return (
            rate,
            new(
                Math.Sqrt(ofChance),
                step * Math.Sqrt(Math.Max(0, ahead)),
                Math.Sqrt(ofPace) * yearsAtPace,
                usual * ahead / YearsOfChance
            )
        );
    }

    private static double Square(double value) => value * value;

    /// <summary>Straight lines through some points, level beyond them.</summary>
    private static double[] ByAge(params (int Age, double Value)[] points)
    {
        double[] values = new double[Ages];
        for (int age = 0; age < Ages; age++)
        {
            int next = Math.Max(1, Array.FindIndex(points, point => point.Age >= age));
            double share = (double)(age - points[next - 1].Age) / (points[next].Age - points[next - 1].Age);
            values[age] = double.Lerp(points[next - 1].Value, points[next].Value, Math.Max(0, share));
        }

        return values;
    }

    private static double[] FromAge(double[] rates, int firstAge) =>
        [.. new double[firstAge], .. rates.AsSpan(firstAge)];

    /// <summary>They sum to 1. None is 0, so that a period after a long gap still has a slope.</summary>
    private static double[] Weights(double[] times, double halfLife)
    {
        double[] weights = Array.ConvertAll(times, time => Math.Pow(2, time / halfLife) + Tolerances.Arithmetic);
        double sum = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    /// <summary>What each period's value counts for in the weighted least-squares slope.</summary>
    private static double[] SlopeWeights(double[] times, double[] weights)
    {
        double mean = times.Zip(weights, (time, weight) => weight * time).Sum();
        double variance = times.Zip(weights, (time, weight) => weight * Square(time - mean)).Sum();
        return [.. times.Zip(weights, (time, weight) => weight * (time - mean) / variance)];
    }

    private static double[] Mean(double[][] byPeriod, double[] weights)
    {
        double[] mean = new double[Ages];
        for (int period = 0; period < byPeriod.Length; period++)
        {
            for (int age = 0; age < Ages; age++)
            {
                mean[age] += weights[period] * byPeriod[period][age];
            }
        }

        return mean;
    }

    /// <summary>Smoothing comes before the log, so that an age without deaths does no harm.</summary>
    private static double[][] SmoothLogs(double[][] rates, double[] pattern) =>
        Array.ConvertAll(rates, period =>
            Array.ConvertAll(OfPace.Ratios(period, pattern), ratio => Math.Log(Math.Max(ratio, LeastRelativeRate)))
        );

    /// <summary>The variance of one period's log rate, from how far each lies off the line through its neighbours.</summary>
    private static double[] Noise(double[] times, double[][] logs)
    {
        double[][] squares = new double[times.Length - 2][];
        for (int i = 1; i + 1 < times.Length; i++)
        {
            double share = (times[i] - times[i - 1]) / (times[i + 1] - times[i - 1]);
            double variances = 1 + Square(share) + Square(1 - share);
            squares[i - 1] = new double[Ages];
            for (int age = 0; age < Ages; age++)
            {
                double onLine = double.Lerp(logs[i - 1][age], logs[i + 1][age], share);
                squares[i - 1][age] = Square(logs[i][age] - onLine) / variances;
            }
        }

        return Mean(squares, Weights(times[1..^1], NoiseHalfLife));
    }

    private double LongTermRate(int age) => _longTermRate * LongTermShape[age];

    private void FindPace(double[] slopeWeights, double[][] logs)
    {
        double[] slopes = Mean(logs, slopeWeights);
        double varianceOfSlope = slopeWeights.Sum(Square);
        for (int age = 0; age < Ages; age++)
        {
            _paceVariance[age] = _noise[age] * varianceOfSlope;
            double believed = Credibility(PaceSpread, _paceVariance[age]);
            _pace[age] = double.Lerp(LongTermRate(age), -slopes[age], believed);
        }
    }

    /// <summary>The recent pattern by age, brought up to date at the present pace, and moved toward the last period.</summary>
    private void FindStart(double[] times, double[] weights, double[][] rates)
    {
        double[] UpToDate(double[] period, double time) =>
            [.. period.Select((rate, age) => rate * Math.Exp(_pace[age] * Math.Max(time, -YearsOfPace)))];

        double[] pattern = Mean([.. rates.Zip(times, UpToDate)], weights);
        double[] last = OfLevel.Ratios(rates[^1], pattern);
        for (int age = 0; age < Ages; age++)
        {
            _start[age] = pattern[age] * double.Lerp(1, last[age], Credibility(LevelSpread, _noise[age]));
        }
    }

    /// <summary>The weight of a measurement against an expectation, from the spread of the truth about that.</summary>
    private static double Credibility(double spread, double variance) => Square(spread) / (Square(spread) + variance);
}
