namespace LifeGrpc.Engine;

/// <summary>Keeps the life expectancies that a table gives, as ex, Tx or Lx, and fills only their gaps.</summary>
internal static class PublishedTable
{
    private static readonly BuildMethod AsPublished = new(
        Basis.Published,
        InfantRule.Unspecified,
        Closing.Unspecified,
        []
    );

    /// <summary>Null if the columns have survivors but no years lived.</summary>
    public static LifeTable? FromSurvivors(LifeTableColumns columns, BuildOptions options)
    {
        if (!columns.Expectancies.IsEmpty)
        {
            LifeTableColumns kept = columns.Copy();
            return Complete(kept, new(kept, Basis.Survivors), options, []);
        }

        if (columns.PersonYears.IsEmpty && columns.PersonYearsAbove.IsEmpty)
        {
            return null;
        }

        LifeTable? closed = StopsShort(columns, options)
            ? new RateBuilder(columns, options, Basis.Survivors).Build()
            : null;
        if (FromPersonYears(columns, closed?.Expectancies[^1]) is not { } expectancies)
        {
            return null;
        }

        LifeTableColumns printed = columns.Copy();
        LifeTable table = Complete(
            printed with
            {
                Expectancies = expectancies,
            },
            new(printed, Basis.Survivors),
            options,
            []
        );
        return closed is null ? NoteLastStep(table) : ClosedLike(closed, table);
    }

    /// <summary>Puts the published expectancies beside survivors that had to be built.</summary>
    public static LifeTable Over(LifeTable built, BuildOptions options)
    {
        LifeTableColumns printed = built.Evidence.Columns;
        LifeTableColumns columns = printed with
        {
            Survivors = built.Columns.Survivors,
            Rounding = new(0, printed.Rounding.Expectancy),
        };
        return Complete(columns, built.Evidence, options, []);
    }

    private static LifeTable Complete(
        LifeTableColumns columns,
        Evidence evidence,
        BuildOptions options,
        List<Assumption> assumed
    )
    {
        ReadOnlySpan<double> ages = columns.Ages.Span;
        ReadOnlySpan<double> l = columns.Survivors.Span;
        ReadOnlySpan<double> e = columns.Expectancies.Span;
        Closing closing = Closing.Unspecified;
        if (double.IsNaN(e[^1]) && l[^1] > 0)
        {
            LifeTable closed = new RateBuilder(columns, options, Basis.Survivors).Build();
            closing = closed.Method.Closing;
            columns = columns with { Expectancies = (double[])[.. e[..^1], closed.Expectancies[^1]] };

            // An earlier published value already holds the years of the last interval.
            bool reachesFirstAge = !e.ContainsAnyExcept(double.NaN);
            assumed.Add(
                Assumption.OfClosing(
                    Reasons.ExpectancyFilled,
                    $"ex is missing at the last age, {ages[^1]}; it was worked out by closing the table."
                ) with
                {
                    IsCustomary = !reachesFirstAge,
                }
            );
        }

        bool hasGap = ColumnScan.HasGap(e);
        for (int i = 0; hasGap && i < e.Length - 1; i++)
        {
            if (double.IsNaN(e[i]) && l[i] > 0)
            {
                assumed.Add(
                    Assumption.Of(
                        Reasons.ExpectancyFilled,
                        $"ex is missing at age {ages[i]}; it was worked out from the next age."
                    )
                );
            }
        }

        bool unusedClosing = options.Closing != Closing.Unspecified && closing == Closing.Unspecified;
        if (options.InfantRule != InfantRule.Unspecified || options.FirstAx is not null || unusedClosing)
        {
            assumed.Add(
                Assumption.Of(
                    Reasons.PublishedTableKept,
                    $"The table is complete, so the infant rule and closing were not applied. Name a column to rebuild it from."
                ) with
                {
                    Remedy = new("basis", "lx"),
                }
            );
        }

        BuildMethod method = assumed.Count == 0 ? AsPublished : new(Basis.Published, default, closing, assumed);
        return new(columns, method, options, evidence);
    }

    /// <summary>Whether the last L(x) is that of one more interval, which some outlive.</summary>
    private static bool StopsShort(LifeTableColumns columns, BuildOptions options)
    {
        int last = columns.Ages.Length - 1;
        double? years = columns.PersonYears.At(last) / columns.Survivors.At(last);
        if (years is not > 0 || columns.PersonYearsAbove.At(last) is not null || columns.LastPersonYearsAreAll)
        {
            return false;
        }

        if (columns.DeathProbabilities.At(last) > 0)
        {
            return true;
        }

        // If all died in it, they would live half of it.
        double rounding = columns.Rounding.PersonYears / columns.Survivors.Span[last];
        bool someOutlive = years - rounding > columns.LastWidth / 2 + Tolerances.Negligible;
        return someOutlive && !OpenInterval.IsOpenByCustom(columns, options);
    }

    private static LifeTable ClosedLike(LifeTable closed, LifeTable table)
    {
        Assumption[] ofClosing = [.. closed.Method.Assumptions.Where(one => one.IsClosing || one.IsMaterial)];
        return table.With(
            new(Basis.Published, default, closed.Method.Closing, ofClosing)
            {
                Tail = closed.Method.Tail,
                Horizon = closed.Method.Horizon,
            }
        );
    }

    private static LifeTable NoteLastStep(LifeTable table)
    {
        LifeTableColumns columns = table.Evidence.Columns;
        int last = columns.Ages.Length - 1;
        if (
            table.Survivors[last] == 0
            || columns.PersonYearsAbove.At(last) is not null
            || columns.LastPersonYearsAreAll
        )
        {
            return table;
        }

        Assumption note = Assumption.OfClosing(
            Reasons.ClosedInLastStep,
            $"The last Lx, at age {table.Ages[last]}, was taken for all the years lived from there on, though the age is not marked as open."
        );
        return table.With(table.Method.With(note));
    }

    private static double[]? FromPersonYears(LifeTableColumns columns, double? lastExpectancy)
    {
        ReadOnlySpan<double> l = columns.Survivors.Span;
        int last = l.Length - 1;
        double[] e = new double[l.Length];
        double above = 0;
        for (int i = last; i >= 0; i--)
        {
            double lived = columns.PersonYears.At(i) ?? double.NaN;
            if (i == last && lastExpectancy is { } years)
            {
                lived = l[i] * years;
            }

            above = l[i] == 0 ? 0 : columns.PersonYearsAbove.At(i) ?? above + lived;
            if (double.IsNaN(above))
            {
                return null;
            }

            e[i] = above / l[i];
        }

        return e;
    }
}
