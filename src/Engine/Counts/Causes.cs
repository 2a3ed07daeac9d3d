namespace LifeGrpc.Engine;

/// <summary>One cause's part, at one age, in a gap in life expectancy.</summary>
/// <param name="Age">The start of the interval.</param>
/// <param name="Cause">The cause's name.</param>
/// <param name="Years">Its part.</param>
public readonly record struct CauseContribution(double Age, string Cause, double Years)
{
    /// <summary>Its variance by chance in the deaths; null without counts.</summary>
    internal double? Variance { get; init; }

    /// <summary>The deaths of both tables that it rests on.</summary>
    internal double Deaths { get; init; }
}

/// <summary>Works on tables that were built with <see cref="LifeTableColumns.DeathsByCause"/>.</summary>
public static class Causes
{
    private const int MostListed = 30;

    /// <summary>The table if nobody died of these causes, and the others were as they are: p becomes p^(1 − R).</summary>
    /// <exception cref="InputException">There is no such cause, or nothing else is left to die of.</exception>
    public static LifeTable Without(LifeTable table, IReadOnlyCollection<string> causes)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(causes);
        IReadOnlyDictionary<string, ReadOnlyMemory<double>> all = Of(table);
        causes =
        [
            .. causes.SelectMany(name =>
                all.Keys.Contains(name, StringComparer.OrdinalIgnoreCase) ? [name] : PartsOf(name)
            ),
        ];
        if (causes.Except(all.Keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw InputException.Of(
                Reasons.MissingColumn,
                $"There is no cause '{unknown}'. The causes are: {string.Join(", ", all.Keys.Take(MostListed))}."
            );
        }

        var others = all.Where(cause => !causes.Contains(cause.Key, StringComparer.OrdinalIgnoreCase)).ToDictionary();
        double[] deaths = Total(others.Values, table.Ages.Length);
        double[] kept = [.. deaths.Zip(Total(all.Values, deaths.Length), (left, died) => died > 0 ? left / died : 1)];
        if (kept[^1] == 0 && !table.Options.IsForModel)
        {
            throw new InputException(
                Reasons.NoDeaths,
                "Without that cause nobody in the open group dies, so life expectancy is unknown."
            );
        }

        return Scaling.Of(table, kept, others, table.IsCounted ? deaths : null);
    }

    /// <summary>A name with commas is a list, unless a cause has that very name.</summary>
    internal static string[] PartsOf(string name) => name.Split(',', StringSplitOptions.TrimEntries);

    /// <summary>Arriaga's contributions, each split in proportion to the causes' changes in rate.</summary>
    /// <exception cref="InputException">A table has no causes, or they share no age.</exception>
    public static IReadOnlyList<CauseContribution> Decompose(
        LifeTable first,
        LifeTable second,
        double? fromAge = null
    ) => Decompose(first, second, ExpectancyGap.Between(first, second, fromAge));

    /// <summary>For each cause, the chance that one who is alive at the first age dies of it, before an age if one is given.</summary>
    /// <exception cref="InputException">The table has no causes.</exception>
    public static IReadOnlyDictionary<string, double> ChancesOfDying(LifeTable table, double? until = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        int rows = table.Curve.Ages.Count(age => !(age >= until));
        return Of(table)
            .Keys.ToDictionary(cause => cause, cause => TableDeaths(table, cause)[..rows].Sum() / table.Survivors[0]);
    }

    internal static IReadOnlyList<CauseContribution> Decompose(LifeTable first, LifeTable second, ExpectancyGap gap)
    {
        double[] ages = [.. gap.ByAge.Select(part => part.Age)];
        double[] bounds = gap.Until is { } until ? [.. ages, until] : ages;
        string[] causes = [.. Of(first).Keys.Union(Of(second).Keys)];
        CauseRate[][] before = Array.ConvertAll(causes, cause => Rates(first, cause, bounds));
        CauseRate[][] after = Array.ConvertAll(causes, cause => Rates(second, cause, bounds));
        List<CauseContribution> parts = [];
        foreach ((int i, AgeContribution part) in gap.ByAge.Index())
        {
            double change = after.Sum(rates => rates[i].Rate) - before.Sum(rates => rates[i].Rate);
            double level = after.Sum(rates => rates[i].Rate) + before.Sum(rates => rates[i].Rate);

            // Where the total rate stands still, causes may yet trade places: the ratio then has a limit.
            double yearsPerRate =
                Math.Abs(change) > 1e-7 * level
                    ? part.Years / change
                    : first.Curve.At(ages[i])
                        / first.Curve.At(ages[0])
                        * Slope(second, bounds, i, level / 2, gap.Until);
            double rest = part.Years - yearsPerRate * change;
            foreach ((int c, string cause) in causes.Index())
            {
                (CauseRate earlier, CauseRate later) = (before[c][i], after[c][i]);
                double shareOfRest = level > 0 ? (earlier.Rate + later.Rate) / level : 1.0 / causes.Length;
                double years = yearsPerRate * (later.Rate - earlier.Rate) + rest * shareOfRest;
                parts.Add(
                    new(part.Age, cause, years)
                    {
                        Variance =
                            first.IsCounted && second.IsCounted
                                ? yearsPerRate * yearsPerRate * (earlier.Variance + later.Variance)
                                : null,
                        Deaths = earlier.Deaths + later.Deaths,
                    }
                );
            }
        }

        return parts;
    }

