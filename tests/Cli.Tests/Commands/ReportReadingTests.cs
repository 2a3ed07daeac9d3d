using System.IO.Compression;
using System.Text.Json.Nodes;
using LifeGrpc.Client.Sdk;

namespace LifeGrpc.Cli.Tests;

/// <summary>All of a report's gaps cost one reading. Under a constant death rate m, e is 1/m at every age.</summary>
public class ReportReadingTests
{
    private static readonly string[] Populations = ["North", "South", "East", "West"];
    private static readonly (string Sex, int Year, string Rate)[] Tables =
    [
        ("male", 2000, "0.5"),
        ("male", 2010, "0.25"),
        ("female", 2000, "0.2"),
        ("female", 2010, "0.1"),
    ];

    [Fact]
    public async Task An_archive_of_several_populations_is_read_five_times()
    {
        (int readings, JsonArray figures) = await ReportAsync(Archive(), "all.zip", new());

        Assert.Equal(5, readings);

        // Females less males in 2010, then each sex's 2010 less its 2000.
        double[] each = [10 - 4, 4 - 2, 10 - 5];
        double[] expected = [.. Populations.SelectMany(_ => each).Order()];
        double[] gaps = [.. figures.Select(figure => Math.Round(figure["gap"].GetValue<double>(), 9)).Order()];
        Assert.Equal(expected, gaps);
    }

    [Fact]
    public async Task Gaps_by_cause_share_one_reading()
    {
        byte[] districts = await File.ReadAllBytesAsync(Path.Combine(Files.Repository, "examples/data/districts.csv"));
        (int readings, JsonArray figures) = await ReportAsync(
            districts,
            "districts.csv",
            new() { Causes = "cause", Selection = new() }
        );

        Assert.InRange(readings, 5, 6);

        // In each of six areas: the sexes against each other, and each sex over time. Then each sex's extremes.
        Assert.Equal(6 * 3 + 2, figures.Count);
        string[] causes = ["cancer", "heart", "other"];
        foreach (JsonNode figure in figures)
        {
            IEnumerable<string> shown = figure["cause"].AsArray().Select(cause => cause.GetValue<string>());
            Assert.Equal(causes, shown.Distinct().Order().ToArray());
        }
    }

    private static async Task<(int Readings, JsonArray Figures)> ReportAsync(
        byte[] input,
        string name,
        LifeGrpc.Contracts.ReadOptions read
    )
    {
        int readings = 0;
        Source Open()
        {
            readings++;
            return Source.FromStream(new MemoryStream(input), name);
        }

        await using var server = await TestServer.StartAsync();
        using var reporter = new Reporter(new(Stream.Null, Stream.Null, Stream.Null), true, false, null);
        var report = new ReportData(new(server.Client, Open, read, reporter, CancellationToken.None));
        await report.GatherAsync([], new());
        return (readings, report.Gaps.Figures);
    }

    private static byte[] Archive()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (string population in Populations)
            {
                using var file = new StreamWriter(zip.CreateEntry($"{population}.csv").Open());
                file.Write(TextOf(population));
            }
        }

        return bytes.ToArray();
    }

    private static string TextOf(string population)
    {
        IEnumerable<string> rows =
            from table in Tables
            from age in Enumerable.Range(0, 11)
            select $"{population},{table.Sex},{table.Year},{age}{(age == 10 ? "+" : "")},{table.Rate}\n";
        return "country,sex,year,age,mx\n" + string.Concat(rows);
    }
}
