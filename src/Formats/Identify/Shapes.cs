namespace LifeGrpc.Formats;

/// <summary>What a series' own numbers look like.</summary>
internal static class Shapes
{
    private const int LeastAges = 6;

    private static readonly double[] Scales = [1, 100, 1000, 100_000];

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

        if (
            Falls(values)
            && IsRadix(Lived(values)[0])
            && present[^1] < 0.7 * Lived(values)[0]
            && !LooksLikeExpectancy(ages, values)
        )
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

        // Counts of deaths rise like rates until old age, so whole numbers must end in a certain death to pass.
        Measure role = LooksLikeRates(ages, values) ? Measure.DeathRate : Measure.DeathProbability;
        double? scale = HumanScale(ages, values, role);
        bool couldBeCounts = present.All(double.IsInteger) && present[^1] != scale;
        return scale is { } per && !couldBeCounts ? (role, per) : null;
    }

    /// <summary>Whether the values rise through adult ages as human mortality does, by 3% to 17% a year.</summary>
    public static bool RisesLikeMortality(double[] ages, double[] values)
    {
        (double Age, double Log)[] adult = Adult(ages, values);
        if (adult.Length < 4 || adult[^1].Age - adult[0].Age < 15)
        {
            return false;
        }

        double[] x = [.. adult.Select(point => point.Age)];
        double[] y = [.. adult.Select(point => point.Log)];
        (_, double slope) = MathNet.Numerics.Fit.Line(x, y);
        return slope is > 0.03 and < 0.17 && MathNet.Numerics.Statistics.Correlation.Pearson(x, y) > 0.9;
    }

    /// <summary>The scale that brings rising rates or probabilities nearest to a human level, if any brings them near.</summary>
    public static double? HumanScale(double[] ages, double[] values, Measure role)
    {
        (double Age, double Log)[] adult = Adult(ages, values);
        if (adult.Length == 0 || !RisesLikeMortality(ages, values))
        {
            return null;
        }

        // The oldest adults differ least from one population to another.
        double width = role == Measure.DeathProbability ? ages[^1] - ages[^2] : 1;
        double excess = adult
            .TakeLast(Math.Max(1, adult.Length / 4))
            .Average(point => point.Log - Math.Log(Math.Min(0.9, width * 0.028 * Math.Exp(0.088 * (point.Age - 70)))));
        double largest = values.Where(double.IsFinite).Max();
        double best = Scales
            .Where(scale => role != Measure.DeathProbability || largest <= scale || scale == Scales[^1])
            .MinBy(scale => Math.Abs(excess - Math.Log(scale)));
        return Math.Abs(excess - Math.Log(best)) < Math.Log(12) ? best : null;
    }

    private static (double Age, double Log)[] Adult(double[] ages, double[] values) =>
        [
            .. ages.Zip(values)
                .Where(point => point.First is >= 30 and <= 92 && point.Second > 0)
                .Select(point => (point.First, Math.Log(point.Second))),
        ];

    /// <summary>Life expectancy can start at 100 too, but it falls fastest in youth, and survivors do not.</summary>
    private static bool LooksLikeExpectancy(double[] ages, double[] values) =>
        Lived(values)[0] is 10 or 100
        && ages.Zip(values).Count(point => Math.Abs(point.First - ages[0] + point.Second - values[0]) < 1)
            > ages.Length / 3;

    /// <summary>
    /// By single years rates and probabilities are alike, and probabilities the usual. Over five years a probability is
    /// several times the rate, and is near 1 at the oldest ages.
    /// </summary>
    private static bool LooksLikeRates(double[] ages, double[] values)
    {
        int last = Array.FindLastIndex(values, double.IsFinite);
        double scale = HumanScale(ages, values, Measure.DeathRate) ?? 1;
        if (IsRadix(values[last]) || ages[^1] - ages[^2] < 4)
        {
            return !IsRadix(values[last]) && values.Any(value => value > scale);
        }

        int old = Array.FindLastIndex(ages, last, age => age <= 90);
        return old >= 0 && values[old] / scale < 0.05 * Math.Exp(0.075 * (ages[old] - 60));
    }
}
