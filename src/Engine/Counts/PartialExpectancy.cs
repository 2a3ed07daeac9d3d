namespace LifeGrpc.Engine;

/// <summary>Expected years, with confidence limits where the input has the counts for them.</summary>
/// <param name="Years">The expectation.</param>
/// <param name="Limits">Its confidence interval.</param>
public readonly record struct ExpectedYears(double Years, Interval? Limits);

/// <summary>Life expectancies that count only some of the years: those before an age, or those in health.</summary>
public static class PartialExpectancy
{
    /// <summary>For each row before the age, the years lived until it, (T(x) − T(b))/l(x), with Chiang's limits.</summary>
    /// <exception cref="InputException">The age is none of the table's.</exception>
    public static IReadOnlyList<ExpectedYears?> Temporary(LifeTable table, double until, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);
        LifeTable whole = table.Unabridged ?? table;
        LifeTableRow[] rows = whole.CompleteRows;
        if (whole.Curve.Steps is { IsRestricted: true, End: var end } && until > end)
        {
            throw InputException.Of(
                Reasons.AgeNotInTable,
                $"Years cannot be counted up to {until}: the longest life is censored at {end}."
            );
        }

        bool steps = whole.Method.Basis == Basis.Lifespans && until >= 0 && until <= rows[^1].Age;
        if (!whole.Curve.Has(until) && !steps && !(until > rows[^1].Age && rows[^1].Survivors == 0))
        {
            throw InputException.Of(
                Reasons.AgeNotInTable,
                $"Temporary life expectancy cannot end at {until}, where no age group of the table starts."
            );
        }

        // Between two deaths, a Kaplan-Meier curve is level.
        double Share(int i) =>
            i + 1 == rows.Length ? 0 : Math.Clamp((until - rows[i].Age) / (rows[i + 1].Age - rows[i].Age), 0, 1);
        ExpectedYears?[] all = Count(whole, Share, _ => 0, level, hasLimits: !whole.Columns.Deaths.IsEmpty);
        return [.. table.Curve.Ages.Select(age => age < until ? all[whole.Curve.RowOf(age)] : null)];
    }

    /// <summary>
    /// For each row, the years free of a condition, by Sullivan's method; null if the table has no prevalence. The limits
    /// need the survey's sizes, and allow for chance in the deaths too where those are known (Jagger and others 2007).
    /// </summary>
    /// <exception cref="InputException">A prevalence is missing, or is no share.</exception>
    public static IReadOnlyList<ExpectedYears?>? Healthy(LifeTable table, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);
        LifeTable whole = table.Unabridged ?? table;
        LifeTableColumns given = whole.Evidence.Columns;
        if (given.Prevalences.IsEmpty)
        {
            return null;
        }

        for (int i = 0; i < whole.Ages.Length; i++)
        {
            if (whole.Survivors[i] > 0 && given.Prevalences.At(i) is not (>= 0 and <= 1))
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"The prevalence at age {whole.Ages[i]} is missing, or is not a share from 0 to 1.",
                    i
                );
            }
        }

        double Ill(int i) => given.Prevalences.At(i) ?? 0;
        double Variance(int i) =>
            Ill(i) is 0 or 1 ? 0 : Ill(i) * (1 - Ill(i)) / (given.SampleSizes.At(i) ?? double.NaN);
        ExpectedYears?[] all = Count(whole, i => 1 - Ill(i), Variance, level, hasLimits: !given.SampleSizes.IsEmpty);
        return [.. table.Curve.Ages.Select(age => all[whole.Curve.RowOf(age)])];
    }

    /// <summary>Sums a share of each interval's person-years, from the last row back.</summary>
    private static ExpectedYears?[] Count(
        LifeTable table,
        Func<int, double> share,
        Func<int, double> shareVariance,
        double level,
        bool hasLimits
    )
    {
        double z = Chiang.StandardErrorsFor(level);
        LifeTableRow[] rows = table.CompleteRows;
        var results = new ExpectedYears?[rows.Length];
        double above = 0;
        double variance = 0;
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            LifeTableRow row = rows[i];
            bool last = i + 1 == rows.Length;
            double lived = table.YearsAbove(i) - (last ? 0 : table.YearsAbove(i + 1));
            if (table.Columns.Deaths.At(i) is > 0 and { } died && row.DeathProbability is { } q)
            {
                double later = last || rows[i + 1].Survivors == 0 ? 0 : above / rows[i + 1].Survivors;
                double lost = last ? 0 : share(i) * (rows[i + 1].Age - row.Age - (row.YearsLivedByDying ?? 0)) + later;
                variance +=
                    (last ? Math.Pow(share(i) * lived, 2) : Math.Pow(row.Survivors * lost * q, 2) * (1 - q)) / died;
            }

            variance += lived * lived * shareVariance(i);
            above += share(i) * lived;
            if (row.Survivors > 0)
            {
                double years = above / row.Survivors;
                results[i] = new(
                    years,
                    hasLimits && double.IsFinite(variance)
                        ? Interval.Around(years, z * Math.Sqrt(variance) / row.Survivors)
                        : null
                );
            }
        }

        return results;
    }
}