    /// <summary>A table with deaths by cause in any groups. Each row has the causes of the groups that it lies in.</summary>
    /// <exception cref="InputException">The deaths start later than the table.</exception>
    internal static LifeTableColumns Over(LifeTableColumns table, LifeTableColumns deaths)
    {
        double[] ages = table.Ages.ToArray();
        double[] shared = [.. ages.Intersect(deaths.Ages.ToArray())];
        if (shared.Length == 0 || shared[0] != ages[0])
        {
            throw InputException.Of(
                Reasons.NoSharedAges,
                $"The deaths by cause have no group that starts at {ages[0]}, as the life table does."
            );
        }

        ReadOnlyMemory<double> ByRow(ReadOnlyMemory<double> own)
        {
            double[] grouped = new double[shared.Length];
            Counts.AddInto(grouped, shared, deaths.Ages.Span, own.Span);
            return Array.ConvertAll(ages, age => grouped[Array.FindLastIndex(shared, start => start <= age)]);
        }

        return table with
        {
            DeathsByCause = deaths.DeathsByCause.ToDictionary(cause => cause.Key, cause => ByRow(cause.Value)),
        };
    }

    private static IReadOnlyDictionary<string, ReadOnlyMemory<double>> Of(LifeTable table) =>
        table.Evidence.Columns.DeathsByCause is { Count: > 0 } causes && table.Unabridged is null
            ? causes
            : throw new InputException(Reasons.MissingColumn, "The table was not built with deaths or rates by cause.");

    private static double[] Total(IEnumerable<ReadOnlyMemory<double>> causes, int rows) =>
        [.. Enumerable.Range(0, rows).Select(row => causes.Sum(deaths => deaths.Span[row]))];

    /// <summary>A cause's part of the table's own d(x). A row in which nobody died has the causes of the row before.</summary>
    private static double[] TableDeaths(LifeTable table, string cause)
    {
        double[] all = Total(Of(table).Values, table.Ages.Length);
        ReadOnlyMemory<double> own = Of(table).GetValueOrDefault(cause);
        double[] deaths = new double[all.Length];
        double share = 0;
        for (int row = 0; row < all.Length; row++)
        {
            share = all[row] > 0 ? (own.At(row) ?? 0) / all[row] : share;
            deaths[row] = share * (table.Survivors[row] - (row + 1 < all.Length ? table.Survivors[row + 1] : 0));
        }

        return deaths;
    }

    private static CauseRate[] Rates(LifeTable table, string cause, double[] ages)
    {
        LifeTableColumns given = table.Evidence.Columns;
        double[] Grouped(ReadOnlyMemory<double> column)
        {
            double[] sums = new double[ages.Length];
            Counts.AddInto(sums, ages, table.Ages[..column.Length], column.Span);
            return sums;
        }

        double[] Lived() => Array.ConvertAll(table.CompleteRows, row => row.PersonYears.OrNull() ?? 0);
        double[] deaths = Grouped(table.IsCounted ? Of(table).GetValueOrDefault(cause) : TableDeaths(table, cause));
        double[] exposures = Grouped(table.IsCounted ? given.Exposures : Lived());
        return [.. deaths.Zip(exposures, (died, exposed) => new CauseRate(died, exposed))];
    }

    /// <summary>The derivative of the years left at an age by its own interval's rate.</summary>
    private static double Slope(LifeTable table, double[] ages, int i, double rate, double? until)
    {
        if (i == ages.Length - 1)
        {
            return -Math.Pow(table.YearsLeftAt(ages[i]) ?? 0, 2);
        }

        double n = ages[i + 1] - ages[i];
        int row = table.Curve.RowOf(ages[i]);
        bool isOneRow = row + 1 < table.Ages.Length && table.Ages[row + 1] == ages[i + 1];
        double unlived = n - (isOneRow ? table.CompleteRows[row].YearsLivedByDying ?? n / 2 : n / 2);
        double? pastEnd = until is { } end
            ? table.YearsLeftAt(end) * table.Curve.At(end) / table.Curve.At(ages[i + 1])
            : 0;
        double later = (table.YearsLeftAt(ages[i + 1]) ?? 0) - (pastEnd ?? 0);
        return -(unlived + later) * n / Math.Pow(1 + unlived * rate, 2);
    }

    private readonly record struct CauseRate(double Deaths, double Exposure)
    {
        public double Rate => Exposure > 0 ? Deaths / Exposure : 0;

        public double Variance => Exposure > 0 ? Rate / Exposure : 0;
    }
}
