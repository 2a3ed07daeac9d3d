using System.Runtime.InteropServices;
using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>The shipped form of the prior: a credit, then each set of regimes. Of a precision, the lower triangle.</summary>
internal static class PriorFile
{
    private const int NormalValues = 1 + Size + Size * (Size + 1) / 2;
    private const int RegimeValues = 3 + 2 * NormalValues + Size;

    public static MortalityPrior ReadShipped()
    {
        int sexes = MortalityPrior.Sexes.Length;
        return new(new RegimeSets(sexes, ReadSet), new RegimeSets(sexes, sex => ReadSet(sexes + sex)));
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

    private static Regime[] ReadSet(int index)
    {
        using var reader = new BinaryReader(typeof(PriorFile).Assembly.GetManifestResourceStream("prior.bin")!);
        _ = reader.ReadString();
        for (int passed = 0; passed < index; passed++)
        {
            reader.BaseStream.Seek(reader.ReadInt32() * RegimeValues * sizeof(double), SeekOrigin.Current);
        }

        return [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadRegime(reader))];
    }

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
            Span<double> lower = normal.Precision.AsSpan(row * Size, row + 1);
            Read(reader, lower);
            for (int column = 0; column < row; column++)
            {
                normal.Precision[column * Size + row] = lower[column];
            }
        }

        return normal;
    }

    private static double[] ReadWeights(BinaryReader reader)
    {
        double[] weights = new double[Size];
        Read(reader, weights);
        return weights;
    }

    private static void Read(BinaryReader reader, Span<double> values) =>
        reader.ReadExactly(MemoryMarshal.AsBytes(values));
}
