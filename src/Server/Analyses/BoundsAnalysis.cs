namespace LifeGrpc.Server;

internal static class BoundsAnalysis
{
    public static Wire.Estimate Run(Wire.BoundsRequest request, ServerLimits limits)
    {
        Failure.RequireWithin(
            Math.Max(
                Math.Max(request.Survival.Count, request.Expectancy.Count),
                request.Concave.Count + request.Convex.Count
            ),
            limits.MaxAges,
            nameof(limits.MaxAges),
            "The number of ages"
        );
        Dictionary<double, double> survival = [];
        Dictionary<double, double> expectancy = [];
        foreach (Wire.AgeValue given in request.Survival)
        {
            Add(survival, "Survival", given.Age, given.Value);
        }

        foreach (Wire.AgeValue given in request.Expectancy)
        {
            Add(expectancy, "Life expectancy", given.Age, given.Value);
        }

        // A quantile is a survival and a life expectancy at one age.
        foreach ((Wire.AgeValue? given, double share) in new[] { (request.Median, 0.5), (request.UpperQuartile, 0.25) })
        {
            if (given is not null)
            {
                Add(survival, "Survival", given.Age, share);
                Add(expectancy, "Life expectancy", given.Age, given.Value);
            }
        }

        var rules = new RuleSet(request.Rules, limits);
        var shape = new SurvivalShape
        {
            MaxAge = request.HasMaxAge ? request.MaxAge : null,
            Concave = [.. request.Concave.Select(ages => new Interval(ages.FromAge, ages.ToAge))],
            Convex = [.. request.Convex.Select(ages => new Interval(ages.FromAge, ages.ToAge))],
        };
        Estimate Bound(IReadOnlyList<QuadratureRule?> by) =>
            LifeExpectancy.BoundsWithin(
                shape,
                survival,
                expectancy,
                request.FromAge,
                by,
                new(request.SurvivalRounding, request.ExpectancyRounding)
            );

        // The numbers decide age b, and b decides which fitted weights apply.
        double to = Bound([]).ToAge;
        rules.RequireUsable([(request.FromAge, to)]);
        return Bound(rules.For(null, request.FromAge, to)).ToWire(null, rules.Names);
    }

    private static void Add(Dictionary<double, double> byAge, string what, double age, double value)
    {
        if (!byAge.TryAdd(age, value) && byAge[age] != value)
        {
            throw Failure.Invalid(
                Reasons.ContradictoryInput,
                $"{what} at age {age} is given as both {byAge[age]} and {value}."
            );
        }
    }
}
