namespace LifeGrpc.Server;

internal static class BoundsAnalysis
{
    public static Wire.Estimate Run(Wire.BoundsRequest request, ServerLimits limits)
    {
        Failure.RequireWithin(
            Math.Max(request.Survival.Count, request.Expectancy.Count),
            limits.MaxAges,
            nameof(limits.MaxAges),
            "The number of ages"
        );
        (Wire.AgeValue? At, double Share)[] quantiles = [(request.Median, 0.5), (request.UpperQuartile, 0.25)];
        Dictionary<double, double> survival = ByAge(
            "Survival",
            [
                .. request.Survival,
                .. quantiles
                    .Where(given => given.At is not null)
                    .Select(given => new Wire.AgeValue { Age = given.At!.Age, Value = given.Share }),
            ]
        );
        Dictionary<double, double> expectancy = ByAge(
            "Life expectancy",
            [.. request.Expectancy, .. quantiles.Select(given => given.At).OfType<Wire.AgeValue>()]
        );
        var rules = new RuleSet(request.Rules, limits);
        Estimate Bound(IReadOnlyList<QuadratureRule?> by) =>
            LifeExpectancy.Bounds(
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

    private static Dictionary<double, double> ByAge(string what, Wire.AgeValue[] values)
    {
        Dictionary<double, double> byAge = [];
        foreach (
            Wire.AgeValue given in values.Where(given =>
                !byAge.TryAdd(given.Age, given.Value) && byAge[given.Age] != given.Value
            )
        )
        {
            throw Failure.Invalid(
                "CONTRADICTORY_INPUT",
                $"{what} at age {given.Age} is given as both {byAge[given.Age]} and {given.Value}."
            );
        }

        return byAge;
    }
}
