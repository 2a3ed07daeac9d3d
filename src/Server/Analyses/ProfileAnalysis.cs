namespace LifeGrpc.Server;

internal sealed class ProfileAnalysis(Wire.ProfileOptions options)
    : SurvivalFunctionsAnalysis<Wire.Profile>(options, options.Interpolation, options.Hazard)
{
    /// <summary>Chance or rounding could move a critical age by more than a year, or have hidden it.</summary>
    private const string Noisy = "NOISY";

    private readonly CriticalAgeMethod _method =
        ReadMapping.Known(options.CriticalAgeMethod, "critical_age_method") == Wire.CriticalAgeMethod.SingleYear
            ? CriticalAgeMethod.SingleYear
            : CriticalAgeMethod.FiveYear;

    protected override IEnumerable<Wire.Profile> Map(NamedTable named, SurvivalFunctions functions)
    {
        LifeTable table = named.Table;
        SurvivalPoint start = functions.At(1)!.Value;
        var profile = new Wire.Profile { Table = named.Id.ToWire() };
        bool hasExpectancy = !table.IsRestrictedAt(table.Ages[0]);
        if (hasExpectancy)
        {
            profile.Expectancy = start.Expectancy;
            profile.JensenLower = start.JensenLower;
            profile.IdentityResidual = start.Identity - start.Expectancy;
        }
        if (start.HasFlatStretch)
        {
            profile.Notes.Add($"identity_residual:{FlatSurvival}");
        }

        if (functions.At(0.5) is { } median)
        {
            profile.MedianAge = median.Age;
            if (!table.IsRestrictedAt(median.Age))
            {
                profile.ExpectancyAtMedian = median.Expectancy;
            }
        }
        else
        {
            profile.Notes.Add($"median_age:{BelowLastSurvival}");
        }

        void Place(CriticalAge critical, string field, Action<double> set)
        {
            if (critical.Age is { } age)
            {
                set(age);
            }
            else
            {
                profile.Notes.Add($"{field}:{StableName.Of(critical.Reason!.Value)}");
            }

            if (critical.IsNoisy)
            {
                profile.Notes.Add($"{field}:{Noisy}");
            }
        }

        CriticalAges ages = CriticalAges.Of(table, _method);
        if (hasExpectancy)
        {
            Place(ages.MaxExpectancy, "age_max_expectancy", age => profile.AgeMaxExpectancy = age);
            ages.GreatestExpectancy.IfPresent(profile, static (to, value) => to.MaxExpectancy = value);
        }
        Place(ages.MinHazard, "age_min_hazard", age => profile.AgeMinHazard = age);
        Place(ages.FlattestSurvival, "age_flattest_survival", age => profile.AgeFlattestSurvival = age);
        if (ages.InOrder is { } inOrder)
        {
            profile.AgesInOrder = inOrder;
        }

        if (LifespanVariation.Of(table, options.HasVariationAge ? options.VariationAge : null) is { } variation)
        {
            profile.StandardDeviation = variation.StandardDeviation;
            profile.EDagger = variation.EDagger;
            profile.Entropy = variation.Entropy;
            profile.Gini = variation.Gini;
        }
        else if (hasExpectancy)
        {
            profile.Notes.Add($"standard_deviation:{StableName.Of(NotPlaced.AgesMissing)}");
        }

        profile.Notes.AddRange(named.NotesAt(Math.Max(profile.MedianAge, options.VariationAge)));
        return [profile];
    }
}
