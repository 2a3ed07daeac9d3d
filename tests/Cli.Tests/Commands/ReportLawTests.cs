using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

/// <summary>The laws of a report, on counts whose rates are Gompertz's, and half as high in 2001 as in 2000.</summary>
public class ReportLawTests
{
    [Fact]
    public async Task The_latest_year_is_fitted_at_the_ages_asked()
    {
        (Run run, JsonNode laws) = await ReportAsync("--law", "gompertz", "--law-from-age", "50", "--law-to-age", "80");

        Assert.Equal(0, run.Code);
        Assert.Equal("2001", laws["years"].GetValue<string>());
        JsonNode fit = Assert.Single(laws["fits"].AsArray());
        double[] ages = [.. Enumerable.Range(50, 31).Select(age => age + 0.5)];
        Assert.Equal(ages, Numbers(fit["age"]));
        foreach (string column in new[] { "observed", "fitted" })
        {
            Check.All(ages.PairedWith(Numbers(fit[column])), point =>
                Assert.Equal(1, point.Second / Rate(point.First), 3)
            );
        }
    }

    [Fact]
    public async Task A_bad_fit_is_told_once_with_the_reports_own_option_and_is_in_the_caption()
    {
        (Run run, JsonNode laws) = await ReportAsync("--law", "gompertz", "--law-from-age", "0");

        Assert.Single(Regex.Matches(run.Error, "LAW_FITS_BADLY"));
        Assert.Contains("--law-from-age 40", run.Error);
        Assert.Contains("LAW_FITS_BADLY", laws["warnings"].GetValue<string>());
    }

    [Fact]
    public async Task A_law_that_cannot_be_fitted_is_rejected_and_the_other_is_drawn()
    {
        (Run run, JsonNode laws) = await ReportAsync(
            "--law",
            "siler,gompertz",
            "--law-from-age",
            "50",
            "--law-to-age",
            "52"
        );

        Assert.Equal(1, run.Code);
        Assert.Contains("LAW_NOT_FITTED", laws["warnings"].GetValue<string>());
        Assert.Equal("gompertz", Assert.Single(laws["fits"].AsArray())["law"].GetValue<string>());
    }

    [Fact]
    public async Task Without_a_law_there_is_no_figure()
    {
        (Run run, JsonNode laws) = await ReportAsync();

        Assert.Null(laws);
        Assert.DoesNotContain("LAW_", run.Error);
    }

    [Theory]
    [InlineData("--law-from-age")]
    [InlineData("--law-to-age")]
    public async Task Ages_need_a_law(string option)
    {
        using var folder = new TempFolder();
        Run run = await Run.Async("report", folder.Write("a.csv", Counts()), "-o", folder["a.html"], option, "40");

        Assert.Equal(2, run.Code);
        Assert.Contains($"{option} is for a law, so it needs --law.", run.Error);
    }

    private static double Rate(double age) => 0.00002 * Math.Exp(0.095 * age);

    private static double[] Numbers(JsonNode array) => [.. array.AsArray().Select(one => one.GetValue<double>())];

    private static async Task<(Run Run, JsonNode Laws)> ReportAsync(params string[] options)
    {
        using var folder = new TempFolder();
        string path = folder.Write("a.csv", Counts());
        Run run = await Run.Async(["report", path, "-o", folder["a.html"], "--all-notices", .. options]);
        string page = await File.ReadAllTextAsync(folder["a.html"]);
        string series = Regex.Match(page, "id=\"series-0\">(.*)</script>").Groups[1].Value;
        return (run, JsonNode.Parse(series)["laws"]);
    }

    // Infants die far more than the law allows.
    private static string Counts()
    {
        IEnumerable<string> rows =
            from year in Enumerable.Range(2000, 2)
            from age in Enumerable.Range(0, 101)
            let rate = (age == 0 ? 0.05 : Rate(age + 0.5)) * (year == 2000 ? 2 : 1)
            select FormattableString.Invariant($"female,{year},{age},{1e7 * rate:F0},10000000\n");
        return "sex,year,age,deaths,exposure\n" + string.Concat(rows);
    }
}
