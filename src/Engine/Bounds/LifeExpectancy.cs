namespace LifeGrpc.Engine;

/// <summary>
/// Life expectancy between guaranteed bounds (Cohen 2011), with estimates inside them (Fernandez 2023).
/// </summary>
public static class LifeExpectancy
{
    private static readonly QuadratureRule[] DefaultRules = [QuadratureRule.Trapezoid];

    /// <summary>Bounds e(a) from a table's survival at a, b and any ages between, and its e(b).</summary>
    /// <param name="table">The life table.</param>
    /// <param name="fromAge">Age a.</param>
    /// <param name="toAge">Age b, at or above a.</param>
    /// <param name="via">Other ages at which survival is taken as known; those outside a to b are ignored.</param>
    /// <param name="rules">The rules to estimate by; by default the trapezoid. A null rule gives a null
    /// estimate.</param>
    /// <exception cref="InputException">The ages are negative or in the wrong order.</exception>
    public static Estimate Estimate(
        LifeTable table,
        double fromAge,
        double toAge,
        IReadOnlyList<double>? via = null,
        IReadOnlyList<QuadratureRule?>? rules = null
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        if (!(fromAge >= 0 && toAge >= fromAge && double.IsFinite(toAge)))
        {
            throw InputException.Of(
                Reasons.InvalidAge,
                $"Ages must be zero or more and in order, not from {fromAge} to {toAge}."
            );
        }

        rules ??= DefaultRules;
        SurvivalCurve curve = table.Curve;
        double? actual = table.ExpectancyAt(fromAge);
        double[] ages = Partition.Between(fromAge, toAge, via);
        if (PartitionOf(table, ages) is not { } known)
        {
            EstimateNotes why =
                curve.Covers(fromAge) && curve.At(fromAge) == 0
                    ? EstimateNotes.NoSurvivorsAtFromAge
                    : EstimateNotes.AgeOutsideTable;
            return new(fromAge, toAge)
            {
                Actual = actual,
                Rules = new RuleEstimate?[rules.Count],
                Notes = why,
            };
        }

        bool exact =
            table.HasExpectancy(fromAge)
            && (table.HasExpectancy(toAge) || curve.RangeAt(toAge).Upper <= table.Rounding.Survivors);
        for (int i = 1; i < ages.Length - 1; i++)
        {
            exact &= curve.Has(ages[i]);
        }

        EstimateNotes notes = exact ? EstimateNotes.None : EstimateNotes.Interpolated;
        return Within(known, known.Bounds, known.SafeBounds(table.ExpectancyRange(toAge)), actual, rules, notes);
    }

    /// <summary>The tightest bounds on e(a) that a few known numbers allow.</summary>
    /// <param name="survival">Survival from birth, from 0 to 1, by age. Survival at age 0 is 1.</param>
    /// <param name="expectancy">Remaining life expectancy, at ages whose survival is given.</param>
    /// <param name="fromAge">Age a, whose survival must be known.</param>
    /// <param name="rules">The rules to estimate by; by default the trapezoid.</param>
    /// <param name="rounding">How far the numbers may be off; by default they are exact.</param>
    /// <exception cref="InputException">The numbers are too few, or contradict each other.</exception>
    public static Estimate Bounds(
        IReadOnlyDictionary<double, double> survival,
        IReadOnlyDictionary<double, double> expectancy,
        double fromAge = 0,
        IReadOnlyList<QuadratureRule?>? rules = null,
        Rounding rounding = default
    )
    {
        ArgumentNullException.ThrowIfNull(survival);
        ArgumentNullException.ThrowIfNull(expectancy);
        (Partition known, Interval bounds, Interval safe) = new KnownNumbers(survival, expectancy, rounding).Bound(
            fromAge
        );
        return Within(known, bounds, safe, null, rules ?? DefaultRules, EstimateNotes.None);
    }

    internal static Partition? PartitionOf(LifeTable table, double[] ages) =>
        table.Curve.Covers(ages[0]) && table.Curve.Covers(ages[^1]) && table.Curve.At(ages[0]) > 0
            ? new(table.Curve, ages, table.ExpectancyAt(ages[^1]) ?? 0)
            : null;

    private static Estimate Within(
        Partition known,
        Interval bounds,
        Interval safe,
        double? actual,
        IReadOnlyList<QuadratureRule?> rules,
        EstimateNotes notes
    )
    {
        var estimates = new RuleEstimate?[rules.Count];
        for (int i = 0; i < estimates.Length; i++)
        {
            if (rules[i]?.Apply(known) is not { } result)
            {
                notes |= EstimateNotes.RuleNotApplicable;
                continue;
            }

            double value = bounds.Clamp(result.Expectancy);
            Interval? empirical = result.Margin is { } margin
                ? new(safe.Clamp(value - margin), safe.Clamp(value + margin))
                : null;
            estimates[i] = new(value, Math.Max(value - safe.Lower, safe.Upper - value), empirical);
            notes |= result.Notes;
        }

        double? xi = bounds.Width > 0 ? ((bounds.Upper - actual) / bounds.Width)?.OrNull() : null;
        notes |=
            (known.Bounds.Width == 0 ? EstimateNotes.FlatSurvival : 0)
            | (known.Survival[^1] == 0 ? EstimateNotes.NoSurvivorsAtToAge : 0)
            | (xi is < 0 or > 1 ? EstimateNotes.XiOutOfRange : 0);
        return new(known.From, known.To)
        {
            Actual = actual,
            Bounds = bounds,
            SafeBounds = safe,
            Xi = xi,
            Rules = estimates,
            Notes = notes,
        };
    }
}
