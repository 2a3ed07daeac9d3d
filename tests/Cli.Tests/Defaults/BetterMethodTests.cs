using System.Text;
using MathNet.Numerics.Distributions;

namespace LifeGrpc.Cli.Tests;

public class BetterMethodTests
{
    private static readonly double AtBirth = Nation.Mortality.Expectancy(0);

    [Theory]
    [InlineData(65, 1.0)]
    [InlineData(75, 0.4)]
    [InlineData(85, 0.1)]
    public async Task The_model_closes_counts_that_are_open_below_90(int open, double tolerance)
    {
        var run = await Given.TextAsync("table", Nation.Counts(Nation.Abridged(open)));

        Assert.Equal(AtBirth, run.Rows[0].Number("ex"), tolerance);
        Assert.Equal("a.csv: note", run.Said("CLOSED_BY_MODEL"));
        Assert.Contains("Try: --closing constant-hazard", run.Error);
    }

    [Fact]
    public async Task An_open_groups_annuity_has_a_rising_hazard()
    {
        double truth = Enumerable
            .Range(0, 60)
            .Sum(year => Nation.Mortality.Survival(65 + year) / Nation.Mortality.Survival(65) / Math.Pow(1.03, year));
        string table = Nation.Rows("age,lx,ex", Nation.Abridged(65), (age, _) =>
            $"{1e5 * Nation.Mortality.Survival(age):F0},{Nation.Mortality.Expectancy(age):F2}"
        );

        var run = await Given.TextAsync("table --interest 0.03", table);

        Assert.Equal(truth, run.Rows[^1].Number("annuity"), 0.1);
    }

    [Fact]
    public async Task Removing_a_trace_of_deaths_from_counts_that_stop_adds_a_trace()
    {
        string counts = Nation
            .Rows("age,deaths,deaths_flu,exposure", [.. Enumerable.Range(0, 86)], (from, to) =>
                $"{Nation.Deaths(from, to):F1},{Nation.Deaths(from, to) / 1000:F1},{Nation.People(from, to):F0}"
            )
            .Split("85+")[0];

        var run = await Given.TextAsync("table --causes cause --without flu", counts);

        Assert.Equal(AtBirth, run.Rows[0].Number("ex"), 0.3);
    }

    [Fact]
    public async Task A_constant_hazard_gives_the_offices_figure()
    {
        var run = await Given.TextAsync("table --closing constant-hazard", Nation.Counts(Nation.Abridged(65)));

        Assert.Equal(Nation.People(65, 125) / Nation.Deaths(65, 125), run.Rows[^1].Number("ex"), 0.001);
    }

    [Fact]
    public async Task The_limits_of_wide_groups_hold_the_truth()
    {
        var run = await Given.TextAsync("table", Nation.Counts([0, 15, 45, 65, 85]));

        Assert.Equal("a.csv: note", run.Said("WIDE_GROUPS"));
        Assert.InRange(AtBirth, run.Rows[0].Number("ex_lower"), run.Rows[0].Number("ex_upper"));
        Assert.Equal(AtBirth, run.Rows[0].Number("ex"), 1.0);
    }

    [Fact]
    public async Task Heaped_ages_are_grouped()
    {
        // Four in ten of the living give the last multiple of five for their age, and the dead are recorded rightly.
        static double Heaped(double age) =>
            age is < 20 or >= 95
                ? Nation.People(age, age < 95 ? age + 1 : 125)
                : 0.6 * Nation.People(age, age + 1) + (age % 5 == 0 ? 0.4 * Nation.People(age, age + 5) : 0);
        string counts = Nation.Rows("age,deaths,population", [.. Enumerable.Range(0, 96)], (from, to) =>
            $"{Nation.Deaths(from, to):F0},{Heaped(from):F0}"
        );

        var run = await Given.TextAsync("table", counts);

        Assert.Equal("a.csv: note", run.Said("AGES_HEAPED"));
        Assert.Equal(AtBirth, run.Rows[0].Number("ex"), 0.2);
    }

    [Fact]
    public async Task Gompertzs_law_is_fitted_to_adults_and_to_wide_groups_without_bias()
    {
        var law = new Siler(A: 0.05, B: 5, C: 0, D: 0.00003, G: 0.1);
        double Lived(double from, double to) =>
            1e7 * (law.Survival(from) * law.Expectancy(from) - law.Survival(to) * law.Expectancy(to));
        string counts = Nation.Rows(
            "age,deaths,exposure",
            [0, 1, .. Enumerable.Range(1, 9).Select(i => 10 * i)],
            (from, to) => $"{1e7 * (law.Survival(from) - law.Survival(to)):F3},{Lived(from, to):F3}"
        );

        var run = await Given.TextAsync("law --law gompertz", counts);

        Assert.Equal("a.csv: note", run.Said("ADULT_AGES_FITTED"));
        Assert.Equal(law.G, run.Rows.Single(row => row["parameter"] == "b").Number("estimate"), 1e-5);
    }

    [Fact]
    public async Task Clean_wards_seldom_draw_a_warning()
    {
        const int Wards = 300;
        const double Share = 3e-4;
        var random = new Random(1);
        int[] ages = Nation.Abridged(90);
        var counts = new StringBuilder("ward,age,deaths,population\n");
        for (int ward = 0; ward < Wards; ward++)
        {
            string rows = Nation.Rows("", ages, (from, to) =>
                $"{Poisson.Sample(random, Share * Nation.Deaths(from, to))},{Share * Nation.People(from, to):F0}"
            );
            counts.Append(rows.TrimEnd().Replace("\n", $"\nW{ward},")).Append('\n');
        }

        var run = await Given.TextAsync("table --at-ages 0", counts.ToString());

        Assert.Equal(Wards, run.Rows.Count);
        Assert.InRange(run.Error.Split(": warning: ").Length - 1, 0, 0.02 * Wards);
        int covered = run.Rows.Count(row => row.Number("ex_lower") < AtBirth && AtBirth < row.Number("ex_upper"));
        Assert.InRange(covered, 0.88 * Wards, Wards);
    }

    [Fact]
    public async Task No_age_gets_the_wrong_sign_from_the_rounding_of_a_printed_ex()
    {
        var run = await Run.Async(
            "compare",
            Files.Archive,
            "--population",
            "USA",
            "--sex",
            "male",
            "--years",
            "2019-2020"
        );

        // The rate at age 3 rose from 0.00019 to 0.00021, and some 73 years are lost with each death.
        Assert.InRange(run.Rows.Single(row => row["age"] == "3").Number("contribution"), -0.0022, -0.0007);
    }

    [Fact]
    public async Task A_forecast_from_1918_lands_near_what_followed()
    {
        var run = await Run.Async([
            "forecast",
            Files.Archive,
            .. "--population FRATNP --sex male --years 1889-1918 --to-year 1928 --at-ages 0".Split(' '),
        ]);

        // HMD's e(0) for French males in 1928.
        Assert.Equal(53.28, run.Rows[^1].Number("ex"), 2.5);
    }
}
