using static LifeGrpc.Cli.Columns;

namespace LifeGrpc.Cli;

internal sealed class ProfileCommand : SurvivalFunctionsCommand
{
    private readonly Option<string> _method = Arg.One(
        "--critical-ages",
        "five-year|single-year",
        "How to place the least hazard and flattest survival. Default: five-year."
    );
    private readonly Option<string> _variationAge = Arg.One(
        "--variation-age",
        "AGE",
        "Measure lifespan variation among those alive at this age. Default: the first."
    );

    public ProfileCommand(Terminal terminal)
        : base("profile", "Summarise each table: median, critical ages and lifespan variation.", terminal) =>
        AddReadingOptions([.. SurvivalOptions, _method, _variationAge]);

    public override (string Purpose, string Arguments)[] Examples =>
        [("One table's summary", "samples --sex female --years 2014")];

    protected override Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation)
    {
        var options = new ProfileOptions
        {
            Read = ReadOptions(call),
            Interpolation = InterpolationOf(call),
            Hazard = HazardOf(call),
            CriticalAgeMethod = call.Choice(
                _method,
                ("five-year", CriticalAgeMethod.FiveYear),
                ("single-year", CriticalAgeMethod.SingleYear)
            ),
        };
        call.Number(_variationAge, age => options.VariationAge = age);
        Column<Profile>[] columns = Around(
            row => row.Table,
            new("expectancy", 2, row => If(row.HasExpectancy, row.Expectancy)),
            new("median_age", 2, row => If(row.HasMedianAge, row.MedianAge)),
            new("expectancy_at_median", 2, row => If(row.HasExpectancyAtMedian, row.ExpectancyAtMedian)),
            new("jensen_lower", 2, row => If(row.HasJensenLower, row.JensenLower)),
            new("identity_residual", 3, row => If(row.HasIdentityResidual, row.IdentityResidual)),
            new("age_max_expectancy", 2, row => If(row.HasAgeMaxExpectancy, row.AgeMaxExpectancy)),
            new("max_expectancy", 2, row => If(row.HasMaxExpectancy, row.MaxExpectancy)),
            new("age_min_hazard", 2, row => If(row.HasAgeMinHazard, row.AgeMinHazard)),
            new("age_flattest_survival", 2, row => If(row.HasAgeFlattestSurvival, row.AgeFlattestSurvival)),
            new("ages_in_order", row => row.HasAgesInOrder ? Words.Truth(row.AgesInOrder) : ""),
            new("sd", 2, row => If(row.HasStandardDeviation, row.StandardDeviation)),
            new("e_dagger", 2, row => If(row.HasEDagger, row.EDagger)),
            new("entropy", 3, row => If(row.HasEntropy, row.Entropy)),
            new("gini", 3, row => If(row.HasGini, row.Gini)),
            Notes<Profile>(row => row.Notes)
        );
        return WriteAsync(call, client.ProfileAsync(SourceOf(call), options), columns, cancellation);
    }
}
