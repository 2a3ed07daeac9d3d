namespace LifeGrpc.Engine;

/// <summary>The second table's life expectancy less the first's, with both counted up to one age.</summary>
public sealed class ExpectancyGap
{
    // The parts of the printed life expectancies stand, as in textbooks, if rounding moves none by more than this.
    private const double HarmlessShare = 0.05;

    private readonly Side _before;
    private readonly Side _after;

    private ExpectancyGap(
        double years,
        Interval? limits,
        double? until,
        IReadOnlyList<AgeContribution> byAge,
        Side before,
        Side after
    )
    {
        _before = before;
        _after = after;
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

    internal LifeTable First => _before.Table;

    internal LifeTable Second => _after.Table;

    internal double Level { get; private init; }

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

        return new(
            gaps[0],
            LimitsOf(before[0], after[0], span),
            until,
            parts,
            new(first, ages, before),
            new(second, ages, after)
        )
        {
            Level = level,
        };
    }

    /// <summary>The sum of the parts from one row of <see cref="ByAge"/> up to another, with its variance.</summary>
    internal CauseContribution Band(int from, int to, double[] deaths)
    {
        double years = ByAge.Take(from..to).Sum(part => part.Years);
        return new(ByAge[from].Age, "", years)
        {
            Variance = Limits is null ? null : VarianceOfBand(from, to, years),
            Deaths = deaths[from..to].Sum(),
        };
    }

    /// <summary>The deaths of both tables, by the rows of <see cref="ByAge"/>.</summary>
    internal double[] Deaths() => [.. _before.Deaths(Until).Zip(_after.Deaths(Until), (some, others) => some + others)];

    /// <summary>
    /// By the delta method. A band's part is l₁·(A₂ − A₁ + (p₂ − p₁)·e₂), where A are the years lived in it, p the
    /// chance to survive it, and e₂ the years left after it.
    /// </summary>
    private double VarianceOfBand(int from, int to, double years)
    {
        double gapAfter = _after.YearsAt(to) - _before.YearsAt(to);
        double OfFirstAt(int i)
        {
            // A death in the first table loses its own years within the band, and the second table's after it.
            double scale = 1 + _before.Surviving(i + 1, to) * gapAfter / _before.LostByDying(i);
            return Math.Pow(_before.Surviving(from, i) * scale, 2) * _before.VarianceWithin(i);
        }

        double ofFirst = Enumerable.Range(from, to - from).Sum(OfFirstAt);
        double surviving = _after.Surviving(from, to);
        double ofSecond = Math.Max(0, _after.VarianceAt(from) - surviving * surviving * _after.VarianceAt(to));
        double ofLater = Math.Pow(surviving - _before.Surviving(from, to), 2) * _after.VarianceAt(to);
        double alive = _before.Surviving(0, from);
        return alive * alive * (ofFirst + ofSecond + ofLater) + years * years * _before.RelativeVarianceOfAlive[from];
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
        double z = Chiang.StandardErrorsFor(level);
        UncertainYears At(double age)
        {
            Margins? own = margins?[table.Curve.RowOf(age)];
            return new(table.YearsLeftAt(age) ?? 0, own) { Variance = Math.Pow((own?.Above ?? 0) / z, 2) };
        }

        return Array.ConvertAll(ages, At);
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

    /// <summary>One table, with the years left at each of the ages that both have.</summary>
    private sealed record Side(LifeTable Table, double[] Ages, UncertainYears[] Years)
    {
        public double VarianceAt(int i) => i < Ages.Length ? Years[i].Variance : 0;

        public double YearsAt(int i) => i < Ages.Length ? Years[i].Years : 0;

        public double Surviving(int from, int to) =>
            to < Ages.Length && Table.Curve.At(Ages[from]) > 0
                ? Table.Curve.At(Ages[to]) / Table.Curve.At(Ages[from])
                : 0;

        /// <summary>The years that one who dies in an interval does not live. The last has no end to count to.</summary>
        public double LostByDying(int i) =>
            i + 1 < Ages.Length ? (Ages[i + 1] - Ages[i]) / 2 + YearsAt(i + 1) : double.PositiveInfinity;

        /// <summary>What the deaths of one interval add to the variance at its start.</summary>
        public double VarianceWithin(int i) =>
            Math.Max(0, VarianceAt(i) - Math.Pow(Surviving(i, i + 1), 2) * VarianceAt(i + 1));

        /// <summary>Greenwood's sum up to each age.</summary>
        public double[] RelativeVarianceOfAlive => field ??= Greenwood();

        private double[] Greenwood()
        {
            double[] sums = new double[Ages.Length];
            for (int i = 0; i + 1 < Ages.Length && Surviving(i, i + 1) > 0; i++)
            {
                sums[i + 1] = sums[i] + VarianceWithin(i) / Math.Pow(LostByDying(i) * Surviving(i, i + 1), 2);
            }

            return sums;
        }

        public double[] Deaths(double? until)
        {
            double[] sums = new double[Ages.Length];
            int rows = Table.Columns.Deaths.IsEmpty ? 0 : Table.Curve.Ages.Count(age => !(age >= until));
            Counts.AddInto(sums, Ages, Table.Ages[..rows], Table.Columns.Deaths.Span);
            return sums;
        }
    }
}
