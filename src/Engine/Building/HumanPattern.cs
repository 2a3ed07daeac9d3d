using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace LifeGrpc.Engine;

/// <summary>What human mortality looks like by age, for telling what a column of numbers is.</summary>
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

    // The model's populations are whole nations. A district or an insurer's clients stray this much more in a band.
    private const double Spread = 0.12;

    // Actuaries' formulas and teachers' examples have no childhood and no accidents, so the young must count for little.
    private const double SpreadOfYoung = 0.6;
    private const double LastYoungAge = 40;

    // Bands that end before this age tell too little: the young differ a hundredfold between populations.
    private const double LeastJudgedAge = 45;

    // Wide bands even out a small population's noise. Past the last, tables rest on their publisher's own formula.
    private static readonly double[] BandEnds = [15, 40, 55, 65, 75, 85, 95];
    private static readonly Sex[] Sexes = [Sex.Female, Sex.Male];

    /// <summary>Whether the values rise through adult ages by a steady share each year, as human mortality does.</summary>
    /// <param name="ages">Rising.</param>
    /// <param name="values">A gap is NaN.</param>
    public static bool RisesLikeMortality(double[] ages, double[] values)
    {
        int[] adult =
        [
            .. Enumerable
                .Range(0, ages.Length)
                .Where(i => ages[i] is >= FirstAdultAge and <= LastAdultAge && values[i] > 0),
        ];
        if (adult.Length < LeastAdultPoints || ages[adult[^1]] - ages[adult[0]] < LeastAdultSpan)
        {
            return false;
        }

        double[] x = Array.ConvertAll(adult, i => ages[i]);
        double[] y = Array.ConvertAll(adult, i => Math.Log(values[i]));
        (_, double slope) = Fit.Line(x, y);
        return slope is > LeastSlope and < MostSlope && Correlation.Pearson(x, y) > LeastCorrelation;
    }

    /// <summary>
    /// How far some hazards lie from the model's nearest curve, on the scale of chi-squared. Null if they cover too few
    /// of the ages at which people die.
    /// </summary>
    public static double? Misfit(IntervalHazards hazards)
    {
        Measurement[] bands = [.. Bands(hazards)];
        if (bands is not [.., { To: var end }] || end < LeastJudgedAge)
        {
            return null;
        }

        return Sexes.Min(sex => Misfit(bands, sex));
    }

    private static double Misfit(Measurement[] bands, Sex sex)
    {
        var schedule = new Schedule(sex);
        return MortalityPrior
            .Human.For(sex, year: null)
            .Select(normal => new CurveFit(normal).RunFromMean(bands, schedule))
            .Min(fit => double.IsFinite(fit.LogEvidence) ? fit.Misfit : double.PositiveInfinity);
    }

    private static IEnumerable<Measurement> Bands(IntervalHazards hazards)
    {
        double[] ages = hazards.Ages;
        int first = 0;
        for (int end = 1; end < ages.Length && ages[end] <= AgeSplines.OpenAge; end++)
        {
            if (double.IsNaN(hazards.Values[end - 1]) || ages[first] >= BandEnds[^1])
            {
                first = end;
                continue;
            }

            bool isLast = end == ages.Length - 1 || double.IsNaN(hazards.Values[end]);
            if (!isLast && !BandEnds.Any(edge => ages[first] < edge && edge <= ages[end]))
            {
                continue;
            }

            if (Band(hazards, first, end) is { } band)
            {
                yield return band;
            }

            first = end;
        }
    }

    private static Measurement? Band(IntervalHazards hazards, int first, int end)
    {
        int from = (int)hazards.Ages[first];
        int to = (int)hazards.Ages[end];
        double hazard = hazards.Values[first..end].Sum();
        double doubt = hazards.Doubts[first..end].Sum();
        if (from < 0 || to <= BandEnds[0] || to <= from || !(hazard > 0))
        {
            return null;
        }

        // A measurement's rounding is the half-width of an even spread, whose variance is a third of its square.
        double spread = to <= LastYoungAge ? SpreadOfYoung : Spread;
        double halfWidth = Math.Sqrt(doubt * doubt + 3 * Math.Pow(spread * hazard, 2));
        return new(Quantity.Hazard, from, to, hazard) { Rounding = halfWidth };
    }
}
