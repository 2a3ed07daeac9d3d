namespace LifeGrpc.Engine;

/// <summary>Decides what a table rests on, builds it, and gives it a last check.</summary>
internal static class TableBuilder
{
    public static LifeTable Build(LifeTableColumns columns, BuildOptions options)
    {
        List<Assumption> mended = [];
        columns = OldAgeNoise.Mend(columns, options, mended);
        ColumnRules.Validate(columns);
        Validate(options);
        LifeTable table = Assemble(CloseLastStep(columns, options), options);
        RequireNobodyPast(table, options.MaxAge);
        foreach (Assumption repair in mended)
        {
            table = table.With(table.Method.With(repair));
        }

        table = Weighing.Weigh(table);
        return Humans.Check(table) is { } warning ? table.With(table.Method.With(warning)) : table;
    }

    private static void Validate(BuildOptions options)
    {
        ColumnRules.RequireRadix(options.Radix);

        if (options.Year is { } year && !double.IsFinite(year))
        {
            throw InputException.Of(Reasons.InvalidOptions, $"The year must be a number, not {year}.");
        }

        ColumnRules.RequireMaxAge(options.MaxAge);
    }

    /// <summary>In an animal's table, a last row in which all die and which has no + is one step like the others.</summary>
    private static LifeTableColumns CloseLastStep(LifeTableColumns columns, BuildOptions options)
    {
        if (!columns.LastIsUnmarked || columns.EndAge is not null || Humans.Are(columns.Ages.Span, options))
        {
            return columns;
        }

        int last = columns.Ages.Length - 1;
        bool allDie = columns.DeathProbabilities.At(last) == 1 || columns.HasOnlyTableDeaths;
        bool outlastsStep =
            (columns.Expectancies.At(last) ?? columns.YearsLivedByDying.At(last) ?? 1 / columns.DeathRates.At(last))
            > columns.LastWidth;
        return allDie && !outlastsStep
            ? columns with
            {
                EndAge = columns.Ages.Span[last] + columns.LastWidth,
            }
            : columns;
    }

    private static LifeTable Assemble(LifeTableColumns columns, BuildOptions options)
    {
        if (options.Basis is not (Basis.Unspecified or Basis.Published))
        {
            // What the user has set aside is no evidence either.
            LifeTableColumns rest = columns with
            {
                Expectancies = default,
                PersonYears = default,
                PersonYearsAbove = default,
            };
            return new RateBuilder(rest, options, options.Basis).Build();
        }

        if (!columns.Survivors.IsEmpty)
        {
            ColumnRules.RequireFalling(columns.Ages.Span, columns.Survivors.Span);
            return PublishedTable.FromSurvivors(columns, options)
                ?? new RateBuilder(columns, options, Basis.Survivors).Build();
        }

        Basis basis = BasisOf(columns);
        if (basis == Basis.Counts)
        {
            return new RateBuilder(columns with { Expectancies = default }, options, basis).Build();
        }

        LifeTable built = new RateBuilder(columns, options, basis).Build();
        return columns.Expectancies.IsEmpty ? built : PublishedTable.Over(built, options);
    }

    private static Basis BasisOf(LifeTableColumns columns) =>
        columns switch
        {
            { Deaths.IsEmpty: false, Exposures.IsEmpty: false } => Basis.Counts,
            { DeathProbabilities.IsEmpty: false } => Basis.DeathProbabilities,
            { DeathRates.IsEmpty: false } => Basis.DeathRates,
            { TableDeaths.IsEmpty: false } => Basis.TableDeaths,
            _ => throw new InputException(
                Reasons.MissingColumn,
                "A life table needs lx, qx, mx, dx, or deaths with exposures."
            ),
        };

    private static void RequireNobodyPast(LifeTable table, double? maxAge)
    {
        for (int i = 0; maxAge is not null && i < table.Ages.Length; i++)
        {
            double age = table.Ages[i];
            bool alive = table.Survivors[i] > table.Rounding.Survivors;
            if (alive && (age >= maxAge || age + table.Envelope.Expectancy(age).Lower > maxAge))
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Nobody is to live past age {maxAge}, but the table says that some of those alive at {age} do.",
                    i
                );
            }
        }
    }
}
