using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace LifeGrpc.Cli.Tests;

public class OutputTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-2", "-2")]
    [InlineData("Côte d'Ivoire, \"Nord\"", "Côte d'Ivoire, \"Nord\"")]
    [InlineData("[red]a\u001b[2J", "[red]a\\u001b[2J")]
    public async Task A_name_stays_text_in_every_format(string name, string inCsv)
    {
        var cell = $"\"{name.Replace("\"", "\"\"")}\"";
        var input = $"population,age,lx,ex\n{cell},0,10,20\n{cell},20,5,4\n{cell}x,0,1,1\n";
        Task<Run> As(string format) => Run.WithInputAsync(input, "estimate", "-", "--to-age", "20", "--format", format);
        Assert.Equal(inCsv, Csv.Parse((await As("csv")).Output).Single()["population"]);
        Assert.Equal(name, (string)JsonNode.Parse((await As("jsonl")).Output)["population"]);
        var screen = await As("table");
        Assert.Contains(inCsv.TrimStart('\''), screen.Output);
        Assert.DoesNotContain('\u001b', screen.Output + screen.Error);
    }

    [Fact]
    public async Task An_absent_value_is_empty_or_null()
    {
        const string Flat = "age,lx,ex\n0,10,24\n20,10,4\n";
        Assert.Equal("", (await Run.WithInputAsync(Flat, "estimate", "-")).Rows[0]["xi"]);
        Assert.Contains("\"xi\":null", (await Run.WithInputAsync(Flat, "estimate", "-", "--format", "jsonl")).Output);
    }

    [Fact]
    public void Numbers_round_trip_in_no_more_digits_than_the_runtime_needs()
    {
        var random = new Random(3);
        var powers = Enumerable
            .Range(-16, 70)
            .Select(power => Math.Pow(2, power))
            .Concat(Enumerable.Range(-5, 22).Select(power => Math.Pow(10, power)));
        var values = Enumerable
            .Range(0, 300_000)
            .Select(i =>
                Math.Pow(10, 22 * random.NextDouble() - 6) is var value && i % 2 == 0
                    ? value
                    : Math.Round(value, random.Next(10))
            );
        var bytes = new byte[ShortestDecimal.Room];
        foreach (
            double value in powers
                .SelectMany(power => new[] { power, Math.BitIncrement(power), Math.BitDecrement(power), -power })
                .Concat(values)
        )
        {
            var text = Encoding.UTF8.GetString(bytes, 0, ShortestDecimal.Write(value, bytes));
            Assert.Equal(value, double.Parse(text, CultureInfo.InvariantCulture));
            Assert.Equal(value.ToString(CultureInfo.InvariantCulture).Length, text.Length);
        }
    }
}
