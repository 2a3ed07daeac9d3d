namespace LifeGrpc.Engine;

/// <summary>A normal distribution of spline weights.</summary>
/// <param name="LogWeight">The log of its share in a mixture, plus half the log determinant of its precision.</param>
/// <param name="Mean">The usual weights.</param>
/// <param name="Precision">The inverse of their covariance, row by row.</param>
internal sealed record Gaussian(double LogWeight, double[] Mean, double[] Precision);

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
);

/// <summary>The curves that human mortality takes: for each sex, a mixture of regimes.</summary>
internal sealed class MortalityPrior(IReadOnlyList<Regime[]> bySex)
{
    // The reference starts about here.
    private const double FirstYear = 1750;

    // A regime less likely than this in a year is not worth the time of a fit.
    private const double LeastShare = 0.003;

    /// <summary>The sexes, in the order in which they are kept.</summary>
    public static readonly Sex[] Sexes = [Sex.Female, Sex.Male, Sex.Both];

    // The reference ends here, and its trends are not carried on.
    private const double LastYear = 2023;

    // The chance that a population is unlike the reference's of its own year.
    private const double OutOfItsTime = 0.05;

    private static readonly Lazy<MortalityPrior> Shipped = new(Load);

    public static MortalityPrior Human => Shipped.Value;

    public List<Gaussian> For(Sex sex, double? year)
    {
        Regime[] regimes = bySex[Array.IndexOf(Sexes, sex == Sex.Unspecified ? Sex.Both : sex)];
        double undatedShare = year is null ? 1 : OutOfItsTime;
        List<Gaussian> mixture = [.. regimes.Select(regime => Weighed(regime.Undated, regime.Share * undatedShare))];
        if (year is null)
        {
            return mixture;
        }

        double date = Math.Clamp(year.Value, FirstYear, LastYear);
        double[] fits =
        [
            .. regimes.Select(regime =>
                regime.Share
                * MathNet.Numerics.Distributions.Normal.PDF(regime.Year, Math.Sqrt(regime.YearVariance), date)
            ),
        ];
        foreach (
            (Regime regime, double share) in regimes
                .Zip(fits, (regime, fit) => (regime, fit / fits.Sum()))
                .Where(pair => pair.Item2 > LeastShare)
        )
        {
            double[] mean =
            [
                .. regime.Dated.Mean.Zip(regime.Trend, (usual, trend) => usual + trend * (date - regime.Year)),
            ];
            mixture.Insert(0, Weighed(regime.Dated with { Mean = mean }, share * (1 - undatedShare)));
        }

        return mixture;
    }

    public byte[] ToBytes(string credit)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(credit);
        writer.Write(bySex[0].Length);
        static double[] Flat(Gaussian normal) => [normal.LogWeight, .. normal.Mean, .. normal.Precision];
        foreach (Regime regime in bySex.SelectMany(regimes => regimes))
        {
            Array.ForEach(
                [
                    regime.Share,
                    regime.Year,
                    regime.YearVariance,
                    .. Flat(regime.Undated),
                    .. Flat(regime.Dated),
                    .. regime.Trend,
                ],
                writer.Write
            );
        }

        return bytes.ToArray();
    }

    private static Gaussian Weighed(Gaussian normal, double share) =>
        normal with
        {
            LogWeight = normal.LogWeight + Math.Log(share),
        };

    private static MortalityPrior Load()
    {
        using var reader = new BinaryReader(typeof(MortalityPrior).Assembly.GetManifestResourceStream("prior.bin")!);
        _ = reader.ReadString();
        int regimes = reader.ReadInt32();
        int size = AgeSplines.Size;
        double[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => reader.ReadDouble())];
        Gaussian ReadNormal() => new(reader.ReadDouble(), Values(size), Values(size * size));
        Regime ReadRegime(int _) =>
            new(
                reader.ReadDouble(),
                reader.ReadDouble(),
                reader.ReadDouble(),
                ReadNormal(),
                ReadNormal(),
                Values(size)
            );
        return new([.. Sexes.Select(_ => Enumerable.Range(0, regimes).Select(ReadRegime).ToArray())]);
    }
}
