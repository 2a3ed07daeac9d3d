namespace LifeGrpc.Engine;

/// <summary>One individual, followed until death or until lost from view.</summary>
/// <param name="Age">The age at the end.</param>
/// <param name="Censored">Whether it was still alive then.</param>
/// <param name="Entry">The age from which it was followed.</param>
public readonly record struct Lifespan(double Age, bool Censored = false, double Entry = 0);

/// <summary>One step of a Kaplan-Meier curve.</summary>
/// <param name="Age">When it happens.</param>
/// <param name="AtRisk">How many were followed just before.</param>
/// <param name="Deaths">How many of them died.</param>
public readonly record struct RiskSet(double Age, double AtRisk, double Deaths);

/// <summary>
/// Life tables from lifespans, with a row for each age at death. Where the longest life is censored, e(x) is the mean
/// restricted to that age, which is a lower bound.
/// </summary>
public static class KaplanMeier
{
    // A table's first row has everyone alive, so deaths at birth come just after it.
    private const double JustAfterBirth = 1e-9;

    /// <summary>Deaths count before censorings at the same age.</summary>
    /// <exception cref="InputException">An age is negative, or no later than the entry. Its row is the lifespan's index.</exception>
    public static LifeTable FromLifespans(IReadOnlyList<Lifespan> lifespans, BuildOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(lifespans);
        foreach ((int i, Lifespan life) in lifespans.Index())
        {
            if (
                !(
                    life.Entry >= 0
                    && double.IsFinite(life.Age)
                    && (life.Age > life.Entry || life is { Age: 0, Entry: 0 })
                )
            )
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"A life cannot be followed from age {life.Entry} to {life.Age}.",
                    i
                );
            }
        }

        double[] entries = [.. lifespans.Select(life => life.Entry).Order()];
        List<RiskSet> steps = [];
        int entered = 0;
        int left = 0;
        foreach (IGrouping<double, Lifespan> ending in lifespans.GroupBy(life => life.Age).OrderBy(group => group.Key))
        {
            while (entered < entries.Length && (entries[entered] < ending.Key || entries[entered] == 0))
            {
                entered++;
            }

            steps.Add(new(ending.Key, entered - left, ending.Count(life => !life.Censored)));
            left += ending.Count();
        }

        LifeTable table = FromSteps(steps, options);
        return entries[0] == 0
            ? table
            : table.With(
                table.Method.With(
                    Assumption.Of(
                        Reasons.LateEntry,
                        $"Nobody was followed before age {entries[0]}, so all are taken to reach it."
                    )
                )
            );
    }

    /// <summary>From a curve that is already worked out, by rising age.</summary>
    /// <exception cref="InputException">The ages do not rise, or more die than are at risk.</exception>
    public static LifeTable FromSteps(IReadOnlyList<RiskSet> steps, BuildOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(steps);
        options ??= BuildOptions.Default;

        // A lifespan's unit is unknown, so its size says nothing of the species.
        options = options with { Species = options.Species == Species.Human ? Species.Human : Species.Other };
        Validate(steps, options);
        List<double> ages = [0];
        List<double> alive = [options.Radix];
        List<double> deaths = [];
        foreach (
            RiskSet step in steps
                .Where((step, i) => step.Deaths > 0 || i == steps.Count - 1)
                .TakeWhile(_ => alive[^1] > 0)
        )
        {
            ages.Add(Math.Max(step.Age, JustAfterBirth));
            alive.Add(step.Deaths > 0 ? alive[^1] * (1 - step.Deaths / step.AtRisk) : alive[^1]);
            deaths.Add(step.Deaths);
        }

        var columns = new LifeTableColumns
        {
            Ages = ages.ToArray(),
            Survivors = alive.ToArray(),
            Expectancies = AreasUnderSteps(ages, alive),
            YearsLivedByDying = (double[])[.. ages.Zip(ages.Skip(1), (age, next) => next - age), double.NaN],
            Deaths = (double[])[.. deaths, 0],
        };

        // With a censored end, nothing is published of what follows, and the safe bounds must know it.
        LifeTableColumns evidence =
            alive[^1] > 0
                ? new()
                {
                    Ages = columns.Ages,
                    Survivors = columns.Survivors,
                    LastIsUnmarked = true,
                }
                : columns;
        return new(
            columns,
            new(
                Basis.Lifespans,
                InfantRule.None,
                Closing.Unspecified,
                Caveats(steps[^1], ages[^1], alive[^1] / alive[0])
            ),
            options,
            new(evidence, Basis.Survivors)
        );
    }

    /// <summary>For a table of lifespans, where each row's whole mean lies: from the restricted one to Cohen's upper bound.</summary>
    public static Interval? MeanBounds(LifeTable table, double age)
    {
        ArgumentNullException.ThrowIfNull(table);
        table = table.Unabridged ?? table;
        if (
            table.Method.Basis != Basis.Lifespans
            || !table.Curve.Has(age)
            || table.ExpectancyAt(age) is not { } restricted
        )
        {
            return null;
        }

        double outliving = table.Survivors[^1] / table.Curve.At(age);
        return new(
            restricted,
            restricted + (outliving > 0 ? outliving * (Humans.MaxAge(table.Ages, table.Options) - table.Ages[^1]) : 0)
        );
    }

    private static void Validate(IReadOnlyList<RiskSet> steps, BuildOptions options)
    {
        if (steps.Count == 0)
        {
            throw new InputException(Reasons.TooFewRows, "There are no lifespans.");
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

    private static double[] AreasUnderSteps(List<double> ages, List<double> alive)
    {
        double[] expectancies = new double[ages.Count];
        double area = 0;
        for (int i = ages.Count - 1; i >= 0; i--)
        {
            area += i + 1 < ages.Count ? alive[i] * (ages[i + 1] - ages[i]) : 0;
            expectancies[i] = area / alive[i];
        }

        return expectancies;
    }

    private static Assumption[] Caveats(RiskSet longest, double end, double outliving)
    {
        if (outliving > 0)
        {
            return
            [
                Assumption.Of(
                    Reasons.RestrictedMean,
                    $"The longest life is censored, with {outliving * 100:0.#}% alive at {end}. The mean counts only up to there, and is a lower bound; a greatest age gives an upper."
                ) with
                {
                    Remedy = new("max_age", "AGE"),
                },
            ];
        }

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
