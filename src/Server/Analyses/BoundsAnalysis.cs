namespace LifeGrpc.Server;

internal static class BoundsAnalysis
{
    public static Wire.Estimate Run(Wire.BoundsRequest request, ServerLimits limits)
    {
        void RequireFew(string field, int ages) =>
            Failure.RequireFieldWithin(field, ages, limits.MaxAges, nameof(limits.MaxAges), "The number of ages");

        RequireFew("survival", request.Survival.Count);
        RequireFew("expectancy", request.Expectancy.Count);
        RequireFew("concave", request.Concave.Count);
        RequireFew("convex", request.Concave.Count + request.Convex.Count);
        Dictionary<double, double> survival = [];
        Dictionary<double, double> expectancy = [];
        foreach (Wire.AgeValue given in request.Survival)
        {
            Add(survival, "survival", "Survival", given.Age, given.Value);
        }

        foreach (Wire.AgeValue given in request.Expectancy)
        {
            Add(expectancy, "expectancy", "Life expectancy", given.Age, given.Value);
        }

        // A quantile is a survival and a life expectancy at one age.
        (string, Wire.AgeValue?, double)[] quantiles =
        [
            ("median", request.Median, 0.5),
            ("upper_quartile", request.UpperQuartile, 0.25),
        ];
        foreach ((string field, Wire.AgeValue? given, double share) in quantiles)
        {
            if (given is not null)
            {
                Add(survival, field, "Survival", given.Age, share);
                Add(expectancy, field, "Life expectancy", given.Age, given.Value);
            }
        }

        Failure.CheckField("survival_rounding", () => new Rounding(request.SurvivalRounding, 0).Validate());
        Failure.CheckField("expectancy_rounding", () => new Rounding(0, request.ExpectancyRounding).Validate());
        var rules = new RuleSet(request.Rules, limits);
        var shape = new SurvivalShape
        {
            MaxAge = request.HasMaxAge ? request.MaxAge : null,
            Concave = [.. request.Concave.Select(ages => new Interval(ages.FromAge, ages.ToAge))],
            Convex = [.. request.Convex.Select(ages => new Interval(ages.FromAge, ages.ToAge))],
        };
        Estimate Bound(IReadOnlyList<QuadratureRule?> by) =>
            LifeExpectancy.Bounds(
                survival,
                expectancy,
                request.FromAge,
                by,
                new(request.SurvivalRounding, request.ExpectancyRounding),
                shape
            );

        // The numbers decide age b, and b decides which fitted weights apply.
        double to = Bound([]).ToAge;
        rules.RequireUsable([(request.FromAge, to)]);
        return Bound(rules.For(null, request.FromAge, to)).ToWire(null, rules.Names);
    }

    private static void Add(Dictionary<double, double> byAge, string field, string what, double age, double value)
    {
        if (!byAge.TryAdd(age, value) && byAge[age] != value)
        {
            throw Failure.Invalid(
                Reasons.ContradictoryInput,
                field,
                $"{what} at age {age} is given as both {byAge[age]} and {value}."
            );
        }
    }
}
