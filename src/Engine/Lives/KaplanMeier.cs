namespace LifeGrpc.Engine;

/// <summary>
/// Life tables from lifespans, with a row for each age at death. Where the longest life is censored, means count only up
/// to that age: see <see cref="LifeTable.RestrictedTo"/>.
/// </summary>
public static class KaplanMeier
{
    /// <summary>
    /// Deaths count before censorings at the same age, and ages that differ only by rounding are the same. A life that ends as
    /// it enters is left out, with a warning. Deaths between visits go by Turnbull's estimate.
    /// </summary>
    /// <exception cref="InputException">An age or a weight is negative, or a life ends before its entry. Its row is the lifespan's index.</exception>
    public static LifeTable FromLifespans(IReadOnlyList<Lifespan> lifespans, BuildOptions? options = null) =>
        FromLines(lifespans, options, _ => null);

    /// <summary>From a curve that is already worked out, by rising age.</summary>
    /// <exception cref="InputException">The ages do not rise, or more die than are at risk.</exception>
    public static LifeTable FromSteps(IReadOnlyList<RiskSet> steps, BuildOptions? options = null) =>
        FromSteps(steps, options, areCounts: true);

    /// <summary>As the other, where those at risk may be shares of an unknown number, which give no confidence limits.</summary>
    internal static LifeTable FromSteps(IReadOnlyList<RiskSet> steps, BuildOptions? options, bool areCounts)
    {
        ArgumentNullException.ThrowIfNull(steps);
        Validate(steps);

        // Whatever those at risk rise by came in late.
        double Entering(RiskSet step, int i) =>
            Math.Max(0, step.AtRisk - (i == 0 ? 0 : steps[i - 1].AtRisk - steps[i - 1].Deaths));
        return Build(new([.. steps]) { Lives = areCounts ? steps.Select(Entering).Sum() : null }, [], options);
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
        var seen = FollowUp.Of(lifespans);
        return Build(seen, LeftOut(lifespans, seen.Unfollowed, lineOf), options);
    }

    /// <summary>A table of lifespans with further rows, at those ages that its curve covers. Any other table as it is.</summary>
    internal static LifeTable WithRowsAt(LifeTable table, IEnumerable<double> ages)
    {
        if (table.Evidence.Steps is not { } steps)
        {
            return table;
        }

        double[] further = [.. ages.Where(age => double.IsFinite(age) && steps.Covers(age)).Distinct()];
        if (table.Unabridged is null && Array.TrueForAll(further, table.Curve.Has))
        {
            return table;
        }

        double[] all = [.. steps.Ages, .. further.Where(age => Array.BinarySearch(steps.Ages, age) < 0)];
        Array.Sort(all);
        return WithoutBirthRow(new(ColumnsAt(steps, all), table.Method, table.Options, table.Evidence));
    }

    private static Assumption[] LeftOut(
        IReadOnlyList<Lifespan> lifespans,
        IReadOnlyList<int> rows,
        Func<int, long?> lineOf
    )
    {
        if (rows.Count == 0)
        {
            return [];
        }

        int first = rows[0];
        string others = rows.Count > 1 ? FormattableString.Invariant($" So were {rows.Count - 1} more like it.") : "";
        return
        [
            new Assumption(
                Reasons.LineIgnored,
                $"Life {first + 1} of its group ends as it enters, at age {lifespans[first].Age}. It was never at risk, and was left out.{others}",
                lineOf(first)
            ),
        ];
    }

    private static LifeTable Build(FollowUp seen, Assumption[] leftOut, BuildOptions? options)
    {
        options ??= BuildOptions.Default;

        // A lifespan's unit is unknown, so its size says nothing of the species.
        options = options with { Species = options.Species == Species.Human ? Species.Human : Species.Other };
        RiskSet longest = Longest(seen, options);
        var steps = SurvivalSteps.Of(seen, options.Radix);
        if (steps.End <= SurvivalSteps.JustAfterBirth)
        {
            throw new InputException(
                Reasons.NoSurvivors,
                "Nobody who was followed from age 0 was seen alive after it."
            );
        }

        List<Assumption> ofClosing = [];
        (LawTail Survival, LawEstimate Years)? tail = LawClosing.OfLifespans(steps, options, ofClosing);
        steps = steps with { YearsAfterEnd = tail?.Years.Value ?? 0 };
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
            .. steps.IsRestricted ? [] : EarlyEnd(seen.Visits is null ? longest.Age : steps.End, steps.End),
            .. seen.Visits is null
                ? []
                : new[]
                {
                    Assumption.Of(
                        Reasons.DeathsBetweenVisits,
                        $"Deaths between two visits stand at the middle. The safe bounds put them at either end."
                    ),
                },
            .. UnwatchedCaveats([.. seen.Unwatched.Where(span => span.Lower < steps.End)]),
        ];
        Closing closing = tail is null ? Closing.Unspecified : options.Closing;
        var method = new BuildMethod(Basis.Lifespans, InfantRule.None, closing, assumed)
        {
            Tail = tail?.Survival,
            ClosingError = tail?.Years.StandardError,
            Horizon = horizon,
        };
        var evidence = new Evidence(given, Basis.Survivors) { Steps = steps };
        return WithoutBirthRow(Acceptance.Settle(Weighing.Weigh(new(columns, method, options, evidence))));
    }

    /// <summary>The ages include all of the steps' own, so each row's deaths fall at its very end.</summary>
    private static LifeTableColumns ColumnsAt(SurvivalSteps steps, double[] ages) =>
        new()
        {
            Ages = (double[])[.. ages],
            Survivors = Array.ConvertAll(ages, steps.At),
            Expectancies = Array.ConvertAll(ages, steps.ExpectancyAt),
            YearsLivedByDying = (double[])[.. ages.Zip(ages.Skip(1), (age, next) => next - age), double.NaN],
            Deaths = steps.Seen.Lives is null ? null : (double[])[.. ages.Skip(1).Select(steps.DeathsAt), 0],
        };

    /// <summary>Deaths at birth join the first interval. The finer table stays behind it, for the variances.</summary>
    private static LifeTable WithoutBirthRow(LifeTable table) =>
        table.Curve.Has(SurvivalSteps.JustAfterBirth)
            ? Abridging.Regroup(table, [.. table.Curve.Ages.Where(age => age != SurvivalSteps.JustAfterBirth)])
            : table;

    private static void Validate(IReadOnlyList<RiskSet> steps)
    {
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
    }

    /// <summary>The last set at which any were at risk.</summary>
    private static RiskSet Longest(FollowUp seen, BuildOptions options)
    {
        ColumnRules.RequireRadix(options.Radix);
        RiskSet longest = Array.FindLast(seen.Sets, set => set.AtRisk > 0);
        if (longest.AtRisk == 0)
        {
            throw new InputException(Reasons.TooFewRows, "There are no lifespans with any time at risk.");
        }

        ColumnRules.RequireRising([longest.Age]);
        if (longest.Age > options.MaxAge)
        {
            FormattableString message =
                $"Nobody is to live past age {options.MaxAge}, but one was followed to {longest.Age}.";
            throw InputException.Of(Reasons.ContradictoryInput, message);
        }

        return longest;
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

    private static Assumption[] EarlyEnd(double longest, double end)
    {
        return longest > end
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
