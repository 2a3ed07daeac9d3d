namespace LifeGrpc.Engine;

/// <summary>One cause's part, at one age, in a gap in life expectancy.</summary>
/// <param name="Age">The start of the interval.</param>
/// <param name="Cause">The cause's name.</param>
/// <param name="Years">Its part.</param>
public readonly record struct CauseContribution(double Age, string Cause, double Years);

/// <summary>Works on tables that were built with <see cref="LifeTableColumns.DeathsByCause"/>.</summary>
public static class Causes
{
    /// <summary>The table if nobody died of these causes, and the others were as they are: p becomes p^(1 − R).</summary>
    /// <exception cref="InputException">There is no such cause, or nothing else is left to die of.</exception>
    public static LifeTable Without(LifeTable table, IReadOnlyCollection<string> causes)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(causes);
        LifeTableColumns given = CountsOf(table);
        if (
            causes.FirstOrDefault(cause =>
                !given.DeathsByCause.Keys.Contains(cause, StringComparer.OrdinalIgnoreCase)
            ) is
            { } unknown
        )
        {
            throw InputException.Of(
                Reasons.MissingColumn,
                $"There is no cause '{unknown}'. The causes are: {string.Join(", ", given.DeathsByCause.Keys.Take(30))}."
            );
        }

        Dictionary<string, ReadOnlyMemory<double>> others = given
            .DeathsByCause.Where(cause => !causes.Contains(cause.Key, StringComparer.OrdinalIgnoreCase))
            .ToDictionary();
        LifeTableRow[] rows = table.CompleteRows;
        double[] deaths = [.. rows.Select((_, i) => others.Values.Sum(cause => cause.Span[i]))];
        double[] kept = [.. deaths.Select((died, i) => given.Deaths.Span[i] > 0 ? died / given.Deaths.Span[i] : 1)];
        if (table.Method.Horizon?.Restricts(rows[0].Survivors) == true)
        {
            throw new InputException(Reasons.RestrictedMean, "Too many outlive the data for a cause to be removed.");
        }

        if (kept[^1] == 0 && !table.Options.IsForModel)
        {
            throw new InputException(
                Reasons.NoDeaths,
                "Without that cause nobody in the open group dies, so life expectancy is unknown."
            );
        }

        double openKept = kept[^1] > 0 ? kept[^1] : 1;
        double[] probabilities = [.. rows.Select((row, i) => 1 - Math.Pow(1 - (row.DeathProbability ?? 1), kept[i]))];
        double openYears = OpenGroupWithout(table, probabilities, openKept);
        var columns = new LifeTableColumns
        {
            Ages = given.Ages,
            DeathProbabilities = (double[])[.. probabilities[..^1], 1],
            YearsLivedByDying = (double[])[.. rows[..^1].Select(row => row.YearsLivedByDying ?? double.NaN), openYears],
            Deaths = deaths,
            Exposures = given.Exposures,
            DeathsByCause = others,
            Prevalences = given.Prevalences,
            SampleSizes = given.SampleSizes,
        };
        LifeTable built = LifeTable.Build(
            columns,
            table.Options with
            {
                Basis = Basis.DeathProbabilities,
                Closing = Closing.ConstantHazard,
            }
        );
        IEnumerable<Assumption> warnings = built.Method.Assumptions.Where(assumed =>
            assumed.Gravity > Gravity.Aside && table.Method.Assumptions.All(old => old.Reason != assumed.Reason)
        );
        Assumption[] assumptions = [.. table.Method.Assumptions, .. warnings];
        var method = new BuildMethod(Basis.Counts, table.Method.InfantRule, table.Method.Closing, assumptions)
        {
            Tail = table.Method.Tail is { } tail ? tail with { Kept = tail.Kept * openKept } : null,
            ClosingVariance =
                table.Method.ClosingVariance * Math.Pow(openYears / (rows[^1].Expectancy ?? openYears), 2),
        };

        // What is known is still counts, as noisy as they were, and not the probabilities worked out from them.
        var evidence = new Evidence(given with { Deaths = deaths, DeathsByCause = others }, Basis.Counts);

