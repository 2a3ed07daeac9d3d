namespace LifeGrpc.Engine;

/// <summary>Decides what a table rests on, and keeps what is published.</summary>
internal static class TableBuilder
{
    private static readonly BuildMethod AsPublished = new(
        Basis.Published,
        InfantRule.Unspecified,
        Closing.Unspecified,
        []
    );

    public static LifeTable Build(LifeTableColumns columns, BuildOptions options)
    {
        ColumnRules.Validate(columns);
        if (!(options.Radix is > 1e-9 and < 1e18))
        {
            throw InputException.Of(Reasons.InvalidRadix, $"The radix must be a positive number, not {options.Radix}.");
        }

        if (options.Basis is not (Basis.Unspecified or Basis.Published))
        {
            return new RateBuilder(columns, options, options.Basis).Build();
        }

        if (!columns.Survivors.IsEmpty)
        {
            ColumnRules.RequireFalling(columns.Ages.Span, columns.Survivors.Span);
            return PublishedExpectancies(columns) is { IsEmpty: false } expectancies
                ? Published(columns with { Expectancies = expectancies }, options)
                : new RateBuilder(columns, options, Basis.Survivors).Build();
        }

        Basis basis = BasisOf(columns);
        LifeTable built = new RateBuilder(columns, options, basis).Build();
        if (basis == Basis.Counts || columns.Expectancies.IsEmpty)
        {
            return built;
        }

        LifeTableColumns kept = built.Ages.Length < columns.Ages.Length ? columns.Take(built.Ages.Length) : columns;
        return Published(
            kept with
            {
                Survivors = built.Columns.Survivors,
                Rounding = new(0, columns.Rounding.Expectancy),
            },
            options
        );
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

    private static LifeTable Published(LifeTableColumns columns, BuildOptions options)
    {
        ReadOnlySpan<double> ages = columns.Ages.Span;
        ReadOnlySpan<double> l = columns.Survivors.Span;
        ReadOnlySpan<double> e = columns.Expectancies.Span;
        List<Assumption>? assumed = null;
        Closing closing = Closing.Unspecified;
        if (double.IsNaN(e[^1]) && l[^1] > 0)
        {
            LifeTable closed = new RateBuilder(columns, options, Basis.Survivors).Build();
            closing = closed.Method.Closing;
            columns = columns with { Expectancies = (double[])[.. e[..^1], closed.Expectancies[^1]] };
            assumed =
            [
                Assumption.Of(
                    Reasons.ExpectancyFilled,
                    $"ex is missing at the last age, {ages[^1]}; it was worked out by closing the table."
                ),
            ];
        }

        for (int i = 0; i < e.Length - 1; i++)
        {
            if (double.IsNaN(e[i]) && l[i] > 0)
            {
                (assumed ??= []).Add(
                    Assumption.Of(
                        Reasons.ExpectancyFilled,
                        $"ex is missing at age {ages[i]}; it was worked out from the next age."
                    )
                );
            }
        }

        if (
            options.InfantRule != InfantRule.Unspecified
            || options.FirstAx is not null
            || (options.Closing != Closing.Unspecified && closing == Closing.Unspecified)
        )
        {
            (assumed ??= []).Add(
                Assumption.Of(
                    Reasons.PublishedTableKept,
                    $"The table is complete, so the infant rule and closing were not applied. Name a column to rebuild it from."
                )
            );
        }

        return new(
            columns.Copy(),
            assumed is null ? AsPublished : new(Basis.Published, default, closing, assumed),
            options
        );
    }

    private static ReadOnlyMemory<double> PublishedExpectancies(LifeTableColumns columns)
    {
        if (!columns.Expectancies.IsEmpty || (columns.PersonYearsAbove.IsEmpty && columns.PersonYears.IsEmpty))
        {
            return columns.Expectancies;
        }

        ReadOnlySpan<double> l = columns.Survivors.Span;
        double[] e = new double[l.Length];
        double above = 0;
        for (int i = l.Length - 1; i >= 0; i--)
        {
            // A last interval with q below 1 goes on at its own rate, unless its L is already more than it could hold.
            bool unfinished =
                i == l.Length - 1
                && columns.PersonYears.At(i) <= l[i] * (columns.Ages.Span[i] - columns.Ages.Span[i - 1]);
            double share = unfinished && columns.DeathProbabilities.At(i) is > 0 and { } q ? q : 1;
            above =
                l[i] == 0
                    ? 0
                    : columns.PersonYearsAbove.At(i) ?? above + (columns.PersonYears.At(i) ?? double.NaN) / share;
            if (double.IsNaN(above))
            {
                return default;
            }

            e[i] = above / l[i];
        }

        return e;
    }
}
