namespace LifeGrpc.Engine;

/// <summary>Multiplies a table's hazards, which turns each chance of surviving p into p to the power of the factor.</summary>
internal static class Scaling
{
    /// <param name="table">The table as it is.</param>
    /// <param name="factors">One for each row.</param>
    /// <param name="causes">The deaths by cause that are left.</param>
    /// <param name="deaths">The observed deaths that are left, if the table rests on such.</param>
    /// <exception cref="InputException">The table does not say how long its last survivors live.</exception>
    public static LifeTable Of(
        LifeTable table,
        double[] factors,
        IReadOnlyDictionary<string, ReadOnlyMemory<double>> causes,
        double[]? deaths = null
    )
    {
        LifeTableColumns given = table.Evidence.Columns;
        if (table.Method.Horizon?.Restricts(table.Survivors[0]) == true)
        {
            throw new InputException(
                Reasons.RestrictedMean,
                "Too many outlive the data for their hazards to be changed."
            );
        }

        // A published table may go on after its last survivor.
        int count = Math.Max(2, table.Survivors.LastIndexOfAnyExcept(0) + 1);
        LifeTableRow[] rows = table.CompleteRows[..count];
        double openFactor = factors[count - 1] > 0 ? factors[count - 1] : 1;
        double[] probabilities =
        [
            .. rows.Select((row, i) => 1 - Math.Pow(1 - (row.DeathProbability ?? 1), factors[i])),
        ];
        double openYears =
            count == table.Ages.Length
                ? OpenGroup(table, probabilities, openFactor)
                : rows[^1].Expectancy ?? double.NaN;
        ReadOnlyMemory<double> Kept(ReadOnlyMemory<double> column) => column.IsEmpty ? default : column[..count];
        var columns = new LifeTableColumns
        {
            Ages = table.Curve.Ages.AsMemory(0, count),
            DeathProbabilities = (double[])[.. probabilities[..^1], 1],
            YearsLivedByDying = (double[])[.. rows[..^1].Select(row => row.YearsLivedByDying ?? double.NaN), openYears],
            Deaths = Kept(deaths),
            Exposures = deaths is null ? default : Kept(given.Exposures),
            DeathsByCause = causes.ToDictionary(cause => cause.Key, cause => Kept(cause.Value)),
            Prevalences = Kept(given.Prevalences),
            SampleSizes = Kept(given.SampleSizes),
        };
        BuildOptions asGiven = table.Options with
        {
            Basis = Basis.DeathProbabilities,
            Closing = Closing.ConstantHazard,
            HazardRatios = [],
        };
        LifeTable built = LifeTable.Build(columns, asGiven);

        IEnumerable<Assumption> warnings = built.Method.Assumptions.Where(assumed =>
            assumed.Gravity > Gravity.Aside && table.Method.Assumptions.All(old => old.Reason != assumed.Reason)
        );
        Basis basis = deaths is null ? Basis.DeathProbabilities : Basis.Counts;
        var method = new BuildMethod(
            basis,
            table.Method.InfantRule,
            table.Method.Closing,
            [.. table.Method.Assumptions, .. warnings]
        )
        {
            Tail = table.Method.Tail is { } tail ? tail with { Kept = tail.Kept * openFactor } : null,
            ClosingVariance =
                table.Method.ClosingVariance * Math.Pow(openYears / (rows[^1].Expectancy ?? openYears), 2),
        };

        // What is known of counts is still counts, as noisy as they were, and not the probabilities worked out from them.
        Evidence evidence = deaths is null
            ? built.Evidence
            : new(given with { Deaths = deaths, DeathsByCause = causes }, Basis.Counts);

        // With lower hazards more people grow old, so a note about the old may become a warning.
        return Acceptance.Settle(Weighing.Weigh(new LifeTable(built.Columns, method, table.Options, evidence)));
    }

    /// <summary>Hazards go on rising in the open group, so a factor changes less there than at a constant rate.</summary>
    private static double OpenGroup(LifeTable table, double[] probabilities, double factor)
    {
        double years = table.CompleteRows[^1].Expectancy ?? double.NaN;
        double atConstantRate = years / factor;
        if (table.Method.Tail is { } tail)
        {
            return (tail with { Kept = tail.Kept * factor }).Expectancy ?? atConstantRate;
        }

        (LifeTableColumns given, Basis basis) = table.Evidence;
        double RateAt(Index row) => given.Deaths.Span[row] / given.Exposures.Span[row];
        bool isCounted = basis == Basis.Counts;
        bool isOpen =
            !isCounted || given.IsSurelyOpen || OpenInterval.LooksOpen(given, table.Options, RateAt(^2), RateAt(^1));
        LifeTableColumns rates = new()
        {
            Ages = table.Curve.Ages,
            DeathRates = (double[])[.. table.CompleteRows[..^1].Select(row => row.DeathRate ?? double.NaN), 1 / years],
        };
        var model = new TableModel(
            isCounted ? given : rates,
            table.Options,
            isCounted ? basis : Basis.DeathRates,
            probabilities,
            isOpen
        );
        bool isImplausible = table.Options.Closing == Closing.Unspecified && model.IsBetterThan(atConstantRate);
        if (table.Method.Closing != Closing.Model && !isImplausible)
        {
            return atConstantRate;
        }

        return years * model.Expectancy(factor) / model.Expectancy() ?? atConstantRate;
    }
}
