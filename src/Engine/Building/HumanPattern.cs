using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace LifeGrpc.Engine;

/// <summary>
/// What human mortality looks like by age, for telling what an unnamed series is. The thresholds are judgements. Ages
/// rise, and a gap in the values is NaN.
/// </summary>
internal static class HumanPattern
{
    // Log mortality is nearly straight after the accidents of youth, and before the few lives of the oldest ages.
    private const double FirstAdultAge = 30;
    private const double LastAdultAge = 92;

    // Fewer points or years than these lie on a line by chance.
    private const int LeastAdultPoints = 4;
    private const double LeastAdultSpan = 15;

    // These separate mortality from series that drift, leap or wander. The slopes are of the logarithm, by year of age.
    private const double LeastSlope = 0.03;
    private const double MostSlope = 0.17;
    private const double LeastCorrelation = 0.9;

    // A Gompertz curve for a middling population, doubling every eight years. It need only tell powers of ten apart.
    private const double UsualRateAt70 = 0.028;
    private const double UsualSlope = 0.088;

    // Rate times width overstates a probability at old ages, and would pass 1.
    private const double MostUsualLevel = 0.9;

    // Scales are up to a hundredfold apart, so a factor just over 10 leaves no gap between two of them.
    private const double MostFactorFromUsual = 12;

    // This separates five-year groups, and wider ones, from single years.
    private const double LeastGroupWidth = 4;

    // A Gompertz curve with rates below it and five-year probabilities above, until the probabilities level off.
    private const double DivideAt60 = 0.05;
    private const double DivideSlope = 0.075;
    private const double LastDividedAge = 90;

    private static readonly double[] Scales = [1, 100, 1000, 100_000];

    /// <summary>Whether the values rise through adult ages by a steady share each year, as human mortality does.</summary>
    public static bool RisesLikeMortality(double[] ages, double[] values)
    {
        (double Age, double Log)[] adult = Adult(ages, values);
        if (adult.Length < LeastAdultPoints || adult[^1].Age - adult[0].Age < LeastAdultSpan)
        {
            return false;
        }

        double[] x = [.. adult.Select(point => point.Age)];
        double[] y = [.. adult.Select(point => point.Log)];
        (_, double slope) = Fit.Line(x, y);
        return slope is > LeastSlope and < MostSlope && Correlation.Pearson(x, y) > LeastCorrelation;
    }

    /// <summary>The scale that brings rising rates or probabilities nearest to a human level, if any brings them near.</summary>
    public static double? Scale(double[] ages, double[] values, bool areProbabilities)
    {
        if (!RisesLikeMortality(ages, values))
        {
            return null;
        }

        double width = areProbabilities ? ages[^1] - ages[^2] : 1;
        double excess = LogExcess(Adult(ages, values), width);
        double Distance(double scale) => Math.Abs(excess - Math.Log(scale));

        // A probability cannot exceed its scale. The last scale stays, so that there is always one to judge.
        double largest = values.Where(double.IsFinite).Max();
        bool IsPossible(double scale) => !areProbabilities || largest <= scale || scale == Scales[^1];

        double best = Scales.Where(IsPossible).MinBy(Distance);
        return Distance(best) < Math.Log(MostFactorFromUsual) ? best : null;
    }

    /// <summary>Life expectancy loses about a year with each year of age, for a third of a table or more. Survivors do not.</summary>
    public static bool LooksLikeExpectancy(double[] ages, double[] values)
    {
        int inStep = ages.Zip(values).Count(point => Math.Abs(point.First - ages[0] + point.Second - values[0]) < 1);
        return inStep > ages.Length / 3;
    }

    /// <summary>
    /// By single years rates and probabilities are alike, and probabilities the usual. Over five years a probability is
    /// several times the rate.
    /// </summary>
    public static bool LooksLikeRates(double[] ages, double[] values)
    {
        double scale = Scale(ages, values, areProbabilities: false) ?? 1;
        if (ages[^1] - ages[^2] < LeastGroupWidth)
        {
            return values.Any(value => value > scale);
        }

        int last = Array.FindLastIndex(values, double.IsFinite);
        int old = Array.FindLastIndex(ages, last, age => age <= LastDividedAge);
        return old >= 0 && values[old] / scale < DivideAt60 * Math.Exp(DivideSlope * (ages[old] - 60));
    }

    /// <summary>How far the oldest quarter of adults lie above the usual. They differ least between populations.</summary>
    private static double LogExcess((double Age, double Log)[] adult, double width)
    {
        double Usual(double age) => Math.Min(MostUsualLevel, width * UsualRateAt70 * Math.Exp(UsualSlope * (age - 70)));

        int oldest = Math.Max(1, adult.Length / 4);
        return adult.TakeLast(oldest).Average(point => point.Log - Math.Log(Usual(point.Age)));
    }

    private static (double Age, double Log)[] Adult(double[] ages, double[] values) =>
        [
            .. ages.Zip(values)
                .Where(point => point.First is >= FirstAdultAge and <= LastAdultAge && point.Second > 0)
                .Select(point => (point.First, Math.Log(point.Second))),
        ];
}
