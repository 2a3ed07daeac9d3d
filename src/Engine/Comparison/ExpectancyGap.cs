namespace LifeGrpc.Engine;

/// <summary>The second table's life expectancy less the first's, with both counted up to one age.</summary>
public sealed class ExpectancyGap
{
    // The parts of the printed life expectancies stand, as in textbooks, if rounding moves none by more than this.
    private const double HarmlessShare = 0.05;

    private ExpectancyGap(double years, Interval? limits, double? until, IReadOnlyList<AgeContribution> byAge)
    {
        Years = years;
        Limits = limits;
        Until = until;
        ByAge = byAge;
    }

    /// <summary>The gap.</summary>
    public double Years { get; }

    /// <summary>Its confidence interval for independent groups, where both tables have counts or lifespans.</summary>
    public Interval? Limits { get; }

    /// <summary>The age up to which years count; null for the whole of life.</summary>
    public double? Until { get; }

    /// <summary>Arriaga's parts, which sum to the gap.</summary>
    public IReadOnlyList<AgeContribution> ByAge { get; }

    /// <summary>Compares two tables.</summary>
    /// <param name="first">The table to start from.</param>
    /// <param name="second">The table to arrive at.</param>
    /// <param name="fromAge">The age whose gap is wanted; by default the first that both have.</param>
    /// <param name="until">The horizon. By default none, or where a mean is restricted the last that both reach.</param>
    /// <param name="level">The level of the confidence interval.</param>
    /// <exception cref="InputException">The tables do not both have those ages, or the level is no share.</exception>
    public static ExpectancyGap Between(
        LifeTable first,
        LifeTable second,
        double? fromAge = null,
        double? until = null,
        double level = 0.95
    )
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        Chiang.RequireLevel(level);
        until ??= CommonHorizon(first, second);

        // Steps are known at every age, so lifespans take the other table's ages too.
        double[] wanted = [.. first.Curve.Ages, .. second.Curve.Ages, fromAge ?? 0];
        first = KaplanMeier.WithRowsAt(first, wanted);
        second = KaplanMeier.WithRowsAt(second, wanted);
        double[] ages = SharedAges(first, second, fromAge, until);
        UncertainYears[] before = YearsAt(first, ages, until, level);
        UncertainYears[] after = YearsAt(second, ages, until, level);
        double[] gaps = [.. after.Zip(before, (one, other) => one.Years - other.Years)];
        double span = (until ?? double.PositiveInfinity) - ages[0];
        AgeContribution[] parts = Arriaga.Split(first, ages, gaps);
        if (first.Rounding.Expectancy > 0 || second.Rounding.Expectancy > 0)
        {
            AgeContribution[] finer = Arriaga.AddingUpTo(
                gaps[0],
                PartsOf(Unrounded(first), Unrounded(second), ages, until)
            );
            bool roundingShows = parts
                .Zip(finer)
                .Any(pair =>
                    Math.Abs(pair.First.Years - pair.Second.Years) > HarmlessShare * Math.Abs(pair.Second.Years)
                );
            parts = roundingShows ? finer : parts;
        }

        return new(gaps[0], LimitsOf(before[0], after[0], span), until, parts);
    }

    private static AgeContribution[] PartsOf(LifeTable first, LifeTable second, double[] ages, double? until)
    {
        const double AnyLevel = 0.95;
        UncertainYears[] before = YearsAt(first, ages, until, AnyLevel);
        UncertainYears[] after = YearsAt(second, ages, until, AnyLevel);
        return Arriaga.Split(first, ages, [.. after.Zip(before, (one, other) => one.Years - other.Years)]);
    }

    /// <summary>A printed e(x) is rounded by more than most ages contribute, so it is worked out again from the deaths.</summary>
    private static LifeTable Unrounded(LifeTable table)
    {
        if (table.Rounding.Expectancy == 0)
        {
            return table;
        }

        LifeTableRow[] rows = table.CompleteRows;
        double[] years = table.Expectancies.ToArray();
        for (int i = rows.Length - 2; i >= 0; i--)
        {
            double surviving = table.SurvivingAt(i);
            double later = double.IsNaN(years[i + 1]) ? 0 : years[i + 1];
            double ofSurvivors = surviving * (rows[i + 1].Age - rows[i].Age + later);
            years[i] = rows[i].YearsLivedByDying * (1 - surviving) + ofSurvivors ?? years[i];
        }

        return new(table.Columns with { Expectancies = years }, table.Method, table.Options, table.Evidence);
    }

    /// <summary>Two restricted means compare only up to the same age.</summary>
    private static double? CommonHorizon(LifeTable first, LifeTable second)
    {
        static double Reach(LifeTable table) =>
            table.Method.Horizon is { } end && (table.Evidence.Steps is not null || end.Restricts(table.Survivors[0]))
                ? end.Age
                : double.PositiveInfinity;

        double reach = Math.Min(Reach(first), Reach(second));
        if (double.IsInfinity(reach))
        {
            return null;
        }

        // An ordinary table can be cut only where an age group starts.
        SurvivalCurve other = first.Evidence.Steps is null ? first.Curve : second.Curve;
        return other.Steps is null && Reach(first) != Reach(second) && other.RowOf(reach) is >= 0 and var row
            ? other.Ages[row]
            : reach;
    }

    private static double[] SharedAges(LifeTable first, LifeTable second, double? from, double? until)
    {
        double[] ages = [.. first.Curve.Ages.Where(second.Curve.Has).Where(age => !(age < from))];
        if (from is not null && (ages.Length == 0 || ages[0] != from))
        {
            throw InputException
                .Of(Reasons.NoSharedAges, $"The two tables do not both have a row at age {from}.")
                .In("from_age");
        }

        if (ages.Length == 0 || first.Curve.At(ages[0]) == 0 || second.Curve.At(ages[0]) == 0)
        {
            throw new InputException(Reasons.NoSharedAges, "The two tables share no age at which both have survivors.");
        }

        if (until is { } end && !(end > ages[0] && double.IsFinite(end)))
        {
            throw InputException
                .Of(Reasons.InvalidAge, $"A comparison from age {ages[0]} cannot end at {end}.")
                .In("until");
        }

        return [.. ages.Where(age => !(age >= until))];
    }

    private static UncertainYears[] YearsAt(LifeTable table, double[] ages, double? until, double level)
    {
        if (until is { } end)
        {
            UncertainYears?[] temporary = PartialExpectancy.YearsUntil(table, end, level);
            return [.. ages.Select(age => temporary[table.Curve.RowOf(age)].GetValueOrDefault())];
        }

        Margins[]? margins = Chiang.MarginsOf(table, level);
        return
        [
            .. ages.Select(age => new UncertainYears(table.YearsLeftAt(age) ?? 0, margins?[table.Curve.RowOf(age)])),
        ];
    }

    private static Interval? LimitsOf(UncertainYears before, UncertainYears after, double span)
    {
        if (before.Margins is not { } first || after.Margins is not { } second)
        {
            return null;
        }

        // Variances add, each side apart: the gap is lowest where the first is high and the second low.
        double gap = after.Years - before.Years;
        double lower = gap - double.Hypot(first.Above, second.Below);
        double upper = gap + double.Hypot(first.Below, second.Above);
        return new Interval(Math.Max(lower, -span), Math.Min(upper, span));
    }
}
