using System.IO.Compression;
using System.Text;

namespace LifeGrpc.Testing;

/// <summary>Made-up files in HMD's layout, for tests that must run without the real data.</summary>
public static class HmdText
{
    public const string Title =
        "Atlantis, Total Population, Life tables (period 1x1), Females\tLast modified: 23 Aug 2024;  Methods Protocol: v6 (2017)\n\n";
    public const string Header =
        "  Year          Age         mx       qx    ax      lx      dx      Lx       Tx     ex\n";

    public static string File(int years = 3, int firstYear = 1900) =>
        Title + Header + string.Concat(Enumerable.Range(firstYear, years).Select(year => Rows(year)));

    /// <summary>l(x) and e(x) as they are printed.</summary>
    public static (double Survivors, double Expectancy) Printed(int year, int age) =>
        Columns(year) is var (l, t) ? (Math.Round(l[age]), Math.Round(t[age] / l[age], 2)) : default;

    public static string Rows(int year, string prefix = "")
    {
        var (l, t) = Columns(year);
        return string.Concat(
            Enumerable
                .Range(0, 111)
                .Select(x =>
                {
                    double d = l[x] - l[x + 1],
                        lived = t[x] - t[x + 1];
                    return prefix
                        + string.Format(
                            null,
                            "{0,6}{1,12}{2}{3,12:F5}{4,9:F5}  0.50{5,8:F0}{6,8:F0}{7,8:F0}{8,9:F0}{9,7:F2}\n",
                            year,
                            x,
                            x == 110 ? "+" : " ",
                            d / lived,
                            d / l[x],
                            l[x],
                            d,
                            lived,
                            t[x],
                            t[x] / l[x]
                        );
                })
        );
    }

    public static byte[] Zip(params (string Name, string Text)[] entries) =>
        Zip([.. entries.Select(entry => (entry.Name, Encoding.UTF8.GetBytes(entry.Text)))]);

    public static byte[] Zip((string Name, byte[] Bytes)[] entries, CompressionLevel level = CompressionLevel.Fastest)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name, level).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }

    private static (double[] Survivors, double[] YearsAbove) Columns(int year)
    {
        var curve = new Siler(A: 0.1 + year % 50 * 0.001);
        double[] l = [.. Enumerable.Range(0, 111).Select(x => 1e5 * curve.Survival(x)), 0],
            t = new double[112];
        for (int x = 110; x >= 0; x--)
        {
            t[x] = t[x + 1] + (l[x] + l[x + 1]) / 2;
        }

        return (l, t);
    }
}
