namespace LifeGrpc.Engine;

/// <summary>
/// Human survival curves boiled down to the means and covariances of a few strata of mortality.
/// A curve is piecewise linear, and is stored as its drop between each pair of knots and the years lived past the last.
/// </summary>
/// <param name="Strata">Groups of tables with like mortality.</param>
/// <param name="Survival">The least and greatest survival seen at each knot.</param>
internal sealed record ReferenceMoments(IReadOnlyList<MortalityLevel> Strata, Interval[] Survival)
{
    /// <summary>Whole ages, and one early knot that lets the first year have its true area.</summary>
    public static readonly double[] Knots = [0, 0.1, .. Enumerable.Range(1, 110).Select(age => (double)age)];

    public static int Size => Knots.Length;

    public static ReferenceMoments Human()
    {
        using var reader = new BinaryReader(typeof(ReferenceMoments).Assembly.GetManifestResourceStream("human.bin")!);
        _ = reader.ReadString();
        double[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => (double)reader.ReadSingle())];
        MortalityLevel[] strata =
        [
            .. Enumerable
                .Range(0, reader.ReadInt32())
                .Select(_ => new MortalityLevel(reader.ReadInt32(), Values(Size), Values(Size * (Size + 1) / 2))),
        ];
        return new(strata, [.. Knots.Select(_ => new Interval(reader.ReadDouble(), reader.ReadDouble()))]);
    }

    public byte[] ToBytes(string credit)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(credit);
        writer.Write(Strata.Count);
        foreach (MortalityLevel stratum in Strata)
        {
            writer.Write(stratum.Tables);
            Array.ForEach([.. stratum.Mean, .. stratum.Covariance], value => writer.Write((float)value));
        }

        Array.ForEach([.. Survival.SelectMany(range => new[] { range.Lower, range.Upper })], writer.Write);
        return bytes.ToArray();
    }
}

/// <param name="Tables">How many tables the stratum holds.</param>
/// <param name="Mean">The mean of each stored value.</param>
/// <param name="Covariance">The lower triangle of their covariances, row by row.</param>
internal sealed record MortalityLevel(int Tables, double[] Mean, double[] Covariance);
