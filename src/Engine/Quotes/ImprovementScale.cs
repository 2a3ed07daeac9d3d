namespace LifeGrpc.Engine;

/// <summary>
/// The share by which the chance of dying falls in a year, by age, or by age and calendar year. Outside its ages, and
/// after its last year, the nearest rate holds.
/// </summary>
public sealed class ImprovementScale
{
    // Beyond any published scale, while 1.5 for 1.5%, or the factor 0.985, does not pass.
    private const double MostRate = 0.3;

    private readonly int _firstAge;
    private readonly int? _firstYear;

    // By age: the log of what is left of the chance of dying, before the first year and then after each.
    private readonly double[][] _logsLeft;

    /// <summary>A rate for each single age from the first, which holds in every year.</summary>
    /// <exception cref="InputException">There are no rates, or one is not a share such as 0.015.</exception>
    public ImprovementScale(int firstAge, IEnumerable<double> rates)
        : this(firstAge, null, [.. rates.Select(rate => new[] { rate })]) { }

    /// <summary>For each single age from the first, a rate for each year from the first.</summary>
    /// <exception cref="InputException">There are no rates, or one is not a share such as 0.015.</exception>
    public ImprovementScale(int firstAge, int firstYear, IEnumerable<double[]> ratesByAge)
        : this(firstAge, (int?)firstYear, [.. ratesByAge]) { }

    private ImprovementScale(int firstAge, int? firstYear, double[][] rates)
    {
        if (rates.Length == 0 || rates.Any(row => row.Length == 0))
        {
            throw InputException.Of(Reasons.ScaleUnusable, $"The scale of improvement has no rates.");
        }

        _firstAge = firstAge;
        _firstYear = firstYear;
        _logsLeft = [.. rates.Select((row, index) => LogsLeft(row, firstAge + index))];
    }

    /// <summary>What the chance of dying at an age in the base year is multiplied by in another year.</summary>
    internal double Factor(int age, int baseYear, int year)
    {
        double[] logs = _logsLeft[Math.Clamp(age - _firstAge, 0, _logsLeft.Length - 1)];
        return Math.Exp(LogLeftIn(logs, year) - LogLeftIn(logs, baseYear));
    }

    internal void RequireReaching(int year)
    {
        if (year < _firstYear - 1)
        {
            throw InputException.Of(
                Reasons.YearOutOfReach,
                $"The scale of improvement starts in {_firstYear}, and cannot carry rates from or to {year}."
            );
        }
    }

    private static double[] LogsLeft(double[] rates, int age)
    {
        double[] logs = new double[rates.Length + 1];
        for (int year = 0; year < rates.Length; year++)
        {
            if (!(Math.Abs(rates[year]) <= MostRate))
            {
                throw InputException.Of(
                    Reasons.ScaleUnusable,
                    $"The improvement at age {age} is {rates[year]}. Give yearly falls as shares, such as 0.015, or write 1.5%."
                );
            }

            logs[year + 1] = logs[year] + Math.Log(1 - rates[year]);
        }

        return logs;
    }

    private double LogLeftIn(double[] logs, int year)
    {
        if (_firstYear is not { } first)
        {
            return year * logs[1];
        }

        int years = year - first + 1;
        int yearsPast = years - (logs.Length - 1);
        return yearsPast <= 0 ? logs[years] : logs[^1] + yearsPast * (logs[^1] - logs[^2]);
    }
}
