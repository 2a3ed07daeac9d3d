using MathNet.Numerics.Distributions;

namespace LifeGrpc.Engine;

/// <summary>A normal distribution of spline weights.</summary>
/// <param name="LogWeight">The log of its share in a mixture, plus half the log determinant of its precision.</param>
/// <param name="Mean">The usual weights.</param>
/// <param name="Precision">The inverse of their covariance, row by row.</param>
internal sealed record Gaussian(double LogWeight, double[] Mean, double[] Precision)
{
    /// <summary>How much it counts toward the estimate, beside what it counts toward the interval.</summary>
    public double Trust { get; init; } = 1;

    /// <summary>The distribution of the last so many weights, whatever the others are.</summary>
    public Gaussian OfLast(int count)
    {
        double[] covariance = Cholesky.EndOfInverse(Precision, Mean.Length, count);
        double[] precision = Cholesky.EndOfInverse(covariance, count, count);
        double logShare = LogWeight - HalfLogDeterminant(Precision, Mean.Length);
        return new(logShare + HalfLogDeterminant(precision, count), Mean[^count..], precision);
    }

    private static double HalfLogDeterminant(double[] matrix, int size)
    {
        double[] factor = [.. matrix];
        Cholesky.Factor(factor, size);
        return Enumerable.Range(0, size).Sum(i => Math.Log(factor[i * size + i]));
    }
}

/// <summary>One kind of human mortality, at any date and by date.</summary>
/// <param name="Share">Its share of the reference tables.</param>
/// <param name="Year">Their mean year.</param>
/// <param name="YearVariance">The variance of their years.</param>
/// <param name="Undated">Their curves.</param>
/// <param name="Dated">Their curves in the mean year.</param>
/// <param name="Trend">How those change in a year.</param>
internal sealed record Regime(
    double Share,
    double Year,
    double YearVariance,
    Gaussian Undated,
    Gaussian Dated,
    double[] Trend
)
{
    /// <summary>Its curves in a year.</summary>
    public Gaussian In(double year)
    {
        double[] mean = new double[Trend.Length];
        for (int i = 0; i < mean.Length; i++)
        {
            mean[i] = Dated.Mean[i] + Trend[i] * (year - Year);
        }

        return Dated with
        {
            Mean = mean,
        };
    }
}

/// <summary>The curves that human mortality takes: for each sex, a mixture of regimes.</summary>
/// <param name="Hmd">Those of HMD's populations, by sex.</param>
/// <param name="Elsewhere">Those of the world's other countries, from the UN's estimates.</param>
internal sealed record MortalityPrior(IReadOnlyList<Regime[]> Hmd, IReadOnlyList<Regime[]> Elsewhere)
{
    // The reference starts and ends about here, and its trends are not carried on.
    private const double FirstYear = 1750;
    private const double LastYear = 2023;

    // A regime less likely than this in a year is not worth the time of a fit.
    private const double LeastShare = 0.003;

    // The chance that a population is unlike the reference's of its own year.
    private const double OutOfItsTime = 0.05;

    // The other countries need this share for their intervals to hold. Their rates are partly modelled, and at the full
    // share they would cost the estimate some 5% of its accuracy in HMD's countries.
    private const double ShareElsewhere = 0.25;
    private const double TrustElsewhere = 0.1;

    // Counts at younger ages tell next to nothing more of the old, and would take most of a fit's time.
    private const int MiddleAge = 50;

    /// <summary>The sexes, in the order in which they are kept.</summary>
    public static readonly Sex[] Sexes = [Sex.Female, Sex.Male, Sex.Both];

    public static MortalityPrior Human { get; } = PriorFile.ReadShipped();

    /// <summary>The youngest age that the curves have.</summary>
    public int FirstAge { get; private init; }

    /// <summary>The same curves from middle age on.</summary>
    public MortalityPrior OfOlderAges =>
        field ??= new(FromMiddleAge(Hmd), FromMiddleAge(Elsewhere)) { FirstAge = MiddleAge };

    /// <summary>The curves of populations that count their dead, as HMD's do.</summary>
    public List<Gaussian> For(Sex sex, double? year) => Mixture(Hmd[IndexOf(sex)], year);

    /// <summary>The curves of any country.</summary>
    public List<Gaussian> Worldwide(Sex sex, double? year)
    {
        static Regime OfHmd(Regime regime) => regime with { Share = regime.Share * (1 - ShareElsewhere) };
        static Regime OfOthers(Regime regime) =>
            regime with
            {
                Share = regime.Share * ShareElsewhere,
                Undated = regime.Undated with { Trust = TrustElsewhere },
                Dated = regime.Dated with { Trust = TrustElsewhere },
            };

        return Mixture([.. Hmd[IndexOf(sex)].Select(OfHmd), .. Elsewhere[IndexOf(sex)].Select(OfOthers)], year);
    }

    public static int IndexOf(Sex sex) => Array.IndexOf(Sexes, sex == Sex.Unspecified ? Sex.Both : sex);

    private static RegimeSets FromMiddleAge(IReadOnlyList<Regime[]> bySex)
    {
        int count = AgeSplines.SizeFrom(MiddleAge);
        Regime Cut(Regime regime) =>
            regime with
            {
                Undated = regime.Undated.OfLast(count),
                Dated = regime.Dated.OfLast(count),
                Trend = regime.Trend[^count..],
            };

        return new(bySex.Count, sex => Array.ConvertAll(bySex[sex], Cut));
    }

    private static List<Gaussian> Mixture(Regime[] regimes, double? year)
    {
        double undatedShare = year is null ? 1 : OutOfItsTime;
        List<Gaussian> mixture = [.. regimes.Select(regime => Weighed(regime.Undated, regime.Share * undatedShare))];
        if (year is null)
        {
            return mixture;
        }

        double date = Math.Clamp(year.Value, FirstYear, LastYear);
        double[] fits = Array.ConvertAll(regimes, regime =>
            regime.Share * Normal.PDF(regime.Year, Math.Sqrt(regime.YearVariance), date)
        );
        double total = fits.Sum();
        for (int i = 0; i < regimes.Length; i++)
        {
            if (fits[i] > LeastShare * total)
            {
                mixture.Insert(0, Weighed(regimes[i].In(date), fits[i] / total * (1 - undatedShare)));
            }
        }

        return mixture;
    }

    private static Gaussian Weighed(Gaussian normal, double share) =>
        normal with
        {
            LogWeight = normal.LogWeight + Math.Log(share),
        };
}
