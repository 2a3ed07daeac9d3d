namespace LifeGrpc.Engine;

/// <summary>Expected years, with confidence limits where the input has the counts for them.</summary>
/// <param name="Years">The expectation.</param>
/// <param name="Limits">Its confidence interval.</param>
public readonly record struct ExpectedYears(double Years, Interval? Limits);

/// <summary>Expected years with their margins uncut, as a gap between two of them needs.</summary>
internal readonly record struct UncertainYears(double Years, Margins? Margins)
{
    public double Variance { get; init; }

    public ExpectedYears AtMost(double most) => new(Years, Margins?.Around(Years, most));
}

/// <summary>Life expectancies that count only some of the years: those before an age, or those in health.</summary>
public static class PartialExpectancy
{
    // The years lost are near enough to normal once they come to so many of the deaths that weigh most.
    private const double EnoughDeaths = 10;

    /// <summary>
    /// For each row before the age, the years lived until it, (T(x) − T(b))/l(x). The limits are Chiang's, or Fay and
    /// Feuer's where few died.
    /// </summary>
    /// <exception cref="InputException">The age is none of the table's.</exception>
    public static IReadOnlyList<ExpectedYears?> Temporary(LifeTable table, double until, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);
        UncertainYears?[] all = YearsUntil(table, until, level);
        return [.. table.Curve.Ages.Select((age, row) => all[row]?.AtMost(until - age))];
    }

    internal static UncertainYears?[] YearsUntil(LifeTable table, double until, double level)
    {
        LifeTable whole = table.Unabridged ?? table;
        LifeTableRow[] rows = whole.CompleteRows;
        double end = EndOfData(whole);
        if (whole.Curve.Steps is { IsRestricted: true } && until > end)
        {
            throw InputException.Of(
                Reasons.AgeNotInTable,
                $"Years cannot be counted up to {until}: the longest life is censored at {end}."
            );
        }

        bool steps = whole.Method.Basis == Basis.Lifespans && until >= 0 && until <= rows[^1].Age;
        bool isPastAllLives = until >= end && (rows[^1].Survivors == 0 || whole.Evidence.Columns.EndsAllLives);
        if (!whole.Curve.Has(until) && !steps && until != end && !isPastAllLives)
        {
            throw InputException.Of(
                Reasons.AgeNotInTable,
                $"Temporary life expectancy cannot end at {until}, where no age group of the table starts."
            );
        }

        double ofLast =
            until > rows[^1].Age && rows[^1].PersonYearsAbove > 0
                ? rows[^1].PersonYears / rows[^1].PersonYearsAbove
                : 0;

        // Between two deaths, a Kaplan-Meier curve is level.
        double Share(int i) =>
            i + 1 == rows.Length ? ofLast : Math.Clamp((until - rows[i].Age) / (rows[i + 1].Age - rows[i].Age), 0, 1);
        double z = Chiang.StandardErrorsFor(level);
        Sum?[] sums = Count(whole, Share, _ => 0);
        UncertainYears? At(double age)
        {
            if (age >= until || sums[whole.Curve.RowOf(age)] is not { } sum)
            {
                return null;
            }

            // Where no life ended, the normal limits would claim that none could have.
            bool isUntold = whole.Method.Basis == Basis.Lifespans && whole.Survivors[0] == whole.Survivors[^1];
            if (whole.Columns.Deaths.IsEmpty || isUntold || !double.IsFinite(sum.Variance))
            {
                return new UncertainYears(sum.Years, null);
            }

            double lost = Math.Max(0, until - age - sum.Years);
            Margins margins =
                lost < EnoughDeaths * sum.HeaviestDeath
                    ? Margins.OfFewDeaths(lost, sum.Variance, sum.HeaviestDeath, level)
                    : Margins.Normal(sum.Variance, z);
            return new UncertainYears(sum.Years, margins) { Variance = sum.Variance };
        }

        return [.. table.Curve.Ages.Select(At)];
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
        double z = Chiang.StandardErrorsFor(level);
        double maxAge = Chiang.MaxAge(whole);
        Sum?[] sums = Count(whole, i => 1 - Ill(i), Variance);
        ExpectedYears? At(double age)
        {
            if (
                sums[whole.Curve.RowOf(age)] is not { } sum
                || whole.IsRestrictedAt(age)
                || age < whole.UnsurveyedBefore
            )
            {
                return null;
            }

            bool hasLimits = !given.SampleSizes.IsEmpty && double.IsFinite(sum.Variance);
            Interval? limits = hasLimits ? Margins.Normal(sum.Variance, z).Around(sum.Years, maxAge - age) : null;
            return new ExpectedYears(sum.Years, limits);
        }

        return [.. table.Curve.Ages.Select(At)];
    }

    /// <summary>The end of the last row if that is one more interval, and otherwise its start.</summary>
    private static double EndOfData(LifeTable table)
    {
        LifeTableColumns given = table.Evidence.Columns;
        bool isInterval = table.CompleteRows[^1].DeathProbability < 1 || given.EndsAllLives;
        return table.Ages[^1] + (isInterval ? given.LastWidth : 0);
    }

    /// <summary>Of the years counted in the last row, for each who enters it. In a closed group only those who die lose any.</summary>
    private static double LastVariance(LifeTable table, double share)
    {
        LifeTableRow last = table.CompleteRows[^1];
        if (table.Method.Basis != Basis.Counts || last.DeathProbability is not (< 1 and var q) || share == 0)
        {
            return share * share * Chiang.OpenVariance(table);
        }

        double deaths = table.Columns.Deaths.At(table.Ages.Length - 1) ?? 0;
        double unlived = table.Evidence.Columns.LastWidth - (last.YearsLivedByDying ?? 0);
        return deaths > 0 ? unlived * unlived * q * q * (1 - q) / deaths : 0;
    }

    /// <summary>Sums a share of each interval's person-years, from the last row back.</summary>
    private static Sum?[] Count(LifeTable table, Func<int, double> share, Func<int, double> shareVariance)
    {
        LifeTableRow[] rows = table.CompleteRows;
        var sums = new Sum?[rows.Length];
        double above = 0;
        double variance = Math.Pow(rows[^1].Survivors, 2) * LastVariance(table, share(rows.Length - 1));
        double heaviest = 0;
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            LifeTableRow row = rows[i];
            bool last = i + 1 == rows.Length;
            double lived = table.YearsAbove(i) - (last ? 0 : table.YearsAbove(i + 1));
            if (!last && row.DeathProbability is { } q)
            {
                double width = rows[i + 1].Age - row.Age;
                double unlived = width - (row.YearsLivedByDying ?? 0);
                double later = rows[i + 1].Survivors == 0 ? 0 : above / rows[i + 1].Survivors;
                double atStake = row.Survivors * (share(i) * unlived + later);
                variance += atStake * atStake * Chiang.VarianceOfDying(table, i);
                if (table.Method.Basis == Basis.Counts && table.Columns.Exposures.At(i) is { } exposure)
                {
                    // The derivative of q by the deaths.
                    double rise = exposure > 0 ? Math.Pow(width - unlived * q, 2) / (width * exposure) : 1;
                    heaviest = Math.Max(heaviest, atStake * Math.Min(rise, 1 - q));
                }
            }

            variance += lived * lived * shareVariance(i);
            above += share(i) * lived;
            if (row.Survivors > 0)
            {
                sums[i] = new Sum(
                    above / row.Survivors,
                    variance / row.Survivors / row.Survivors,
                    heaviest / row.Survivors
                );
            }
        }

        return sums;
    }

    /// <summary>Years for each one alive at an age, their variance, and the most of them that one more death could take.</summary>
    private readonly record struct Sum(double Years, double Variance, double HeaviestDeath);
}
