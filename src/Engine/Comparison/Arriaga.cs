namespace LifeGrpc.Engine;

/// <summary>An age interval's part in a gap in life expectancy.</summary>
/// <param name="Age">The start of the interval.</param>
/// <param name="Years">Its part in years.</param>
public readonly record struct AgeContribution(double Age, double Years);

/// <summary>Arriaga's decomposition of a gap in life expectancy by age.</summary>
public static class Arriaga
{
    /// <summary>
    /// The parts of the second table's life expectancy less the first's, on the ages that both have. They sum to the
    /// gap. Restricted means of lifespans are both counted up to the last age that both reach.
    /// </summary>
    /// <param name="first">The table that the gap is measured from.</param>
    /// <param name="second">The other.</param>
    /// <param name="fromAge">The age of the gap; by default the first that both tables have.</param>
    /// <exception cref="InputException">The tables do not both have survivors at that age.</exception>
    public static IReadOnlyList<AgeContribution> Decompose(LifeTable first, LifeTable second, double? fromAge = null) =>
        ExpectancyGap.Between(first, second, fromAge).ByAge;

    /// <summary>Shares out what rounding has left of a gap by each part's size, so that none changes its sign.</summary>
    internal static AgeContribution[] AddingUpTo(double gap, AgeContribution[] parts)
    {
        double rest = gap - parts.Sum(part => part.Years);
        double size = parts.Sum(part => Math.Abs(part.Years));
        if (size <= Math.Abs(rest))
        {
            return Array.ConvertAll(parts, part => part with { Years = part.Years + rest / parts.Length });
        }

        return Array.ConvertAll(parts, part => part with { Years = part.Years + rest * Math.Abs(part.Years) / size });
    }

    /// <summary>Splits the gap at the first of some ages, given the gap among those alive at each.</summary>
    internal static AgeContribution[] Split(LifeTable first, double[] ages, double[] gaps)
    {
        // Direct, indirect and interaction effects together are the fall in this across an interval.
        double GapAbove(int i) => i == ages.Length ? 0 : first.Curve.At(ages[i]) / first.Curve.At(ages[0]) * gaps[i];
        return [.. ages.Select((age, i) => new AgeContribution(age, GapAbove(i) - GapAbove(i + 1)))];
    }
}
