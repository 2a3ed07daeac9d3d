namespace LifeGrpc.Formats;

/// <summary>What a series' own numbers look like.</summary>
internal static class Shapes
{
    // Judgements: fewer values have any shape by chance, and survival over a step stays nearer to 1 than survivors do.
    private const int LeastAges = 6;
    private const double MostShareSurviving = 0.7;

    public static bool IsRadix(double value) => value >= 1 && double.IsInteger(Math.Log10(value));

    /// <summary>The values from the first that is above zero; a cohort that enters late has zeros before.</summary>
    public static double[] Lived(double[] values) =>
        [.. values.SkipWhile(value => !(value > 0)).Where(double.IsFinite)];

    public static bool Falls(double[] values)
    {
        double[] lived = Lived(values);
        return lived.Length > 1
            && lived[^1] < lived[0]
            && lived[^1] >= 0
            && lived.Zip(lived.Skip(1)).All(pair => pair.Second <= pair.First);
    }

    /// <summary>The role that the numbers alone suggest, with the scale of a rate or probability.</summary>
    public static (Measure Role, double Scale)? Of(double[] ages, double[] values)
    {
        double[] present = [.. values.Where(double.IsFinite)];
        if (present.Length < LeastAges || present.Min() < 0)
        {
            return null;
        }

        if (LooksLikeSurvivors(ages, values))
        {
            return (Measure.Survivors, 1);
        }

        if (present.Max() <= 1 && RisesLikeMortality(ages, [.. values.Select(value => 1 - value)]))
        {
            return (Measure.SurvivalProbability, 1);
        }

        if (!RisesLikeMortality(ages, values))
        {
            return null;
        }

        bool endsInCertainDeath = IsRadix(present[^1]);
        bool areRates = !endsInCertainDeath && HumanPattern.LooksLikeRates(ages, values);
        Measure role = areRates ? Measure.DeathRate : Measure.DeathProbability;
        double? scale = HumanScale(ages, values, role);

        // Counts of deaths rise like rates until old age, so whole numbers must end in a certain death to pass.
        bool couldBeCounts = present.All(double.IsInteger) && present[^1] != scale;
        return scale is { } per && !couldBeCounts ? (role, per) : null;
    }

    public static bool RisesLikeMortality(double[] ages, double[] values) =>
        HumanPattern.RisesLikeMortality(ages, values);

    public static double? HumanScale(double[] ages, double[] values, Measure role) =>
        HumanPattern.Scale(ages, values, areProbabilities: role == Measure.DeathProbability);

    private static bool LooksLikeSurvivors(double[] ages, double[] values)
    {
        if (!Falls(values))
        {
            return false;
        }

        // Life expectancy can start at a round number too.
        double[] lived = Lived(values);
        bool isExpectancy = lived[0] is 10 or 100 && HumanPattern.LooksLikeExpectancy(ages, values);
        return IsRadix(lived[0]) && lived[^1] < MostShareSurviving * lived[0] && !isExpectancy;
    }
}
