namespace LifeGrpc.Cli.Tests;

public class LawNoticeTests
{
    private const string Censored =
        "lifespan,censored\n3,0\n7,0\n8,1\n11,0\n11,0\n14,0\n15,1\n18,0\n21,0\n22,0\n25,1\n25,1\n";

    [Theory]
    [InlineData("law --from-age 50", Censored)]
    [InlineData("law --law weibull", "lifespan\n0\n2\n3\n5\n8\n")]
    public async Task Ages_without_deaths_or_without_a_likelihood_are_not_fitted(string command, string file)
    {
        var run = await Given.TextAsync(command, file);
        Assert.Equal("a.csv: rejected", run.Said("LAW_NOT_FITTED"));
        Assert.Equal(1, run.Code);
    }

    [Fact]
    public async Task A_jump_at_the_last_age_has_no_best_slope()
    {
        var run = await Given.TextAsync("law --law makeham", Counts(80, 90, x => x < 89 ? 0.001 : 0.5));
        Assert.Equal("a.csv: rejected", run.Said("LAW_NOT_CONVERGED"));
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task A_constant_that_would_be_negative_stays_at_zero()
    {
        var run = await Given.TextAsync("law --law makeham", Counts(40, 90, x => Adults(x) - 0.0005));
        Assert.Equal("a.csv: warning", run.Said("LAW_AT_LIMIT"));
        var constant = Assert.Single(run.Rows, row => row["parameter"] == "c");
        Assert.Equal(0, constant.Number("estimate"));
        Assert.Equal("", constant["standard_error"]);
    }

    [Fact]
    public async Task Rates_that_fall_and_rise_fit_gompertz_badly()
    {
        var run = await Given.TextAsync("law", Counts(40, 90, x => 0.002 + 0.0001 * (x - 65) * (x - 65)));
        Assert.Equal("a.csv: warning", run.Said("LAW_FITS_BADLY"));
        Assert.Contains("LAW_FITS_BADLY", run.Rows[0]["notes"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_small_but_real_misfit_is_only_a_note()
    {
        var run = await Given.TextAsync("law", Counts(40, 90, x => Adults(x) * (1 + 0.05 * Math.Sin(x / 4))));
        Assert.Equal("a.csv: note", run.Said("LAW_INEXACT"));
        Assert.Null(run.Said("LAW_FITS_BADLY"));
    }

    [Fact]
    public async Task A_hazard_that_fades_away_has_a_mean_only_up_to_a_greatest_age()
    {
        string fading = Counts(0, 10, x => 0.3 * Math.Exp(-0.3 * x));
        var endless = await Given.TextAsync("law", fading);
        Assert.Equal("a.csv: warning", endless.Said("LAW_HAS_NO_MEAN"));
        Assert.Equal("", endless.Rows[0]["ex"]);

        var ended = await Given.TextAsync("law --max-age 20", fading);
        double area = MathNet.Numerics.Integrate.GaussLegendre(x => Math.Exp(Math.Exp(-0.3 * x) - 1), 0, 20, 64);
        Assert.Null(ended.Said("LAW_HAS_NO_MEAN"));
        Assert.Equal(area, ended.Rows[0].Number("ex"), 1e-6);
    }

    [Fact]
    public async Task A_sharp_infant_rate_leaves_silers_life_expectancy_near_the_tables()
    {
        string modern = Counts(0, 100, x => x < 1 ? 0.004 : 0.0001 + 1e-5 * Math.Exp(0.105 * x));
        var law = await Given.TextAsync("law --law siler", modern);
        var table = await Given.TextAsync("table", modern);
        Assert.Equal("a.csv: note", law.Said("LAW_TOO_STEEP"));

        // Infants' deaths cost a third of a year, so counting them a third too high would show.
        Assert.Equal(table.Rows[0].Number("ex"), law.Rows[0].Number("ex"), 0.1);
    }

    [Fact]
    public async Task A_table_without_counts_has_no_limits()
    {
        var run = await Given.TextAsync("law", "age,lx\n0,1000\n2,973\n4,926\n6,845\n8,716\n10,529\n12,305\n");
        Assert.Equal("a.csv: note", run.Said("LAW_WITHOUT_COUNTS"));
        Check.All(run.Rows, row => Assert.Equal("", row["standard_error"] + row["lower"] + row["ex_lower"]));
    }

    [Theory]
    [InlineData("gompertz", "table")]
    [InlineData("weibull", "table")]
    [InlineData("gompertz", "table --max-age 60")]
    [InlineData("weibull", "table --max-age 60")]
    public async Task A_closing_raises_the_mean_and_leaves_the_safe_bounds(string law, string command)
    {
        var open = await Given.TextAsync(command, Censored);
        var closed = await Given.TextAsync($"{command} --closing {law}", Censored);
        Assert.NotNull(closed.Said("CLOSED_BY_LAW"));
        Assert.Null(closed.Said("RESTRICTED_MEAN"));
        Assert.Equal(law, closed.Rows[0]["closing"]);
        Assert.True(closed.Rows[0].Number("ex") > open.Rows[0].Number("temporary_ex"));
        Assert.Equal(SafeBounds(open), SafeBounds(closed));
    }

    [Fact]
    public async Task A_law_that_cannot_close_leaves_the_restricted_mean()
    {
        var run = await Given.TextAsync(
            "table --closing gompertz",
            "lifespan,censored\n1,0\n2,0\n3,0\n30,1\n30,1\n30,1\n"
        );
        Assert.Equal("a.csv: warning", run.Said("LAW_FALLBACK"));
        Assert.NotNull(run.Said("RESTRICTED_MEAN"));
        Assert.Null(run.Said("CLOSED_BY_LAW"));
        Assert.Equal((1 + 2 + 3 + 3 * 30) / 6.0, run.Rows[0].Number("temporary_ex"), 1e-9);
    }

    [Theory]
    [InlineData("--law perks", "INVALID_OPTIONS")]
    [InlineData("--from-age 9 --to-age 3", "INVALID_AGE")]
    [InlineData("--from-age -1", "INVALID_AGE")]
    [InlineData("--confidence 1.5", "INVALID_CONFIDENCE")]
    public async Task Bad_options_are_refused(string options, string reason)
    {
        var run = await Given.TextAsync($"law {options}", Censored);
        Assert.Equal(2, run.Code);
        Assert.Contains($"({reason})", run.Error, StringComparison.Ordinal);
    }

    private static double Adults(double age) => 5e-5 * Math.Exp(0.09 * age);

    private static string[] SafeBounds(Run run) =>
        [.. run.Rows.Select(row => $"{row["age"]}: {row["safe_lower"]} to {row["safe_upper"]}")];

    /// <summary>Single years with the hazard at their middles, and then an open group.</summary>
    private static string Counts(int from, int open, Func<double, double> hazard)
    {
        var closed = Enumerable
            .Range(from, open - from)
            .Select(age => FormattableString.Invariant($"{age},{hazard(age + 0.5) * 100_000},100000\n"));
        return $"age,deaths,exposure\n{string.Concat(closed)}{open}+,50000,100000\n";
    }
}
