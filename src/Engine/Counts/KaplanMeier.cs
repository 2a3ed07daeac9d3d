namespace LifeGrpc.Engine;

/// <summary>One individual, followed until death or until lost from view.</summary>
/// <param name="Age">The age at the end.</param>
/// <param name="Censored">Whether it was still alive then.</param>
/// <param name="Entry">The age from which it was followed.</param>
public readonly record struct Lifespan(double Age, bool Censored = false, double Entry = 0)
{
    // Null stands for 1, so that the default value is one life too.
    private readonly double? _weight;

    /// <summary>How many such lives it stands for; 1 unless it is set.</summary>
    public double Weight
    {
        get => _weight ?? 1;
        init => _weight = value == 1 ? null : value;
    }
}

/// <summary>One step of a Kaplan-Meier curve.</summary>
/// <param name="Age">When it happens.</param>
/// <param name="AtRisk">How many were followed just before.</param>
/// <param name="Deaths">How many of them died.</param>
public readonly record struct RiskSet(double Age, double AtRisk, double Deaths);

/// <summary>
/// Life tables from lifespans, with a row for each age at death. Where the longest life is censored, means count only up
/// to that age: see <see cref="LifeTable.RestrictedTo"/>.
/// </summary>
public static class KaplanMeier
{
    /// <summary>Deaths count before censorings at the same age. A life that ends as it enters is left out, with a warning.</summary>
    /// <exception cref="InputException">An age or a weight is negative, or a life ends before its entry. Its row is the lifespan's index.</exception>
    public static LifeTable FromLifespans(IReadOnlyList<Lifespan> lifespans, BuildOptions? options = null) =>
        FromLines(lifespans, options, _ => null);

    /// <summary>From a curve that is already worked out, by rising age.</summary>
    /// <exception cref="InputException">The ages do not rise, or more die than are at risk.</exception>
    public static LifeTable FromSteps(IReadOnlyList<RiskSet> steps, BuildOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(steps);
        RiskSet[] kept = [.. steps];
        return Build(kept, [], () => FollowUp.Of(kept), [], options);
    }

    /// <summary>
    /// For a table of lifespans, where the whole mean at an age lies: from the years in which some were at risk to
    /// Cohen's upper bound.
    /// </summary>
    public static Interval? MeanBounds(LifeTable table, double age)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (table.Evidence.Steps is not { } steps || !steps.Covers(age) || steps.At(age) == 0)
        {
            return null;
        }

