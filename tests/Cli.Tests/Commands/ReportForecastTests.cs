using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

/// <summary>The fan of a report, on Gompertz rates that fall by 1.5% a year.</summary>
public class ReportForecastTests
{
    [Fact]
    public async Task The_fan_has_each_year_and_goes_on_from_the_history()
    {
        (Run run, JsonNode overTime) = await ReportAsync(History(12), "--to-year", "2015");

        Assert.Equal(0, run.Code);
        JsonNode forecast = overTime["forecast"];
        double[] years = [2012, 2013, 2014, 2015];
        Assert.Equal(years, Numbers(forecast["year"]));

        // Rates that are 1.5% lower are those of people 0.015 / 0.09 years younger.
        double next = Numbers(forecast["expectancy"])[0];
        Assert.InRange(next - Numbers(overTime["expectancy"])[^1], 0.1, 0.25);
        Assert.InRange(next, Numbers(forecast["low"])[0], Numbers(forecast["high"])[0]);
    }

    [Fact]
    public async Task A_shock_is_told_and_is_in_the_caption()
    {
        (Run run, JsonNode overTime) = await ReportAsync(History(12, shock: 1.5), "--to-year", "2015");

        Assert.NotNull(run.Said("SHOCK_IN_HISTORY"));
        Assert.Contains("Mortality in 2011", overTime["forecast"]["warnings"].GetValue<string>());
    }

    [Fact]
    public async Task A_closing_is_said_not_to_reach_the_fan()
    {
        (Run run, JsonNode overTime) = await ReportAsync(History(12), "--to-year", "2015", "--closing", "kannisto");

        Assert.Contains("not used by the forecast", run.Error);
        Assert.NotNull(overTime["forecast"]);
    }

    [Fact]
    public async Task A_short_history_adds_only_its_rejection()
    {
        (Run without, JsonNode plain) = await ReportAsync(History(2));
        (Run asked, JsonNode overTime) = await ReportAsync(History(2), "--to-year", "2015");

        Assert.Null(plain["forecast"]);
        Assert.Empty(Numbers(overTime["forecast"]["year"]));
        Assert.Equal(1, asked.Code);
        string[] expected = [.. ReasonsOf(without), "(HISTORY_TOO_SHORT)"];
        Assert.Equal(expected, ReasonsOf(asked));
    }

    [Theory]
    [InlineData("--method", "lee-carter")]
    [InlineData("--long-term-rate", "0.01")]
    [InlineData("--skip-years", "2020")]
    public async Task A_trend_needs_a_year(string option, string value)
    {
        using var folder = new TempFolder();
        Run run = await Run.Async("report", folder.Write("a.csv", History(2)), "-o", folder["a.html"], option, value);

        Assert.Equal(2, run.Code);
        Assert.Contains($"{option} is for a forecast, so it needs --to-year.", run.Error);
    }

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(one => one.GetValue<double>())];

    private static string[] ReasonsOf(Run run) =>
        [.. Regex.Matches(run.Error, @"\([A-Z_]{4,}\)").Select(match => match.Value)];

    private static async Task<(Run Run, JsonNode OverTime)> ReportAsync(string input, params string[] options)
    {
        using var folder = new TempFolder();
        string path = folder.Write("a.csv", input);
        Run run = await Run.Async(["report", path, "-o", folder["a.html"], "--all-notices", .. options]);
        string page = await File.ReadAllTextAsync(folder["a.html"]);
        string index = Regex.Match(page, "id=\"index\">(.*)</script>").Groups[1].Value;
        return (run, JsonNode.Parse(index)["series"][0]["overTime"]);
    }

    private static string History(int years, double shock = 1)
    {
        IEnumerable<string> rows =
            from year in Enumerable.Range(0, years)
            from age in Enumerable.Range(0, 111)
            let usual = (age == 0 ? 0.005 : 0.0002) + 0.00004 * Math.Exp(0.09 * age)
            let rate = usual * Math.Exp(-0.015 * year) * (year == years - 1 ? shock : 1)
            select FormattableString.Invariant($"female,{2000 + year},{age},{rate:F8}\n");
        return "sex,year,age,mx\n" + string.Concat(rows);
    }
}
