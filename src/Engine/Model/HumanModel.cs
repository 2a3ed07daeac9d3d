using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>A whole life table from whatever is known, by the shapes of mortality in HMD and in the UN's estimates. For humans only.</summary>
public static class HumanModel
{
    private const double SmallCohort = 3000;

    // Errors on unseen countries have longer tails than a normal's, and among centenarians a share more than the curves show.
    private const double StandardErrors = 2.05;
    private const double NormalStandardErrors = 1.96;
    private const double OldAgeError = 0.025;

    // The old-age error comes in evenly over so many years, to be whole at 100.
    private const int OldAgeErrorFrom = 80;
    private const double OldAgeErrorYears = 20;

    // The open group needs some years to be lived in.
    private const int LeastOpenYears = 5;

    /// <summary>The table that meets the indicators exactly.</summary>
    /// <param name="known">At least one indicator.</param>
    /// <param name="options">
    /// An unspecified sex is taken as both together. The year narrows the choice of curves, unless the numbers speak against it.
    /// </param>
    /// <exception cref="InputException">The numbers are out of range, or contradict each other.</exception>
    public static ModelledTable FromIndicators(KnownMortality known, BuildOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(known);
        options ??= BuildOptions.Default;
        return FromIndicators(known, options, options.Year, MortalityPrior.Human);
    }

    /// <summary>The table behind an abridged or partial one, or behind deaths and exposures, which are weighed by their size.</summary>
    /// <param name="table">Only what it was given counts, not what was assumed in building it.</param>
    /// <param name="year">The calendar year; by default the one that the table was built with, if any.</param>
    /// <exception cref="InputException">The table is not of humans.</exception>
    public static ModelledTable FromTable(LifeTable table, double? year = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        return FromTable(table, year ?? table.Options.Year, MortalityPrior.Human);
    }

    internal static ModelledTable FromIndicators(
        KnownMortality known,
        BuildOptions options,
        double? year,
        MortalityPrior prior
    )
    {
        RequireHuman(options);
        Measurement[] measurements = known.ToMeasurements();
        var bounds = new IndicatorBounds(measurements, MaxAge(options));
        return Complete(Fit(measurements, options.Sex, year, prior), options, age => bounds[age], []);
    }

    internal static ModelledTable FromTable(LifeTable table, double? year, MortalityPrior prior)
    {
        ModelledTable model = FromMortality(table, year, prior);
        LifeTableColumns given = table.Evidence.Columns;
        if (given.Prevalences.IsEmpty)
        {
            return model;
        }

        // The table's own faults in them must not pass for a modelled figure.
        _ = PartialExpectancy.Healthy(table);
        int first = table.Curve.Ages.Count(age => age < table.UnsurveyedBefore);
        LifeTableColumns survey = new()
        {
            Ages = given.Ages[first..],
            Prevalences = given.Prevalences[first..],
            SampleSizes = given.SampleSizes.IsEmpty ? default : given.SampleSizes[first..],
        };
        return new(Survey.Over(model.Table, survey), [.. model.EmpiricalIntervals], model.SafeBounds?.ToArray());
    }

    private static ModelledTable FromMortality(LifeTable table, double? year, MortalityPrior prior)
    {
        RequireHuman(table.Options);
        BuildOptions options = table.Options;
        Measurement[] measurements = TableMeasurements.Of(table);
        Func<int, Interval>? bounds = table.Evidence.Basis == Basis.Counts ? null : age => BoundsOf(table, age);
        try
        {
            return Complete(Fit(measurements, options.Sex, year, prior), options, bounds, []);
        }
        catch (InputException) when (measurements.Count(observed => observed.Quantity == Quantity.Expectancy) > 1)
        {
            // A publisher's ex can rest on an ax that no single years give.
            Measurement[] fewer =
            [
                .. measurements.SkipLast(1).Where(observed => observed.Quantity != Quantity.Expectancy),
                measurements[^1],
            ];
            Assumption unmet = Assumption.Of(
                Reasons.ExpectanciesNotMet,
                $"No single years give every ex of the table, so only the last was kept."
            );

            var kept = new IndicatorBounds(fewer, MaxAge(options));
            return Complete(Fit(fewer, options.Sex, year, prior), options, age => kept[age], [unmet]);
        }
    }

