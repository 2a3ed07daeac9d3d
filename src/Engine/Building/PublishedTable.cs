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

        List<Assumption> assumed = [];
        if (FromPersonYears(columns, assumed) is not { } expectancies)
        {
            return null;
        }

        LifeTableColumns printed = columns.Copy();
        return Complete(printed with { Expectancies = expectancies }, new(printed, Basis.Survivors), options, assumed);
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

    private static double[]? FromPersonYears(LifeTableColumns columns, List<Assumption> assumed)
    {
        ReadOnlySpan<double> l = columns.Survivors.Span;
        int last = l.Length - 1;
        double[] e = new double[l.Length];
        double above = 0;
        for (int i = last; i >= 0; i--)
        {
            double lived = columns.PersonYears.At(i) ?? double.NaN;
            if (i == last && l[i] > 0 && columns.PersonYearsAbove.At(i) is null && lived >= 0)
            {
                lived = LivedFromLastAge(columns, lived, assumed);
            }

            above = l[i] == 0 ? 0 : columns.PersonYearsAbove.At(i) ?? above + lived;
            if (double.IsNaN(above))
            {
                return null;
            }

            e[i] = above / l[i];
        }

        return columns.PersonYears.IsEmpty && columns.PersonYearsAbove.IsEmpty ? null : e;
    }

    private static double LivedFromLastAge(LifeTableColumns columns, double lived, List<Assumption> assumed)
    {
        if (columns.LastPersonYearsAreAll)
        {
            return lived;
        }

        double age = columns.Ages.Span[^1];
        if (columns.DeathProbabilities.At(columns.Ages.Length - 1) is > 0 and { } q)
        {
            assumed.Add(
                Assumption.OfClosing(
                    Reasons.ClosedAtLastHazard,
                    $"The table stops at age {age} with nothing on what follows, so its last hazard is taken to go on."
                )
            );
            return lived / q;
        }

        assumed.Add(
            Assumption.OfClosing(
                Reasons.ClosedInLastStep,
                $"The last Lx, at age {age}, was taken for all the years lived from there on, though the age is not marked as open."
            )
        );
        return lived;
    }
}
