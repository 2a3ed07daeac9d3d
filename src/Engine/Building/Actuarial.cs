namespace LifeGrpc.Engine;

/// <summary>Turns actuaries' columns into demographers'.</summary>
public static class Actuarial
{
    // Over a span of ages, a curtate and a complete e(x) differ in their recursion by half of those who die. A span tells
    // them apart if half of that is clear of the rounding, and is curtate if it is within a fifth of it, or within the
    // rounding. A few spans may have slips.
    private const double TellingShareOfDeaths = 0.25;
    private const double FittingShareOfDeaths = 0.1;
    private const double ShareOfSpans = 0.9;
    private const int LeastSpans = 3;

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
        if (columns.Expectancies.IsEmpty)
        {
            return false;
        }

        // Survivors may be exact counts, or rounded from those that gave a finer e(x).
        double rounding = columns.Rounding.Survivors;
        bool mayBeCoarser =
            rounding * columns.Expectancies.At(0) / columns.Survivors.At(0) > columns.Rounding.Expectancy;
        return CountsWholeYears(columns, 0) || (mayBeCoarser && CountsWholeYears(columns, rounding));
    }

    private static bool CountsWholeYears(LifeTableColumns columns, double survivorsRounding)
    {
        ReadOnlySpan<double> ages = columns.Ages.Span;
        ReadOnlySpan<double> l = columns.Survivors.Span;
        ReadOnlySpan<double> e = columns.Expectancies.Span;
        int told = 0;
        int curtate = 0;
        double mostOthers = (1 - ShareOfSpans) * e.Length;

        // A span grows from its first row until it tells. Of those alive there, so many are left, after so many years.
        (int first, double alive, double wholeYears) = (0, 1, 0);
        for (int i = 1; i < e.Length && told - curtate <= mostOthers; i++)
        {
            alive *= l.IsEmpty ? 1 - (columns.DeathProbabilities.At(i - 1) ?? double.NaN) : l[i] / l[i - 1];
            wholeYears += alive;
            double ofSurvivors = survivorsRounding > 0 ? survivorsRounding * (1 + e[first]) / l[first] : 0;
            double rounding = columns.Rounding.Expectancy + ofSurvivors;
            bool isKnown = ages[i] - ages[i - 1] == 1 && alive >= 0 && e[first] >= 0 && e[i] >= 0;
            if (isKnown && (1 - alive) * TellingShareOfDeaths <= 2 * rounding)
            {
                continue;
            }

            if (isKnown)
            {
                double tolerance = Math.Max((1 - alive) * FittingShareOfDeaths, (1 + alive) * rounding);
                told++;
                curtate += Math.Abs(e[first] - wholeYears - alive * e[i]) < tolerance ? 1 : 0;
            }

            (first, alive, wholeYears) = (i, 1, 0);
        }

        return told >= LeastSpans && curtate >= ShareOfSpans * told;
    }
}
