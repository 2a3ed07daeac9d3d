namespace LifeGrpc.Engine;

/// <summary>Derives the columns that a table was not given.</summary>
internal static class RowCompletion
{
    // a(x) is taken from other columns only if their rounding leaves it this sure, as a share of the interval.
    private const double Sure = 0.05;

    public static LifeTableRow[] Complete(LifeTable table)
    {
        LifeTableColumns given = table.Columns;
        ReadOnlySpan<double> ages = table.Ages;
        ReadOnlySpan<double> l = table.Survivors;
        ReadOnlySpan<double> rates = given.DeathRates.Span;
        ReadOnlySpan<double> probabilities = given.DeathProbabilities.Span;
        ReadOnlySpan<double> yearsOfDying = given.YearsLivedByDying.Span;
        ReadOnlySpan<double> deaths = given.TableDeaths.Span;
        ReadOnlySpan<double> lived = given.PersonYears.Span;
        ReadOnlySpan<double> above = given.PersonYearsAbove.Span;
        var rows = new LifeTableRow[ages.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            bool last = i == rows.Length - 1;
            double? e = table.Expectancies[i].OrNull();
            double? q = probabilities.At(i);
            double? a = yearsOfDying.At(i);
            double n = last ? (given.EndAge ?? 2 * ages[i] - ages[i - 1]) - ages[i] : ages[i + 1] - ages[i];
            double d = last ? l[i] * (q ?? 1) : l[i] - l[i + 1];
            q ??= l[i] > 0 ? d / l[i] : null;

            // Some publishers stop at an ordinary interval, with q below 1.
            bool open = last && !(q < 1);
            if (a is null && q is not null)
            {
                a = (open, last) switch
                {
                    (true, _) => e,
                    (_, true) => n / 2,
                    _ => YearsLivedByDying(table, i, q.Value),
                };
            }
            double? yearsEach = open ? e : n - (n - a) * q;
            rows[i] = new()
            {
                Age = ages[i],
                DeathRate = rates.At(i) ?? (q / yearsEach)?.OrNull(),
                DeathProbability = q,
                YearsLivedByDying = a,
                Survivors = l[i],
                Deaths = deaths.At(i) ?? d,
                PersonYears = lived.At(i) ?? (open ? table.YearsAbove(i) : n * (l[i] - d) + (a ?? 0) * d),
                PersonYearsAbove = above.At(i) ?? table.YearsAbove(i),
                Expectancy = e,
            };
        }

        return rows;
    }

    private static double YearsLivedByDying(LifeTable table, int i, double q)
    {
        ReadOnlySpan<double> ages = table.Ages;
        ReadOnlySpan<double> l = table.Survivors;
        double n = ages[i + 1] - ages[i];
        double d = l[i] - l[i + 1];
        (double lRounding, double eRounding) = table.Rounding;
        double lived = table.YearsAbove(i) - table.YearsAbove(i + 1);
        double doubt = 2 * (eRounding * l[i] + lRounding * table.Expectancies[i]);
        if (table.Columns.PersonYears.At(i) is { } personYears)
        {
            lived = personYears;
            doubt = lRounding * (1 + n);
        }
        if (d > 0 && doubt < Sure * n * d)
        {
            return Math.Clamp((lived - n * l[i + 1]) / d, 0, n);
        }

        InfantRule rule = Infancy.Choose(
            ages,
            table.Options with
            {
                InfantRule = InfantRule.Unspecified,
                FirstAx = null,
            },
            null
        );
        return i == 0 && rule == InfantRule.AndreevKingkade
            ? Infancy.FromProbability(rule, table.Options.Sex, q)
            : n / 2;
    }
}
