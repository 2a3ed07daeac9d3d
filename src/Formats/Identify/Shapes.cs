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

    /// <summary>Whether the values fall from a round number, and far.</summary>
    public static bool LookLikeSurvivors(double[] values)
    {
        double[] lived = Lived(values);
        return values.Count(double.IsFinite) >= LeastAges
            && Falls(values)
            && IsRadix(lived[0])
            && lived[^1] < MostShareSurviving * lived[0];
    }

    public static bool RisesLikeMortality(double[] ages, double[] values) =>
        HumanPattern.RisesLikeMortality(ages, values);

    /// <summary>The possible readings that the numbers alone suggest, the best first.</summary>
    public static Sense[] SensesOf(Candidate candidate, Judge judge)
    {
        (double[] ages, double[] values) = (candidate.Ages, candidate.Values);
        double[] present = [.. candidate.Present];
        if (present.Length < LeastAges || present.Min() < 0)
        {
            return [];
        }

        if (LookLikeSurvivors(values))
        {
            return judge.Of(candidate, Measure.Survivors, 1) is { IsImpossible: false } survivors ? [survivors] : [];
        }

        if (present.Max() <= 1 && RisesLikeMortality(ages, [.. values.Select(value => 1 - value)]))
        {
            return Judge.Ranked([judge.Of(candidate, Measure.SurvivalProbability, 1)]);
        }

        bool rises = RisesLikeMortality(ages, values) && !CouldBeCounts(values);
        return rises ? judge.HumanRates(values, candidate.Rounding) : [];
    }

    /// <summary>Counts of deaths rise like rates until old age, so whole numbers must end in a certain death to be rates.</summary>
    public static bool CouldBeCounts(double[] values)
    {
        double[] present = [.. values.Where(double.IsFinite)];
        return present.All(double.IsInteger) && !IsRadix(present.LastOrDefault());
    }
}
