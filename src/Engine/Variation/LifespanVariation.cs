namespace LifeGrpc.Engine;

/// <summary>How unequal remaining lives are. Deaths fall at their interval's mean age, but in an open one by its law, or at a constant hazard.</summary>
/// <param name="StandardDeviation">Of the age at death, in years.</param>
/// <param name="EDagger">Mean life expectancy lost at death, in years.</param>
/// <param name="Entropy">e† over life expectancy.</param>
/// <param name="Gini">The Gini coefficient of remaining life.</param>
public readonly record struct LifespanVariation(double StandardDeviation, double EDagger, double Entropy, double Gini)
{
    /// <summary>
    /// Variation among those alive at a table age, by default the first; null if it has no life expectancy there.
    /// </summary>
    public static LifespanVariation? Of(LifeTable table, double? age = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        double from = age ?? table.Ages[0];
        if (table.Curve.Steps is not null)
        {
            // Each death of a lifespan has its own age, which the finest rows keep.
            table = KaplanMeier.WithRowsAt(table, [from]);
            table = table.Unabridged ?? table;
        }

        LifeTableRow[] rows = table.CompleteRows;
        int first = table.Curve.RowOf(from);
        if (
            !table.Curve.Has(from)
            || table.IsRestrictedAt(from)
            || rows[first] is not { Survivors: > 0 and var alive, Expectancy: > 0 and { } expectancy }
        )
        {
            return null;
        }

        // Where hardly anyone reaches the open interval, its spread is left out, as LifeIneq and published figures do.
        bool hasSpread = !table.Columns.EndsAllLives && rows[^1].Survivors > LifeTable.Trace * rows[0].Survivors;

        // An exponential's standard deviation, the mean gap between two draws and the years lost all equal its mean.
        double left = rows[^1].Expectancy ?? 0;
        Tail? tail = table.Method.Tail ?? (Tail?)AgeingTail.Of(table);
        (double Variance, double HalfGap, double Lost) ofOpen = tail?.Spread(left) ?? (left * left, left / 2, left);
        double variance = 0;
        double lost = 0;
        double gaps = 0;
        double deadBefore = 0;
        double yearsBefore = 0;
        for (int i = first; i < rows.Length; i++)
        {
            bool open = i == rows.Length - 1;
            double e = rows[i].Expectancy ?? 0;
            double a = open ? e : rows[i].YearsLivedByDying ?? 0;
            double share = (open ? rows[i].Survivors : rows[i].Deaths) / alive;
            double lived = rows[i].Age - from + a;
            variance += share * (lived - expectancy) * (lived - expectancy);
            lost +=
                share
                * (open ? ofOpen.Lost : e + a / (rows[i + 1].Age - rows[i].Age) * ((rows[i + 1].Expectancy ?? 0) - e));
            gaps += share * (lived * deadBefore - yearsBefore);
            if (open && hasSpread)
            {
                variance += share * ofOpen.Variance;
                gaps += share * share * ofOpen.HalfGap;
            }

            deadBefore += share;
            yearsBefore += share * lived;
        }

        // Rounded deaths need not sum to the survivors, and the Gini coefficient is of those deaths alone.
        return new(
            Math.Sqrt(variance),
            lost,
            lost / expectancy,
            (gaps / (deadBefore * deadBefore * expectancy)).OrNull() ?? 0
        );
    }
}
