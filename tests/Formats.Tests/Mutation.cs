namespace LifeGrpc.Formats.Tests;

internal static class Mutation
{
    private static readonly string[] Insertions =
    [
        "\"",
        "\n",
        ",",
        ";",
        "-",
        ".",
        " ",
        "0",
        "1e308",
        "1e-320",
        "99999999999999999999",
        "lx",
        "Age",
        "\0",
        "NaN",
        "+",
        "Oct",
        "٣",
        "\n\nage,mx\n",
    ];

    /// <summary>Damages each file so many times. The deadline only turns a hang into a failure.</summary>
    public static Task SurvivesAsync(int seed, int times, params byte[][] originals) =>
        Task.Run(() =>
            {
                var random = new Random(seed);
                foreach (var original in originals.SelectMany(bytes => Enumerable.Repeat(bytes, times)))
                {
                    Survives(original, random);
                }
            })
            .WaitAsync(TimeSpan.FromMinutes(5));

    /// <summary>Damages a file, reads it, and analyses whatever tables come out.</summary>
    private static void Survives(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int changes = random.Next(1, 5); changes > 0 && bytes.Count > 0; changes--)
        {
            int at = random.Next(bytes.Count),
                length = Math.Min(bytes.Count - at, random.Next(1, 30));
            switch (random.Next(9))
            {
                case < 2:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case < 5:
                    bytes.InsertRange(
                        at,
                        System.Text.Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)])
                    );
                    break;
                case < 7:
                    bytes.RemoveRange(at, length);
                    break;
                case 7:
                    bytes.InsertRange(random.Next(bytes.Count), bytes[at..(at + length)]);
                    break;
                default:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
            }
        }

        var read = Read.Bytes([.. bytes]);
        Assert.All(read.Notices, notice => Assert.Matches("^[A-Z_]+$", notice.Reason));
        Assert.True(read.Tables.Length + read.Notices.Length > 0 || bytes is [0x50, 0x4B, ..]);
        foreach (var table in read.Tables.Select(named => named.Table))
        {
            var estimate = LifeExpectancy.Estimate(table, table.Ages[0], table.Ages[^1]);
            var start = new SurvivalFunctions(table).At(1).Value;
            double?[] numbers =
            [
                table.RestrictedTo ?? estimate.Actual.Value,
                estimate.SafeBounds.Value.Lower,
                start.Identity,
                start.JensenLower,
                table.Rows.SkipLast(table.RestrictedTo is null ? 0 : 1).Sum(row => row.PersonYears),
            ];
            Assert.All(numbers, number => Assert.True(double.IsFinite(number.Value)));
            Assert.True(
                double.IsFinite(
                    (CriticalAges.Of(table).MaxExpectancy.Age ?? 0) + (LifespanVariation.Of(table)?.Gini ?? 0)
                )
            );
        }
    }
}
