namespace LifeGrpc.Engine;

internal static class Abridging
{
    private const int UsualWidth = 5;

    // Lifespans in a fine unit, such as seconds, would fill memory with groups of the usual width.
    private const int MostUsualGroups = 10_000;

    public static LifeTable Abridge(LifeTable table, IReadOnlyList<double>? starts)
    {
        double[] ages = starts is null ? UsualAges(table) : [.. starts];
        ColumnRules.Validate(new() { Ages = ages });
        return Regroup(KaplanMeier.WithRowsAt(table, ages), ages);
    }

    /// <summary>Joins rows into intervals that start at some of the table's own ages.</summary>
    public static LifeTable Regroup(LifeTable table, double[] ages)
    {
        foreach (double age in ages)
        {
            if (!table.Curve.Has(age))
            {
                throw InputException.Of(
                    Reasons.AgeNotInTable,
                    $"The table cannot be abridged at age {age}, which is not one of its ages."
                );
            }
        }

        int[] at = Array.ConvertAll(ages, table.Curve.RowOf);
        LifeTableRow[] rows = table.CompleteRows;
        double[] Pick(Func<LifeTableRow, double> value) => [.. at.Select(row => value(rows[row]))];
        double[] Total(Func<int, double> value) =>
            [
                .. at.Select(
                    (row, i) => Enumerable.Range(row, (i + 1 < at.Length ? at[i + 1] : rows.Length) - row).Sum(value)
                ),
            ];

        double[] survivors = Pick(row => row.Survivors);
        double[] above = Pick(row => row.PersonYearsAbove);
        double[] lived = Total(row => rows[row].PersonYears);
        ColumnRules.RequireFalling(ages, survivors);
        lived[^1] = above[^1];
        ReadOnlyMemory<double> deaths = table.Columns.Deaths;
        var columns = new LifeTableColumns
        {
            Ages = ages,
            Survivors = survivors,
            Expectancies = Pick(row => row.Expectancy ?? double.NaN),
            PersonYears = lived,
            PersonYearsAbove = above,
            Deaths = deaths.IsEmpty ? null : Total(row => deaths.At(row) ?? 0),
            Exposures = table.Evidence.Columns.Exposures.IsEmpty
                ? null
                : Total(row =>
                    (table.Unabridged is null ? table.Evidence.Columns : table.Columns).Exposures.At(row) ?? 0
                ),
            Rounding = table.Rounding,
        };
        return new(columns, table.Method, table.Options, table.Evidence) { Unabridged = table.Unabridged ?? table };
    }

    private static double[] UsualAges(LifeTable table)
    {
        if (table.Curve.Steps is not { End: var end })
        {
            return [.. table.Curve.Ages.Where((age, row) => row == 0 || age == 1 || age % UsualWidth == 0)];
        }

        if (end / UsualWidth > MostUsualGroups)
        {
            throw InputException.Of(
                Reasons.LimitExceeded,
                $"Lifespans of up to {end} make too many groups of {UsualWidth}. Give the ages to abridge at."
            );
        }

        IEnumerable<double> later = Enumerable.Range(1, (int)(end / UsualWidth)).Select(i => (double)i * UsualWidth);
        return [0, Math.Min(1, end), .. later];
    }
}
