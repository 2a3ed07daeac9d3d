namespace LifeGrpc.Engine;

/// <summary>Decides what a table rests on, builds it, and gives it a last check.</summary>
internal static class TableBuilder
{
    // The Office for National Statistics publishes no life expectancy for fewer (Toson and Baker 2003).
    private const double FewestPersonYears = 5000;

    public static bool RestsOnCounts(LifeTableColumns columns, BuildOptions options)
    {
        bool isFree = options.Basis is Basis.Unspecified or Basis.Published && columns.Survivors.IsEmpty;
        return !columns.Deaths.IsEmpty && !columns.Exposures.IsEmpty && (isFree || options.Basis == Basis.Counts);
    }

    public static LifeTable Build(LifeTableColumns columns, BuildOptions options)
    {
        List<Assumption> mended = [];
        columns = OldAgeNoise.Mend(columns, options, mended);
        ColumnRules.Validate(columns);
        Validate(options);
        LifeTable table = Assemble(LastRow.WithEnd(columns, options), options, mended);
        RequireNobodyPast(table, options.MaxAge);
        foreach (Assumption repair in mended)
        {
            table = table.With(table.Method.With(repair));
        }

        table = Weighing.Weigh(table);
        table = Humans.Check(table) is { } fault ? table.With(table.Method.With(fault)) : table;
        return Acceptance.Settle(table);
    }

    private static void Validate(BuildOptions options)
    {
        ColumnRules.RequireRadix(options.Radix);

        if (options.Year is { } year && !double.IsFinite(year))
        {
            throw InputException.Of(Reasons.InvalidOptions, $"The year must be a number, not {year}.");
        }

        ColumnRules.RequireMaxAge(options.MaxAge);
        Acceptance.Validate(options.Accept);
    }

    private static LifeTable Assemble(LifeTableColumns columns, BuildOptions options, List<Assumption> mended)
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
            return RestsOnCounts(rest, options)
                ? FromCounts(rest, options, mended)
                : new RateBuilder(rest, options, options.Basis).Build();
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
            return FromCounts(columns with { Expectancies = default }, options, mended);
        }

        LifeTable built = new RateBuilder(columns, options, basis).Build();
        return columns.Expectancies.IsEmpty ? built : PublishedTable.Over(built, options);
    }

    private static LifeTable FromCounts(LifeTableColumns counts, BuildOptions options, List<Assumption> mended)
    {
        LifeTableColumns grouped = Heaping.Group(counts, options, mended);
        LifeTableColumns pooled = EmptyOldAges.Pool(grouped, options, mended);
        LifeTable table = new RateBuilder(pooled, options, Basis.Counts).Build();
        if (table.IsHuman && Counts.TotalOf(counts.Exposures.Span) < FewestPersonYears)
        {
            mended.Add(
                Assumption.Of(
                    Reasons.SmallPopulation,
                    $"There are under 5,000 person-years, too few for statistical offices to publish a result."
                )
            );
        }

        bool wasHeaped = grouped.Ages.Length < counts.Ages.Length;
        return wasHeaped ? table.With(table.Method with { AgeError = Heaping.AgeError(counts) }) : table;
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
