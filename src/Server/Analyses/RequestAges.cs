namespace LifeGrpc.Server;

internal static class RequestAges
{
    private static readonly double[] DefaultToAges = [20, 40, 60, 80];

    public static double[] Checked(IReadOnlyList<double> ages, string field, ServerLimits limits)
    {
        Failure.RequireWithin(ages.Count, limits.MaxAges, nameof(limits.MaxAges), $"The number of {field}");
        return
        [
            .. ages.Select(age =>
                    age is >= 0 and < 1e9
                        ? age
                        : throw Failure.Invalid("INVALID_AGE", $"The {field} must be zero or more, not {age}.")
                )
                .Distinct(),
        ];
    }

    public static double[] DefaultsAbove(double fromAge) => [.. DefaultToAges.Where(age => age > fromAge)];
}
