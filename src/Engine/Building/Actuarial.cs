namespace LifeGrpc.Engine;

/// <summary>Turns actuaries' columns into demographers'.</summary>
public static class Actuarial
{
    // A curtate and a complete e(x) differ in their recursion by half of q. A row tells them apart if half of that is
    // clear of the rounding, and is curtate if it is within a fifth of it. A few rows may have slips.
    private const double TellingShareOfDeaths = 0.25;
    private const double FittingShareOfDeaths = 0.1;
    private const double ShareOfRows = 0.9;
    private const int LeastRows = 3;

    /// <summary>q(x) by the actuarial method, in which those who withdraw are at risk for half the interval.</summary>
    public static double DeathProbability(double atRisk, double deaths, double withdrawals)
    {
        double exposed = atRisk - withdrawals / 2;
        return exposed == 0 ? 1 : deaths / exposed;
    }

    /// <summary>Whether e(x) counts only whole years lived, so that e(x) = p(x)·(1 + e(x + 1)). It is then half a year short.</summary>
    public static bool IsCurtate(LifeTableColumns columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        ReadOnlySpan<double> ages = columns.Ages.Span;
        ReadOnlySpan<double> l = columns.Survivors.Span;
        ReadOnlySpan<double> e = columns.Expectancies.Span;
        double rounding = columns.Rounding.Expectancy;
        int told = 0;
        int curtate = 0;
        double mostOthers = (1 - ShareOfRows) * e.Length;
        for (int i = 0; i + 1 < e.Length && told - curtate <= mostOthers; i++)
        {
            double p = l.IsEmpty ? 1 - (columns.DeathProbabilities.At(i) ?? double.NaN) : l[i + 1] / l[i];
            bool isClear = (1 - p) * TellingShareOfDeaths > 2 * rounding;
            if (ages[i + 1] - ages[i] == 1 && isClear && e[i] >= 0 && e[i + 1] >= 0)
            {
                told++;
                curtate += Math.Abs(e[i] - p * (1 + e[i + 1])) < (1 - p) * FittingShareOfDeaths ? 1 : 0;
            }
        }

        return told >= LeastRows && curtate >= ShareOfRows * told;
    }
}
