namespace LifeGrpc.Engine;

/// <summary>One of some groups that are ranked, as by deprivation.</summary>
/// <param name="People">Its population, or any number in proportion to that.</param>
/// <param name="Value">Its life expectancy.</param>
/// <param name="StandardError">That of the value; null if it is not known.</param>
public readonly record struct RankedGroup(double People, double Value, double? StandardError)
{
    /// <summary>A table's life expectancy at an age, with its person-years and error if it has counts.</summary>
    /// <exception cref="InputException">It has none at that age.</exception>
    public static RankedGroup Of(LifeTable table, double age)
    {
        const double AnyLevel = 0.95;
        ArgumentNullException.ThrowIfNull(table);
        if (!table.Curve.Has(age) || table.ExpectancyAt(age) is not { } years)
        {
            throw InputException.Of(Reasons.AgeNotInTable, $"A group has no life expectancy at age {age}.");
        }

        double? margin = Chiang.MarginsOf(table, AnyLevel)?[table.Curve.RowOf(age)].Above;
        double people = table.IsCounted ? Counts.TotalOf(table.Columns.Exposures.Span) : 1;
        return new(people, years, margin / Chiang.StandardErrorsFor(AnyLevel));
    }
}

/// <summary>The slope and relative index of inequality: a line through the groups, each at the middle of its ranks.</summary>
public sealed class SlopeIndex
{
    private SlopeIndex() { }

    /// <summary>The line's value for the last person in the ranking, less that for the first.</summary>
    public double Slope { get; private init; }

    /// <summary>The confidence interval of the slope, if each group has a standard error.</summary>
    public Interval? SlopeLimits { get; private init; }

    /// <summary>The line's value for the last person over that for the first.</summary>
    public double Relative => (Intercept + Slope) / Intercept;

    /// <summary>The confidence interval of that ratio.</summary>
    public Interval? RelativeLimits { get; private init; }

    /// <summary>The line's value for the first person.</summary>
    public double Intercept { get; private init; }

    /// <summary>For each group, the share of all people that come before its middle.</summary>
    public IReadOnlyList<double> Ranks { get; private init; } = [];

    /// <summary>Fits the line by least squares, weighted by each group's share of the people.</summary>
    /// <param name="groups">From the first in the ranking to the last.</param>
    /// <param name="level">The level of the confidence intervals.</param>
    /// <exception cref="InputException">There are under two groups, or one has nobody.</exception>
    public static SlopeIndex Of(IReadOnlyList<RankedGroup> groups, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(groups);
        double z = Chiang.StandardErrorsFor(level);
        if (groups.Count < 2 || groups.Any(group => !(group.People > 0 && double.IsFinite(group.Value))))
        {
            throw new InputException(
                Reasons.TooFewTables,
                "A slope needs two or more ranked groups, each with people and a value."
            );
        }

        double everybody = groups.Sum(group => group.People);
        double[] shares = [.. groups.Select(group => group.People / everybody)];
        double[] ranks = new double[shares.Length];
        for (int i = 0; i < ranks.Length; i++)
        {
            ranks[i] = shares[i] / 2 + (i == 0 ? 0 : ranks[i - 1] + shares[i - 1] / 2);
        }

        // Both ends of the line are weighted sums of the values, since the ranks' weighted mean is one half.
        double spread = shares.Zip(ranks, (share, rank) => share * Math.Pow(rank - 0.5, 2)).Sum();
        double[] inSlope = [.. shares.Zip(ranks, (share, rank) => share * (rank - 0.5) / spread)];
        double[] inFirst = [.. shares.Zip(inSlope, (share, weight) => share - weight / 2)];
        double Sum(double[] weights) => weights.Zip(groups, (weight, group) => weight * group.Value).Sum();
        double Margin(IEnumerable<double> weights) =>
            z
            * Math.Sqrt(weights.Zip(groups, (weight, group) => Math.Pow(weight * (group.StandardError ?? 0), 2)).Sum());

        double slope = Sum(inSlope);
        double first = Sum(inFirst);
        double last = first + slope;
        double factor = Math.Exp(
            Margin(inFirst.Zip(inSlope, (ofFirst, ofSlope) => (ofFirst + ofSlope) / last - ofFirst / first))
        );
        bool hasErrors = groups.All(group => group.StandardError is not null);
        return new()
        {
            Slope = slope,
            Intercept = first,
            Ranks = ranks,
            SlopeLimits = hasErrors ? new(slope - Margin(inSlope), slope + Margin(inSlope)) : null,
            RelativeLimits = hasErrors ? new(last / first / factor, last / first * factor) : null,
        };
    }
}
