namespace LifeGrpc.Engine;

/// <summary>What one band of ages, or one cause in it, adds to a gap in life expectancy.</summary>
/// <param name="Age">The start of the band.</param>
/// <param name="Cause">Empty for all causes.</param>
/// <param name="Years">Its part.</param>
/// <param name="Limits">Its confidence interval, where both tables have counts and enough died.</param>
public sealed record GapPart(double Age, string Cause, double Years, Interval? Limits)
{
    // A normal interval needs about so many, and with none it would have no width at all.
    private const double EnoughDeaths = 10;

    /// <summary>Splits a gap by bands of ages, and by cause if that is asked.</summary>
    /// <param name="gap">The gap.</param>
    /// <param name="bands">The ages at which bands start, after the first. By default, all that both tables have.</param>
    /// <param name="byCause">Whether each band is split by cause.</param>
    /// <exception cref="InputException">A band starts within an age group, or a table has no causes.</exception>
    public static IReadOnlyList<GapPart> Of(
        ExpectancyGap gap,
        IReadOnlyList<double>? bands = null,
        bool byCause = false
    )
    {
        ArgumentNullException.ThrowIfNull(gap);
        double[] ages = [.. gap.ByAge.Select(part => part.Age)];
        double[] starts = bands is null
            ? ages
            : [.. bands.Where(age => age > ages[0] && !(age >= gap.Until)).Append(ages[0]).Distinct().Order()];
        if (starts.Except(ages).ToArray() is [var absent, ..])
        {
            throw InputException
                .Of(Reasons.NoSharedAges, $"The two tables do not both have a row at age {absent}.")
                .In("abridge_ages");
        }

        double z = Chiang.StandardErrorsFor(gap.Level);
        double BandOf(double age) => bands is null ? age : starts[Array.FindLastIndex(starts, start => start <= age)];
        GapPart Sum(IGrouping<(double Age, string Cause), CauseContribution> parts)
        {
            double years = parts.Sum(part => part.Years);
            bool hasLimits =
                parts.All(part => part.Variance is not null) && parts.Sum(part => part.Deaths) >= EnoughDeaths;
            double margin = z * Math.Sqrt(parts.Sum(part => part.Variance ?? 0));
            return new(parts.Key.Age, parts.Key.Cause, years, hasLimits ? new(years - margin, years + margin) : null);
        }

        IReadOnlyList<CauseContribution> finest = byCause
            ? Causes.Decompose(gap.First, gap.Second, gap)
            : OfAllCauses(gap, ages, starts);
        return [.. finest.GroupBy(part => (BandOf(part.Age), part.Cause)).Select(Sum)];
    }

    /// <summary>The ages of a band err together, so each band is taken whole.</summary>
    private static CauseContribution[] OfAllCauses(ExpectancyGap gap, double[] ages, double[] starts)
    {
        double[] deaths = gap.Deaths();
        int[] rows = [.. starts.Select(start => Array.BinarySearch(ages, start)), ages.Length];
        return [.. rows.Zip(rows.Skip(1), (from, to) => gap.Band(from, to, deaths))];
    }
}
