namespace LifeGrpc.Server;

internal static class RequestAges
{
    private const double UsualLevel = 0.95;
    private static readonly double[] DefaultToAges = [20, 40, 60, 80];

    public static double[] Checked(IReadOnlyList<double> ages, string field, string what, ServerLimits limits)
    {
        Failure.RequireFieldWithin(field, ages.Count, limits.MaxAges, nameof(limits.MaxAges), $"The number of {what}");
        foreach (double age in ages)
        {
            if (age is not (>= 0 and < 1e9))
            {
                throw Failure.Invalid(Reasons.InvalidAge, field, $"The {what} must be zero or more, not {age}.");
            }
        }

        return [.. ages.Distinct()];
    }

    /// <summary>The level of a call's confidence limits.</summary>
    public static double Level(double? confidence)
    {
        double level = confidence ?? UsualLevel;
        Failure.CheckField("confidence", () => Chiang.RequireLevel(level));
        return level;
    }

    public static double[] DefaultsAbove(double fromAge) => [.. DefaultToAges.Where(age => age > fromAge)];
}
