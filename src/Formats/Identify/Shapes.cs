namespace LifeGrpc.Formats;

/// <summary>What a series' own numbers look like.</summary>
internal static class Shapes
{
    // Judgements: fewer values have any shape by chance, and survival over a step stays nearer to 1 than survivors do.
    private const int LeastAges = 6;
    private const double MostShareSurviving = 0.7;
    private const double RoundedWhole = 0.003; // Shares to three decimals add up to 1 within this.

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
            return [judge.Of(candidate, Measure.Survivors, 1)];
        }

        if (AreSharesOfWhole(present))
        {
            return [];
        }

        if (present.Max() <= 1 && RisesLikeMortality(ages, [.. values.Select(value => 1 - value)]))
        {
            return Judge.Ranked([judge.Of(candidate, Measure.SurvivalProbability, 1)]);
        }

        bool rises = RisesLikeMortality(ages, values) && !CouldBeCounts(values);
        return rises ? judge.HumanRates(values, candidate.Rounding) : [];
    }

    /// <summary>A whole grid that falls from a radix is survivors, however long they live.</summary>
    public static bool IsLikely(Candidate candidate, Sense sense) =>
        sense.IsBelievable || (sense.Role == Measure.Survivors && candidate.IsOneOfGrid);

    public static Sense[] LikelySensesOf(Candidate candidate, Judge judge) =>
        SensesOf(candidate, judge) is [var best, ..] senses && IsLikely(candidate, best) ? senses : [];

    /// <summary>Survivors of a table that starts after birth, which have fallen somewhat from their radix.</summary>
    public static Sense[] AsLateSurvivors(Candidate candidate, Judge judge)
    {
        if (candidate.Ages is not [> 0, ..] || candidate.Present.Count() < LeastAges || !Falls(candidate.Values))
        {
            return [];
        }

        double first = Lived(candidate.Values)[0];
        bool isNearRadix = first / Math.Pow(10, Math.Ceiling(Math.Log10(first))) > MostShareSurviving;
        return isNearRadix ? Judge.Ranked([judge.Of(candidate, Measure.Survivors, 1)]) : [];
    }

    /// <summary>The ages of those who died rise as mortality does, but add up to everyone.</summary>
    public static bool AreSharesOfWhole(double[] present) =>
        Math.Abs(present.Sum() - 1) < RoundedWhole || Math.Abs(present.Sum() / 100 - 1) < RoundedWhole;

    /// <summary>Counts of deaths rise like rates until old age, so whole numbers must end in a certain death to be rates.</summary>
    public static bool CouldBeCounts(double[] values)
    {
        double[] present = [.. values.Where(double.IsFinite)];
        return present.All(double.IsInteger) && !IsRadix(present.LastOrDefault());
    }
}
