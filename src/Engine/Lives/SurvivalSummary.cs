namespace LifeGrpc.Engine;

/// <summary>The age by which a share of some lives has died. Each part is null if the lives were not followed so far.</summary>
/// <param name="Age">The estimate.</param>
/// <param name="Lower">The low end of its confidence interval.</param>
/// <param name="Upper">The high end.</param>
public readonly record struct AgeQuantile(double? Age, double? Lower, double? Upper);

/// <summary>A group of lives in the few numbers that a paper's first table gives.</summary>
public sealed class SurvivalSummary
{
    private SurvivalSummary() { }

    /// <summary>How many were followed; null for a curve without counts.</summary>
    public double? Lives { get; private init; }

    /// <summary>How many of them died.</summary>
    public double? Deaths { get; private init; }

    /// <summary>The mean lifespan, up to <see cref="Until"/> if that is set.</summary>
    public ExpectedYears Mean { get; private init; }

    /// <summary>The age up to which the mean counts; null for the whole of life.</summary>
    public double? Until { get; private init; }

    /// <summary>The age by which half have died.</summary>
    public AgeQuantile Median { get; private init; }

    /// <summary>The age by which nine in ten have died.</summary>
    public AgeQuantile Age90 { get; private init; }

    /// <summary>Summarises a table that <see cref="KaplanMeier"/> made. The limits are those of R's <c>survfit</c>.</summary>
    /// <param name="table">The table.</param>
    /// <param name="until">Where to end the mean. By default at the longest life, if that is censored.</param>
    /// <param name="level">The level of the confidence limits.</param>
    /// <exception cref="InputException">The table is not of lifespans, or they were not followed until that age.</exception>
    public static SurvivalSummary Of(LifeTable table, double? until = null, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (table.Evidence.Steps is not { } steps)
        {
            throw new InputException(Reasons.UnusableInput, "The table was not made from lifespans.");
        }

        if (until <= 0)
        {
            throw InputException.Of(Reasons.InvalidAge, $"A mean cannot end at age {until}.");
        }

        double standardErrors = Chiang.StandardErrorsFor(level);
        FollowUp seen = steps.Seen;
        AgeQuantile Quantile(double alive)
        {
            (double? lower, double? upper) = seen.Lives is null ? default : steps.QuantileLimits(alive, standardErrors);
            return new(steps.Quantile(alive), lower, upper);
        }

        until ??= table.RestrictedTo;
        return new()
        {
            Lives = seen.Lives,
            Deaths = seen.Lives is null
                ? null
                : Math.Round(Enumerable.Range(0, seen.Sets.Length).Sum(seen.DeathsAt), 6),
            Mean = until is { } age
                ? PartialExpectancy.Temporary(table, age, level)[0]!.Value
                : new(table.Expectancies[0], Chiang.ConfidenceIntervals(table, level)?[0]),
            Until = until,
            Median = Quantile(alive: 0.5),
            Age90 = Quantile(alive: 0.1),
        };
    }
}
