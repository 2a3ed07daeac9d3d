using MathNet.Numerics.Statistics;

namespace LifeGrpc.Cli.Tests;

public sealed class ForecastUncertaintyTests
{
    private static Task<Run> SampleAsync(string options) =>
        Run.Async(["forecast", Files.Sample, .. options.Split(' ')]);

    private static double Rate(int year, int age) => 0.0001 * Math.Exp(0.085 * age - 0.015 * (year - 2000));

    /// <summary>Counts of a million people at each age from 50, with the deaths of each year multiplied by a factor.</summary>
    private static string Counts(int first, int last, Func<int, double> factor, string sex = "male") =>
        "sex,year,age,deaths,exposure\n"
        + string.Concat(
            from year in Enumerable.Range(first, last - first + 1)
            from age in Enumerable.Range(50, 56)
            select $"{sex},{year},{age},{1e6 * Rate(year, age) * factor(year):R},1000000\n"
        );

    [Theory]
    [InlineData("--to-year 2054", "ex", "empirical", 0.95)]
    [InlineData("--born 1935,1950,1990 --interest 0.03", "annuity", "annuity", 0.95)]
    [InlineData("--born 1950", "ex", "empirical", 0.8)]
    public async Task Paths_spread_as_the_interval_says(string options, string column, string interval, double level)
    {
        string both = $"{options} --sex female --at-ages 65 --fields {column},{interval}_low,{interval}_high";
        var forecast = await SampleAsync($"{both} --confidence {level}");
        ILookup<string, double> paths = (await SampleAsync($"{both} --paths 2000 --seed 1")).Rows.ToLookup(
            row => row["year"],
            row => double.Parse(row[column])
        );

        Assert.All(forecast.Rows, row =>
            Assert.Equal(
                level,
                paths[row["year"]]
                    .Average(value =>
                        value >= double.Parse(row[$"{interval}_low"]) && value <= double.Parse(row[$"{interval}_high"])
                            ? 1.0
                            : 0
                    ),
                0.02
            )
        );
    }

    [Fact]
    public async Task Paths_hang_together_over_years_and_sexes_and_repeat_by_their_seed()
    {
        const string Options = "--to-year 2035 --at-ages 0 --fields ex --paths 200 --seed ";
        var run = await SampleAsync(Options + 5);
        IEnumerable<double> Of(string sex, string year) =>
            run.Rows.Where(row => row["sex"] == sex && row["year"] == year).Select(row => double.Parse(row["ex"]));

        Assert.InRange(Correlation.Pearson(Of("male", "2034"), Of("male", "2035")), 0.95, 0.9999);
        Assert.InRange(Correlation.Pearson(Of("male", "2016"), Of("male", "2035")), 0.2, 0.9);
        Assert.InRange(Correlation.Pearson(Of("male", "2035"), Of("female", "2035")), 0.9, 1);
        Assert.Equal(run.Output, (await SampleAsync(Options + 5)).Output);
        Assert.NotEqual(run.Output, (await SampleAsync(Options + 6)).Output);
    }

    [Fact]
    public async Task A_later_year_stands_beside_its_forecast_with_its_excess_deaths()
    {
        string counts = Counts(2000, 2020, year => year == 2020 ? 1.2 : 1);

        var run = await Given.TextAsync("forecast --years 2000-2019 --to-year 2021 --at-ages 60", counts);
        var came = await Given.TextAsync("table --years 2020 --at-ages 60 --closing constant-hazard", counts);

        double excess = Enumerable.Range(60, 46).Sum(age => 0.2e6 * Rate(2020, age));
        Assert.Equal(double.Parse(came.Rows[0]["ex"]), double.Parse(run.Rows[0]["actual"]), 9);
        Assert.Equal(1, double.Parse(run.Rows[0]["excess_deaths"]) / excess, 0.03);
        Assert.InRange(
            excess,
            double.Parse(run.Rows[0]["excess_deaths_low"]),
            double.Parse(run.Rows[0]["excess_deaths_high"])
        );
        Assert.Equal("", run.Rows[1]["actual"]);
    }

    [Fact]
    public async Task A_series_that_has_swung_gets_a_wider_interval()
    {
        async Task<double> WidthAsync(double swing)
        {
            var run = await Given.TextAsync(
                "forecast --to-year 2020 --at-ages 50 --skip-years none",
                Counts(1960, 2010, year => 1 + swing * Math.Cos(Math.PI * (year - 2010) / 6))
            );
            return double.Parse(run.Rows[^1]["empirical_high"]) - double.Parse(run.Rows[^1]["empirical_low"]);
        }

        Assert.True(await WidthAsync(0.15) > 1.5 * await WidthAsync(0));
    }

    [Theory]
    [InlineData("", 0.88, 0, "LAST_YEAR_INCOMPLETE", "--years 1980-2018")]
    [InlineData(" --skip-years 1995-2019", 1, 0, "HISTORY_STALE", "--accept HISTORY_STALE")]
    [InlineData(" --method lee-carter", 1, 0.025, "TREND_WORSENS", "--method converging")]
    public async Task A_history_that_would_give_nonsense_is_rejected(
        string options,
        double last,
        double rise,
        string reason,
        string remedy
    )
    {
        var run = await Given.TextAsync(
            $"forecast --at-ages 65{options}",
            Counts(1980, 2019, year => (year == 2019 ? last : 1) * Math.Exp(rise * (year - 2019)))
        );

        Assert.Empty(run.Output);
        Assert.Contains($"({reason}) Try: {remedy}", run.Error);
    }

    [Fact]
    public async Task A_short_year_is_found_after_a_pandemic_and_after_the_history()
    {
        var history = await Given.TextAsync("forecast --at-ages 65", Counts(2000, 2024, year => year < 2020 ? 1
                : year < 2024 ? 1.08
                : 0.97));
        var later = await Given.TextAsync(
            "forecast --years 2000-2019 --to-year 2020 --at-ages 65",
            Counts(2000, 2020, year => year < 2020 ? 1 : 0.5)
        );

        Assert.EndsWith("rejected", history.Said("LAST_YEAR_INCOMPLETE"));
        Assert.EndsWith("warning", later.Said("LAST_YEAR_INCOMPLETE"));
        Assert.Equal("", later.Rows[0]["excess_deaths"]);
    }

    [Fact]
    public async Task Men_who_overtake_women_get_a_warning()
    {
        string women = Counts(1990, 2019, _ => 1, "female");
        string men = Counts(1990, 2019, year => 1.2 * Math.Exp(-0.01 * (year - 2019)));

        var run = await Given.TextAsync(
            "forecast --method lee-carter --to-year 2060 --at-ages 65",
            women + men[(men.IndexOf('\n') + 1)..]
        );

        Assert.EndsWith("warning", run.Said("SEXES_CROSS"));
        Assert.Equal("", run.Rows[0]["empirical_low"]);
    }
}