        return table.Envelope.Expectancy(age);
    }

    /// <summary>As <see cref="FromLifespans"/>, for lives whose lines in a file are known by their index.</summary>
    internal static LifeTable FromLines(
        IReadOnlyList<Lifespan> lifespans,
        BuildOptions? options,
        Func<int, long?> lineOf
    )
    {
        ArgumentNullException.ThrowIfNull(lifespans);
        Validate(lifespans);
        Lifespan[] followed = [.. lifespans.Where(life => life.Weight > 0 && !EndsAsItEnters(life))];
        (List<RiskSet> steps, List<Interval> unwatched) = RiskSets.Of(followed);
        return Build(steps, unwatched, () => FollowUp.Of(followed), LeftOut(lifespans, lineOf), options);
    }

    /// <summary>A table of lifespans with further rows, at those ages that its curve covers. Any other table as it is.</summary>
    internal static LifeTable WithRowsAt(LifeTable table, IEnumerable<double> ages)
    {
        if (table.Evidence.Steps is not { } steps)
        {
            return table;
        }

        double[] all = [.. steps.Ages.Union(ages.Where(age => double.IsFinite(age) && steps.Covers(age))).Order()];
        return WithoutBirthRow(new(ColumnsAt(steps, all), table.Method, table.Options, table.Evidence));
    }

    // A death at birth was at risk, as everyone born is.
    private static bool EndsAsItEnters(Lifespan life) => life.Age == life.Entry && life.Age > 0;

    private static Assumption[] LeftOut(IReadOnlyList<Lifespan> lifespans, Func<int, long?> lineOf)
    {
        int[] rows = [.. Enumerable.Range(0, lifespans.Count).Where(i => EndsAsItEnters(lifespans[i]))];
        if (rows.Length == 0)
        {
            return [];
        }

        int first = rows[0];
        string others = rows.Length > 1 ? FormattableString.Invariant($" So were {rows.Length - 1} more like it.") : "";
        return
        [
            new Assumption(
                Reasons.LineIgnored,
                $"Life {first + 1} of its group ends as it enters, at age {lifespans[first].Age}. It was never at risk, and was left out.{others}",
                lineOf(first)
            ),
        ];
    }

    private static LifeTable Build(
        IReadOnlyList<RiskSet> sets,
        List<Interval> unwatched,
        Func<AgeSpan[]> followUp,
        Assumption[] leftOut,
        BuildOptions? options
    )
    {
        options ??= BuildOptions.Default;

        // A lifespan's unit is unknown, so its size says nothing of the species.
        options = options with { Species = options.Species == Species.Human ? Species.Human : Species.Other };
        Validate(sets, options);
        RiskSet[] watched = [.. sets.Where(set => set.AtRisk > 0)];
        SurvivalSteps steps = StepsOf(watched, unwatched, options.Radix);
        if (steps.End <= SurvivalSteps.JustAfterBirth)
        {
            throw new InputException(
                Reasons.NoSurvivors,
                "Nobody who was followed from age 0 was seen alive after it."
            );
        }

        List<Assumption> ofClosing = [];
        (LawTail Survival, LawEstimate Years)? tail = LawClosing.OfLifespans(steps, followUp, options, ofClosing);
        steps = tail is null ? steps : steps.ClosedWith(tail.Value.Years.Value);
        LifeTableColumns columns = ColumnsAt(steps, steps.Ages);

        // With a censored end, nothing is published of what follows.
        LifeTableColumns given = steps.IsRestricted
            ? new()
            {
                Ages = columns.Ages,
                Survivors = columns.Survivors,
                LastIsUnmarked = true,
            }
            : columns;
        Horizon? horizon = steps.IsRestricted && tail is null ? new(steps.End, steps.At(steps.End)) : null;
        Assumption[] assumed =
        [
            .. leftOut,
            .. ofClosing,
            .. horizon is null ? [] : new[] { Restriction(horizon, options.Radix) },
            .. steps.IsRestricted ? [] : EarlyEnd(watched[^1], steps.End),
            .. UnwatchedCaveats([.. unwatched.Where(span => span.Lower < steps.End)]),
        ];
        Closing closing = tail is null ? Closing.Unspecified : options.Closing;
        var method = new BuildMethod(Basis.Lifespans, InfantRule.None, closing, assumed)
        {
            Tail = tail?.Survival,
            ClosingError = tail?.Years.StandardError,
            Horizon = horizon,
        };
        var evidence = new Evidence(given, Basis.Survivors) { Steps = steps, FollowUp = followUp };
        return WithoutBirthRow(Acceptance.Settle(Weighing.Weigh(new(columns, method, options, evidence))));
    }

    private static SurvivalSteps StepsOf(RiskSet[] sets, List<Interval> unwatched, double radix)
    {
        List<double> ages = [0];
        List<double> alive = [radix];
        List<double> deaths = [0];
        foreach (RiskSet set in sets.Where((one, i) => one.Deaths > 0 || i == sets.Length - 1))
        {
            ages.Add(Math.Max(set.Age, SurvivalSteps.JustAfterBirth));
            alive.Add(alive[^1] * (1 - set.Deaths / set.AtRisk));
            deaths.Add(set.Deaths);
            if (alive[^1] == 0)
            {
                break;
            }
        }

        return new([.. ages], [.. alive], [.. deaths], [.. unwatched]);
    }

    /// <summary>The ages include all of the steps' own, so each row's deaths fall at its very end.</summary>
    private static LifeTableColumns ColumnsAt(SurvivalSteps steps, double[] ages) =>
        new()
        {
            Ages = (double[])[.. ages],
            Survivors = Array.ConvertAll(ages, steps.At),
            Expectancies = Array.ConvertAll(ages, steps.ExpectancyAt),
            YearsLivedByDying = (double[])[.. ages.Zip(ages.Skip(1), (age, next) => next - age), double.NaN],
            Deaths = (double[])[.. ages.Skip(1).Select(steps.DeathsAt), 0],
        };

    /// <summary>Deaths at birth join the first interval. The finer table stays behind it, for the variances.</summary>
    private static LifeTable WithoutBirthRow(LifeTable table) =>
        table.Curve.Has(SurvivalSteps.JustAfterBirth)
            ? Abridging.Regroup(table, [.. table.Curve.Ages.Where(age => age != SurvivalSteps.JustAfterBirth)])
            : table;

    private static void Validate(IReadOnlyList<Lifespan> lifespans)
    {
        foreach ((int i, Lifespan life) in lifespans.Index())
        {
            if (!(life.Entry >= 0 && life.Age >= life.Entry && double.IsFinite(life.Age)))
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"A life cannot be followed from age {life.Entry} to {life.Age}.",
                    i
                );
            }

            if (!(life.Weight >= 0 && double.IsFinite(life.Weight)))
            {
                throw InputException.Of(Reasons.ValueOutOfRange, $"A life cannot have the weight {life.Weight}.", i);
            }
        }
    }

    private static void Validate(IReadOnlyList<RiskSet> steps, BuildOptions options)
    {
        if (steps.Count == 0)
        {
            throw new InputException(Reasons.TooFewRows, "There are no lifespans with any time at risk.");
        }

        ColumnRules.RequireRising([.. steps.Select(step => step.Age)]);
        foreach ((int i, RiskSet step) in steps.Index())
        {
            if (!(step.Deaths >= 0 && step.Deaths <= step.AtRisk && double.IsFinite(step.AtRisk)))
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"At age {step.Age}, {step.Deaths} cannot die of {step.AtRisk} at risk.",
                    i
                );
            }
        }

        if (steps[^1].Age > options.MaxAge)
        {
            throw InputException.Of(
                Reasons.ContradictoryInput,
                $"Nobody is to live past age {options.MaxAge}, but one was followed to {steps[^1].Age}."
            );
        }

        ColumnRules.RequireRadix(options.Radix);
    }

    private static IEnumerable<Assumption> UnwatchedCaveats(Interval[] unwatched)
    {
        if (unwatched is [{ Lower: 0 } first, ..])
        {
            yield return Assumption.Of(
                Reasons.LateEntry,
                $"Nobody was followed before age {first.Upper}, so all are taken to reach it."
            );
        }

        Interval[] later = [.. unwatched.Where(span => span.Lower > 0)];
        if (later.Length > 0)
        {
            string others =
                later.Length > 1 ? FormattableString.Invariant($", or in {later.Length - 1} later spans") : "";
            yield return Assumption.Of(
                Reasons.NobodyAtRisk,
                $"Nobody was at risk from age {later[0].Lower} to {later[0].Upper}{others}. The mean takes it that none died then; the safe bounds do not."
            );
        }
    }

    private static Assumption Restriction(Horizon horizon, double radix)
    {
        if (horizon.Restricts(radix))
        {
            return horizon.Warning(radix, new("closing", "gompertz"));
        }

        return new(
            Reasons.RestrictedMean,
            $"The longest life is censored, and the few who outlive it count only up to its end."
        )
        {
            Gravity = Gravity.Note,
        };
    }

    private static Assumption[] EarlyEnd(RiskSet longest, double end)
    {
        return longest.Age > end
            ?
            [
                Assumption.Of(
                    Reasons.LateEntry,
                    $"All who were followed at age {end} died then, so the curve ends, and those who entered later do not count."
                ),
            ]
            : [];
    }
}