    /// <summary>The mean curve, moved to meet what is known.</summary>
    internal static (Schedule Schedule, Posterior Posterior) Fit(
        Measurement[] measurements,
        Sex sex,
        double? year,
        MortalityPrior prior
    )
    {
        if (measurements.Length == 0)
        {
            throw new InputException(
                Reasons.MissingValue,
                "The model needs at least one probability of dying, survival, life expectancy or count, at whole ages."
            );
        }

        var posterior = Posterior.Of(prior, measurements, sex, year);
        if (posterior.IsRough)
        {
            posterior = Posterior.Of(
                prior,
                [.. measurements.Select(observed => observed with { Cohort = SmallCohort })],
                sex,
                year
            );
        }

        Schedule schedule = posterior.Mean();
        if (Matching.Apply(schedule, measurements) is { } unmet)
        {
            throw InputException.Of(
                Reasons.ContradictoryInput,
                $"No human life table has {unmet} together with the other numbers."
            );
        }

        return (schedule, posterior);
    }

    /// <summary>The variance of a normal error that is as wide at 95% as the model's error of e(x) on unseen countries.</summary>
    internal static double ErrorVariance(double posteriorVariance, double expectancy, int age)
    {
        double oldAgeError = OldAgeError * expectancy * Math.Clamp((age - OldAgeErrorFrom) / OldAgeErrorYears, 0, 1);
        return Math.Pow(StandardErrors / NormalStandardErrors, 2) * (posteriorVariance + oldAgeError * oldAgeError);
    }

    internal static void RequireRoomForOpenAge(BuildOptions options)
    {
        if (MaxAge(options) < OpenAge + LeastOpenYears)
        {
            throw new InputException(
                Reasons.ContradictoryInput,
                "The table is to run to 110 and over, so the greatest age must be at least 115."
            );
        }
    }

    private static double MaxAge(BuildOptions options) => options.MaxAge ?? Humans.UsualMaxAge;

    private static void RequireHuman(BuildOptions options)
    {
        if (options.Species == Species.Other)
        {
            throw new InputException(
                Reasons.NotHuman,
                "The model is of human mortality by age in years, and this table is not."
            );
        }

        RequireRoomForOpenAge(options);
    }

    private static Interval BoundsOf(LifeTable table, int age)
    {
        var any = new Interval(0, MaxAge(table.Options) - age);
        bool inside = age >= table.Ages[0] && age <= table.Ages[^1] && table.Curve.At(age) > 0;
        return inside ? table.Envelope.Expectancy(age).AtMost(any.Upper) : any;
    }

    private static ModelledTable Complete(
        (Schedule Schedule, Posterior Posterior) fit,
        BuildOptions options,
        Func<int, Interval>? bounds,
        List<Assumption> assumed
    )
    {
        if (fit.Posterior.IsUnlikeReference)
        {
            assumed.Add(
                Assumption.Of(
                    Reasons.UnlikeReference,
                    $"The numbers are unlike any human table behind the model, so what it fills in cannot be trusted."
                ) with
                {
                    // A whole table or its counts leave the model little to fill in.
                    Gravity = fit.Posterior.RestsOnIndicators ? Gravity.Blocking : Gravity.Warning,
                }
            );
        }

        if (options.Sex == Sex.Unspecified)
        {
            assumed.Add(
                Assumption.Of(Reasons.SexAssumed, $"No sex is given, so the model is that of both sexes together.")
            );
        }

        double[] hazards = fit.Schedule.Hazards;
        var columns = new LifeTableColumns
        {
            Ages = Enumerable.Range(0, Ages).Select(age => (double)age).ToArray(),
            DeathProbabilities = (double[])[.. hazards[..^1].Select(hazard => 1 - Math.Exp(-hazard)), 1],
            YearsLivedByDying = (double[])[.. hazards[..^1].Select(_ => double.NaN), 1 / hazards[^1]],
        };
        LifeTable built = new RateBuilder(
            columns,
            new() { Sex = options.Sex, Radix = options.Radix },
            Basis.DeathProbabilities
        ).Build();
        IReadOnlyList<Assumption> settled = Acceptance.Settle(assumed, options.Accept);
        LifeTable table = built.With(new(Basis.Model, InfantRule.AndreevKingkade, Closing.Model, settled));

        // The table is one of the curves that the bounds speak of, so only rounding can put it outside.
        Interval[]? safe = bounds is null
            ? null
            :
            [
                .. Enumerable
                    .Range(0, Ages)
                    .Select(age => bounds(age).Including(Interval.Around(table.Expectancies[age], 0))),
            ];
        double[] variances = fit.Posterior.Variances();
        Interval Empirical(int age)
        {
            Interval limits = safe?[age] ?? new(0, MaxAge(options) - age);
            double margin =
                NormalStandardErrors * Math.Sqrt(ErrorVariance(variances[age], table.Expectancies[age], age));
            return new(limits.Clamp(table.Expectancies[age] - margin), limits.Clamp(table.Expectancies[age] + margin));
        }

        return new(table, [.. Enumerable.Range(0, Ages).Select(Empirical)], safe);
    }
}