        // Without the cause more people grow old, so a note about the old may become a warning.
        return Acceptance.Settle(Weighing.Weigh(new LifeTable(built.Columns, method, table.Options, evidence)));
    }

    /// <summary>Arriaga's contributions, each split in proportion to the causes' changes in rate.</summary>
    /// <exception cref="InputException">A table has no causes, or they share no age.</exception>
    public static IReadOnlyList<CauseContribution> Decompose(LifeTable first, LifeTable second, double? fromAge = null)
    {
        IReadOnlyList<AgeContribution> byAge = Arriaga.Decompose(first, second, fromAge);
        double[] ages = [.. byAge.Select(part => part.Age)];
        string[] causes = [.. CountsOf(first).DeathsByCause.Keys.Union(CountsOf(second).DeathsByCause.Keys)];
        double[][] before = [.. causes.Select(cause => Rates(first, cause, ages))];
        double[][] after = [.. causes.Select(cause => Rates(second, cause, ages))];
        List<CauseContribution> parts = [];
        foreach ((int i, AgeContribution part) in byAge.Index())
        {
            double[] changes = [.. after.Zip(before, (later, earlier) => later[i] - earlier[i])];
            double[] levels = [.. after.Zip(before, (later, earlier) => later[i] + earlier[i])];
            double change = changes.Sum();
            double level = levels.Sum();

            // Where the total rate stands still, causes may yet trade places: the ratio then has a limit.
            double yearsPerRate =
                Math.Abs(change) > 1e-7 * level
                    ? part.Years / change
                    : first.Curve.At(ages[i]) / first.Curve.At(ages[0]) * Slope(second, ages, i, level / 2);
            double rest = part.Years - yearsPerRate * change;
            parts.AddRange(
                causes.Select(
                    (cause, c) =>
                        new CauseContribution(
                            part.Age,
                            cause,
                            yearsPerRate * changes[c] + rest * (level > 0 ? levels[c] / level : 1.0 / causes.Length)
                        )
                )
            );
        }

        return parts;
    }

    /// <summary>Hazards go on rising in the open group, so removing a cause gains less there than a constant rate would.</summary>
    private static double OpenGroupWithout(LifeTable table, double[] probabilities, double kept)
    {
        double years = table.CompleteRows[^1].Expectancy ?? double.NaN;
        double atConstantRate = years / kept;
        if (table.Method.Tail is { } tail)
        {
            return (tail with { Kept = tail.Kept * kept }).Expectancy ?? atConstantRate;
        }

        LifeTableColumns given = table.Evidence.Columns;
        double RateAt(Index row) => given.Deaths.Span[row] / given.Exposures.Span[row];
        bool isOpen = given.IsSurelyOpen || OpenInterval.LooksOpen(given, table.Options, RateAt(^2), RateAt(^1));
        var model = new TableModel(given, table.Options, Basis.Counts, probabilities, isOpen);
        bool isImplausible = table.Options.Closing == Closing.Unspecified && model.IsBetterThan(atConstantRate);
        if (table.Method.Closing != Closing.Model && !isImplausible)
        {
            return atConstantRate;
        }

        return years * model.Expectancy(kept) / model.Expectancy() ?? atConstantRate;
    }

    private static LifeTableColumns CountsOf(LifeTable table)
    {
        if (
            table.Evidence.Columns
                is not { DeathsByCause.Count: > 0, Deaths.IsEmpty: false, Exposures.IsEmpty: false } given
            || table.Unabridged is not null
        )
        {
            throw new InputException(
                Reasons.MissingColumn,
                "The table was not built from deaths by cause with exposures."
            );
        }

        return given;
    }

    private static double[] Rates(LifeTable table, string cause, double[] ages)
    {
        LifeTableColumns given = CountsOf(table);
        double[] deaths = new double[ages.Length];
        double[] exposures = new double[ages.Length];
        Counts.AddInto(exposures, ages, given.Ages.Span, given.Exposures.Span);
        if (given.DeathsByCause.TryGetValue(cause, out ReadOnlyMemory<double> own))
        {
            Counts.AddInto(deaths, ages, given.Ages.Span, own.Span);
        }

        return [.. deaths.Zip(exposures, (died, exposed) => exposed > 0 ? died / exposed : 0)];
    }

    /// <summary>The derivative of e(x) by its own interval's rate.</summary>
    private static double Slope(LifeTable table, double[] ages, int i, double rate)
    {
        if (i == ages.Length - 1)
        {
            return -Math.Pow(table.YearsLeftAt(ages[i]) ?? 0, 2);
        }

        double n = ages[i + 1] - ages[i];
        int row = table.Curve.RowOf(ages[i]);
        double unlived =
            n - (table.Ages[row + 1] == ages[i + 1] ? table.CompleteRows[row].YearsLivedByDying ?? n / 2 : n / 2);
        return -(unlived + (table.YearsLeftAt(ages[i + 1]) ?? 0)) * n / Math.Pow(1 + unlived * rate, 2);
    }
}
