namespace LifeGrpc.Engine;

/// <summary>The years of a period table, and how finely it is divided.</summary>
internal readonly record struct PeriodGrid(int FirstYear, int LastYear, bool IsAbridged)
{
    public (int Years, bool IsAbridged) Coarseness => (LastYear - FirstYear, IsAbridged);

    public static PeriodGrid Of(PeriodTable period)
    {
        ArgumentNullException.ThrowIfNull(period.Table);
        ReadOnlySpan<double> ages = period.Table.Ages;
        return new(period.FirstYear, period.LastYear, IsAbridged: ages[^1] - ages[0] > ages.Length - 1);
    }

    public bool Overlaps(PeriodGrid other) => FirstYear <= other.LastYear && other.FirstYear <= LastYear;
}

/// <summary>Chooses a history from tables that may repeat its years, as an archive's grids do.</summary>
internal static class HistoryChoice
{
    /// <summary>One table for each period, on the finest grid that has it, and what was left out.</summary>
    public static (T[] Kept, Assumption[] LeftOut) Of<T>(IEnumerable<T> tables, Func<T, PeriodGrid> gridOf)
    {
        List<T> kept = [];
        List<PeriodGrid> grids = [];
        int repeats = 0;
        int coarser = 0;
        foreach (T table in tables.OrderBy(table => gridOf(table).Coarseness))
        {
            PeriodGrid grid = gridOf(table);
            if (grids.Contains(grid))
            {
                repeats++;
            }
            else if (grids.Exists(finer => finer.Coarseness != grid.Coarseness && finer.Overlaps(grid)))
            {
                coarser++;
            }
            else
            {
                kept.Add(table);
                grids.Add(grid);
            }
        }

        return ([.. kept], [.. LeftOut(repeats, coarser)]);
    }

    private static IEnumerable<Assumption> LeftOut(int repeats, int coarser)
    {
        if (repeats > 0)
        {
            yield return Assumption.Of(
                Reasons.DuplicateTable,
                $"Where a year came more than once, only the first table was used. Left out: {repeats}."
            );
        }

        if (coarser > 0)
        {
            yield return Assumption.Of(
                Reasons.TablesLeftOut,
                $"Where years came on several grids, only the finest was used. Left out: {coarser}."
            );
        }
    }
}
