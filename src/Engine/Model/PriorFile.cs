using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>The shipped form of the prior: a credit, then each set of regimes. Of a precision, the lower triangle.</summary>
internal static class PriorFile
{
    public static MortalityPrior ReadShipped()
    {
        using var reader = new BinaryReader(typeof(PriorFile).Assembly.GetManifestResourceStream("prior.bin")!);
        _ = reader.ReadString();
        Regime[][] hmd = ReadBySex(reader);
        return new(hmd, ReadBySex(reader));
    }

    public static byte[] ToBytes(MortalityPrior prior, string credit)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(credit);
        foreach (Regime[] regimes in prior.Hmd.Concat(prior.Elsewhere))
        {
            writer.Write(regimes.Length);
            Array.ForEach([.. regimes.SelectMany(Flat)], writer.Write);
        }

        return bytes.ToArray();
    }

    private static double[] Flat(Regime regime) =>
        [
            regime.Share,
            regime.Year,
            regime.YearVariance,
            .. Flat(regime.Undated),
            .. Flat(regime.Dated),
            .. regime.Trend,
        ];

    private static double[] Flat(Gaussian normal) =>
        [normal.LogWeight, .. normal.Mean, .. normal.Precision.Where((_, at) => at % Size <= at / Size)];

    private static Regime[][] ReadBySex(BinaryReader reader) =>
        Array.ConvertAll(MortalityPrior.Sexes, _ =>
            Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadRegime(reader)).ToArray()
        );

    private static Regime ReadRegime(BinaryReader reader) =>
        new(
            reader.ReadDouble(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            ReadNormal(reader),
            ReadNormal(reader),
            ReadWeights(reader)
        );

    private static Gaussian ReadNormal(BinaryReader reader)
    {
        var normal = new Gaussian(reader.ReadDouble(), ReadWeights(reader), new double[Size * Size]);
        for (int row = 0; row < Size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double value = reader.ReadDouble();
                normal.Precision[row * Size + column] = value;
                normal.Precision[column * Size + row] = value;
            }
        }

        return normal;
    }

    private static double[] ReadWeights(BinaryReader reader) =>
        [.. Enumerable.Range(0, Size).Select(_ => reader.ReadDouble())];
}
