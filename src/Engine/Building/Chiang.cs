using MathNet.Numerics.Distributions;

namespace LifeGrpc.Engine;

/// <summary>Sampling error of life expectancy: Chiang's variance, with Silcocks' term for the open interval.</summary>
public static class Chiang
{
    /// <summary>
    /// A normal confidence interval for e(x) at each age, cut at zero and at the greatest age; null if the table has no
    /// observed deaths. Where the model closes the table, it includes the model's error.
    /// </summary>
    /// <exception cref="InputException">The level is not between 0 and 1.</exception>
    public static IReadOnlyList<Interval?>? ConfidenceIntervals(LifeTable table, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (MarginsOf(table, level) is not { } margins)
        {
            return null;
        }

        LifeTable whole = table.Unabridged ?? table;
        double maxAge = MaxAge(whole);
        double[] ages = table.Curve.Ages;
        var limits = new Interval?[ages.Length];
        for (int row = 0; row < ages.Length; row++)
        {
            int rowOfWhole = whole == table ? row : whole.Curve.RowOf(ages[row]);
            double? years = whole.IsRestrictedAt(ages[row]) ? null : whole.Expectancies[rowOfWhole].OrNull();
            limits[row] = years is null ? null : margins[row].Around(years.Value, maxAge - ages[row]);
        }

        return Array.AsReadOnly(limits);
    }

    /// <summary>The margins of e(x) at each row; null if the table has no observed deaths.</summary>
    internal static Margins[]? MarginsOf(LifeTable table, double level)
    {
        double z = StandardErrorsFor(level);

        // Wider groups hold the same deaths, so they must not change how sure e(x) is.
        if (table.Unabridged is { } whole)
        {
            Margins[]? all = MarginsOf(whole, level);
            return all is null ? null : [.. table.Curve.Ages.Select(age => all[whole.Curve.RowOf(age)])];
        }

        if (LastDeaths(table) == 0)
        {
            return null;
        }

        LifeTableRow[] rows = table.CompleteRows;
        double variance = OpenVariance(table);
        var margins = new Margins[rows.Length];
        double ofAges = Math.Pow(table.Method.AgeError, 2);
        margins[^1] = Margins.Normal(variance + ofAges, z);
        for (int i = rows.Length - 2; i >= 0; i--)
        {
            double q = rows[i].DeathProbability ?? 1;
            double lost =
                rows[i + 1].Age - rows[i].Age - (rows[i].YearsLivedByDying ?? 0) + (rows[i + 1].Expectancy ?? 0);
            // Dividing Chiang's sum by l(x)² as it goes keeps it finite where survivors underflow.
            variance = (1 - q) * (1 - q) * variance + lost * lost * VarianceOfDying(table, i);
            margins[i] = Margins.Normal(variance + ofAges, z);
        }

        return table.Method.ClosingError is { } error
            ? WithLaw(margins, table.Survivors.ToArray(), z * error)
            : margins;
    }

    /// <summary>The variance of a closed group's q: by chance, and in a wide one for the ages of its people.</summary>
    internal static double VarianceOfDying(LifeTable table, int row)
    {
        double q = table.CompleteRows[row].DeathProbability ?? 1;
        double died = table.Columns.Deaths.At(row) ?? 0;
        if (!(died > 0))
        {
            return 0;
        }

        if (table.Evidence.Steps is { } steps)
        {
            return steps.VarianceAt(table.Ages[row + 1]);
        }

        bool isConventional = table.Options.Closing == Closing.ConstantHazard;
        double ofGrouping =
            table.Method.Basis == Basis.Counts && table.IsHuman && !isConventional
                ? WideGroups.Variance(table, row)
                : 0;
        return q * q * (1 - q) * (1 / died + ofGrouping);
    }

    /// <summary>A law is fitted to the same deaths as the curve, and errs with it, so their margins add in full.</summary>
    private static Margins[] WithLaw(Margins[] ofCurve, double[] survivors, double atEnd) =>
        [
            .. from row in ofCurve.Index()
            let added = atEnd * survivors[^1] / survivors[row.Index]
            select new Margins(row.Item.Below + added, row.Item.Above + added),
        ];

    /// <summary>The variance of life expectancy at the last age: Silcocks', and the model's where it closes the table.</summary>
    internal static double OpenVariance(LifeTable table)
    {
        if (table.Method.ClosingError is not null)
        {
            return 0;
        }

        LifeTableRow[] rows = table.CompleteRows;
        double? modelled = table.Method.ClosingVariance;

        // Without the model, an open interval without deaths took its rate from the ages before it, and so their deaths too.
        double deaths = modelled is null ? LastDeaths(table) : table.Columns.Deaths.At(rows.Length - 1) ?? 0;
        double sampling = deaths > 0 ? Math.Pow(rows[^1].Expectancy ?? 0, 2) / deaths : 0;
        return sampling + (modelled ?? 0);
    }

    /// <summary>The age that no limit passes. Lifespans may be in any unit, so only a stated one holds for them.</summary>
    internal static double MaxAge(LifeTable table) =>
        table.Method.Basis == Basis.Lifespans
            ? table.Options.MaxAge ?? double.PositiveInfinity
            : Humans.MaxAge(table.Ages, table.Options);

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

    /// <summary>The deaths of the last row that has any.</summary>
    private static double LastDeaths(LifeTable table)
    {
        double deaths = 0;
        for (int i = table.Ages.Length - 1; i >= 0 && deaths == 0; i--)
        {
            deaths = table.Columns.Deaths.At(i) ?? 0;
        }

        return deaths;
    }
}
