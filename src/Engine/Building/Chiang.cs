using MathNet.Numerics.Distributions;

namespace LifeGrpc.Engine;

/// <summary>Sampling error of life expectancy: Chiang's variance, with Silcocks' term for the open interval.</summary>
public static class Chiang
{
    /// <summary>
    /// A normal confidence interval for e(x) at each age, cut at zero; null if the table has no observed deaths.
    /// </summary>
    /// <exception cref="InputException">The level is not between 0 and 1.</exception>
    public static IReadOnlyList<Interval?>? ConfidenceIntervals(LifeTable table, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);
        double z = StandardErrorsFor(level);

        // Wider groups hold the same deaths, so they must not change how sure e(x) is.
        if (table.Unabridged is { } whole)
        {
            IReadOnlyList<Interval?>? all = ConfidenceIntervals(whole, level);
            return all is null ? null : [.. table.Curve.Ages.Select(age => all[whole.Curve.RowOf(age)])];
        }

        ReadOnlyMemory<double> deaths = table.Columns.Deaths;
        LifeTableRow[] rows = table.CompleteRows;
        int last = rows.Length - 1;

        // An open interval without deaths took its rate from the ages before it, and so takes their deaths too.
        double openDeaths = 0;
        for (int i = last; i >= 0 && openDeaths == 0; i--)
        {
            openDeaths = deaths.At(i) ?? 0;
        }

        if (openDeaths == 0)
        {
            return null;
        }

        double variance = Math.Pow(rows[last].Expectancy ?? 0, 2) / openDeaths;
        var intervals = new Interval?[rows.Length];
        for (int i = last; i >= 0; i--)
        {
            if (i < last)
            {
                double q = rows[i].DeathProbability ?? 1;
                double died = deaths.At(i) ?? 0;
                double lost =
                    rows[i + 1].Age - rows[i].Age - (rows[i].YearsLivedByDying ?? 0) + (rows[i + 1].Expectancy ?? 0);
                // Dividing Chiang's sum by l(x)² as it goes keeps it finite where survivors underflow.
                double ownPart = died > 0 ? lost * lost * q * q * (1 - q) / died : 0;
                variance = (1 - q) * (1 - q) * variance + ownPart;
            }

            intervals[i] = rows[i].Expectancy is { } e ? Interval.Around(e, z * Math.Sqrt(variance)) : null;
        }

        return intervals;
    }

    /// <summary>How many standard errors each way a confidence level takes.</summary>
    internal static double StandardErrorsFor(double level)
    {
        RequireLevel(level);
        return Normal.InvCDF(0, 1, (1 + level) / 2);
    }

    internal static void RequireLevel(double level)
    {
        if (level is not (> 0 and < 1))
        {
            throw InputException.Of(
                Reasons.InvalidConfidence,
                $"The confidence level must lie between 0 and 1, not {level}."
            );
        }
    }
}
