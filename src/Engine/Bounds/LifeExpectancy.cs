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

        if (table.IsRestrictedAt(fromAge))
        {
            Interval guaranteed = known.SafeBounds(table.Envelope);
            return new(fromAge, toAge)
            {
                SafeBounds = guaranteed,
                Rules = new RuleEstimate?[rules.Count],
                Notes = double.IsInfinity(guaranteed.Upper) ? EstimateNotes.NoUpperBound : EstimateNotes.None,
            };
        }

        bool exact =
            table.HasExpectancy(fromAge) && (table.HasExpectancy(toAge) || curve.Survivors[curve.RowOf(toAge)] == 0);
        for (int i = 1; i < ages.Length - 1; i++)
        {
            exact &= curve.Has(ages[i]);
        }

        EstimateNotes notes = exact || curve.Steps is not null ? EstimateNotes.None : EstimateNotes.Interpolated;
        if (table.Options.Species == Species.Other && rules.Any(rule => rule is CalibratedRule))
        {
            notes |= EstimateNotes.OutsideCalibration;
        }

        Interval bounds = known.Bounds;
        Interval safe = known.SafeBounds(table.Envelope);
        double? xi = bounds.Width > 0 ? ((bounds.Upper - actual) / bounds.Width)?.OrNull() : null;
        if (xi is < 0 or > 1)
        {
            notes |= EstimateNotes.XiOutOfRange;
        }

        (RuleEstimate?[] estimates, EstimateNotes ruleNotes) = ApplyRules(
            rules,
            rule => rule.Apply(known),
            bounds,
            safe
        );
        return new(fromAge, toAge)
        {
            Actual = actual,
            Bounds = bounds,
            SafeBounds = safe,
            Xi = xi,
            Rules = estimates,
            Notes = notes | NotesOf(known) | ruleNotes,
        };
    }

    /// <summary>The tightest bounds on e(a) that a few known numbers allow.</summary>
    /// <param name="survival">Survival from birth, from 0 to 1, by age. Survival at age 0 is 1.</param>
    /// <param name="expectancy">Remaining life expectancy, by age.</param>
    /// <param name="fromAge">Age a.</param>
    /// <param name="rules">The rules to estimate by; by default the trapezoid.</param>
    /// <param name="rounding">How far the numbers may be off; by default they are exact.</param>
    /// <param name="shape">
    /// What is known of the curve's shape. A bend is used within each interval alone, so over several the bounds hold but
    /// may not be reached.
    /// </param>
    /// <exception cref="InputException">The numbers contradict each other, or the shape.</exception>
    public static Estimate Bounds(
        IReadOnlyDictionary<double, double> survival,
        IReadOnlyDictionary<double, double> expectancy,
        double fromAge = 0,
        IReadOnlyList<QuadratureRule?>? rules = null,
        Rounding rounding = default,
        SurvivalShape? shape = null
    )
    {
        ArgumentNullException.ThrowIfNull(survival);
        ArgumentNullException.ThrowIfNull(expectancy);
        rules ??= DefaultRules;
        var known = new KnownNumbers(survival, expectancy, rounding, shape ?? new());
        (Interval bounds, Interval safe) = known.Bound(fromAge);
        var estimate = new Estimate(fromAge, known.ToAge(fromAge))
        {
            Bounds = bounds,
            SafeBounds = safe,
            Notes = known.Onward(fromAge) is { } onward ? NotesOf(onward) : EstimateNotes.None,
        };
        if (double.IsInfinity(bounds.Upper))
        {
            return estimate with
            {
                Rules = new RuleEstimate?[rules.Count],
                Notes = estimate.Notes | EstimateNotes.NoUpperBound,
            };
        }

        var byKnown = new KnownNumbersRules(known, fromAge, bounds);
        (RuleEstimate?[] estimates, EstimateNotes notes) = ApplyRules(rules, byKnown.Apply, bounds, safe);
        return estimate with { Rules = estimates, Notes = estimate.Notes | notes };
    }

    internal static Partition? PartitionOf(LifeTable table, double[] ages) =>
        table.Curve.Covers(ages[0]) && table.Curve.Covers(ages[^1]) && table.Curve.At(ages[0]) > 0
            ? new(table.Curve, ages, table.YearsLeftAt(ages[^1]) ?? 0)
            : null;

    private static EstimateNotes NotesOf(Partition known)
    {
        EstimateNotes flat = known.Bounds.Width == 0 ? EstimateNotes.FlatSurvival : EstimateNotes.None;
        return known.Survival[^1] == 0 ? flat | EstimateNotes.NoSurvivorsAtToAge : flat;
    }

    private static (RuleEstimate?[] Estimates, EstimateNotes Notes) ApplyRules(
        IReadOnlyList<QuadratureRule?> rules,
        Func<QuadratureRule, RuleResult?> apply,
        Interval bounds,
        Interval safe
    )
    {
        EstimateNotes notes = double.IsInfinity(safe.Upper) ? EstimateNotes.NoUpperBound : EstimateNotes.None;
        var estimates = new RuleEstimate?[rules.Count];
        for (int i = 0; i < estimates.Length; i++)
        {
            if (rules[i] is not { } rule || apply(rule) is not { } result)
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

        return (estimates, notes);
    }
}
