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
    /// gap.
    /// </summary>
    /// <exception cref="InputException">The tables share no age at which both have survivors.</exception>
    public static IReadOnlyList<AgeContribution> Decompose(LifeTable first, LifeTable second) =>
        Decompose(first, second, null);

    /// <summary>As <see cref="Decompose(LifeTable, LifeTable)"/>, for the gap at a later age that both tables have.</summary>
    /// <exception cref="InputException">They do not both have survivors at that age.</exception>
    public static IReadOnlyList<AgeContribution> DecomposeFrom(LifeTable first, LifeTable second, double age) =>
        Decompose(first, second, age);

    private static AgeContribution[] Decompose(LifeTable first, LifeTable second, double? from)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        double[] ages = [.. first.Curve.Ages.Where(second.Curve.Has).Where(age => !(age < from))];
        if (from is not null && (ages.Length == 0 || ages[0] != from))
        {
            throw InputException.Of(Reasons.NoSharedAges, $"The two tables do not both have a row at age {from}.");
        }
        if (ages.Length == 0 || first.Curve.At(ages[0]) == 0 || second.Curve.At(ages[0]) == 0)
        {
            throw new InputException(Reasons.NoSharedAges, "The two tables share no age at which both have survivors.");
        }

        // Direct, indirect and interaction effects together are the fall in this across an interval.
        double GapAbove(int i) =>
            i == ages.Length
                ? 0
                : first.Curve.At(ages[i])
                    / first.Curve.At(ages[0])
                    * ((second.ExpectancyAt(ages[i]) ?? 0) - (first.ExpectancyAt(ages[i]) ?? 0));
        return [.. ages.Select((age, i) => new AgeContribution(age, GapAbove(i) - GapAbove(i + 1)))];
    }
}
