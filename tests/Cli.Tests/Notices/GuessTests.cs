using System.Globalization;

namespace LifeGrpc.Cli.Tests;

/// <summary>
/// What may overrule a header, and what is said of it. The hazard is Makeham's, and life expectancy at 40 is its
/// integral, worked out here in steps of a hundredth of a year.
/// </summary>
public class GuessTests
{
    private const double Tolerance = 0.2;
    private static readonly double Expectancy = Enumerable.Range(0, 9000).Sum(i => Alive(40.005 + i / 100.0)) / 100;

    [Fact]
    public async Task Yearly_probabilities_in_five_year_groups_are_not_taken_for_the_groups_own_without_a_word()
    {
        var run = await Given.TextAsync("table", Table(5, "q", age => Rate(age, 5)));
        Assert.Equal("a.csv:1: warning", run.Said("MEASURE_ASSUMED"));
        Assert.Equal(Expectancy, run.Rows[0].Number("ex"), Tolerance);
        Assert.Contains("MEASURE_ASSUMED", run.Rows[0]["notes"]);
    }

    [Fact]
    public async Task A_named_role_is_kept_and_numbers_that_contradict_it_are_said_to()
    {
        var run = await Given.TextAsync("table --columns qx=q", Table(5, "q", age => Rate(age, 5)));
        Assert.Equal(Rate(40, 5), run.Rows[0].Number("qx"), 6);
        Assert.Contains("Try: --columns mx=q", run.Error);
    }

    [Fact]
    public async Task A_named_scale_is_never_replaced()
    {
        var run = await Given.TextAsync("table --columns mx=r/100000", Table(1, "r", age => 1000 * Rate(age, 1)));

        Assert.EndsWith("rejected", run.Said("IMPLAUSIBLE_TABLE"));
        Assert.Contains("Try: --columns mx=r/1000", run.Error);
    }

    [Fact]
    public async Task A_named_column_wins_over_a_header_that_gives_another_table()
    {
        string text = Table(1, "lx,r", age => Math.Round(1e5 * Math.Pow(Alive(age), 2)), age => Rate(age, 1));
        var run = await Given.TextAsync("table --columns mx=r", text);
        Assert.Equal(Expectancy, run.Rows[0].Number("ex"), Tolerance);
        Assert.Equal("a.csv:1: warning", run.Said("COLUMNS_DISAGREE"));
    }

    [Theory]
    [InlineData("death_rate_per_100k", 1e5, "a.csv: note")]
    [InlineData("death rate per lakh", 1e5, "a.csv: note")]
    [InlineData("death rate", 1e5, "a.csv: warning")]
    [InlineData("death rate", 1e3, "a.csv: warning")]
    public async Task A_scale_is_a_warning_unless_it_is_stated(string header, double scale, string said)
    {
        var run = await Given.TextAsync("table", Table(1, header, age => scale * Rate(age, 1)));
        Assert.Equal(Expectancy, run.Rows[0].Number("ex"), Tolerance);
        Assert.Equal(said, run.Said("SCALE_ASSUMED"));
    }

    [Fact]
    public async Task Columns_that_follow_from_the_table_or_could_make_none_draw_no_warning()
    {
        string text = Table(
            5,
            "mx,gone,discount,mortality",
            age => Rate(age, 5),
            age => 1 - Alive(age),
            age => Math.Pow(0.97, age - 40),
            age => 1000 * Rate(age, 5)
        );
        var run = await Given.TextAsync("table", text);
        Assert.Equal(Expectancy, run.Rows[0].Number("ex"), Tolerance);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public async Task An_unused_column_that_would_give_another_table_is_a_warning()
    {
        var run = await Given.TextAsync(
            "table",
            Table(1, "mx,smokers", age => Rate(age, 1), age => 1.6 * Rate(age, 1))
        );
        Assert.Equal("a.csv:1: warning", run.Said("COLUMN_IGNORED"));
        Assert.Contains("=smokers", run.Error);
    }

    [Fact]
    public async Task Row_numbers_are_no_life_expectancy()
    {
        string text = Table(1, "row,mx", age => 33_000 + 2 * age, age => Rate(age, 1));
        var run = await Given.TextAsync("table", text);
        Assert.Equal(Expectancy, run.Rows[0].Number("ex"), Tolerance);
    }

    [Fact]
    public async Task A_life_expectancy_that_the_rates_contradict_is_not_printed()
    {
        string text = Table(1, "mx,ex", age => Rate(age, 1), age => Math.Round(0.3 * (105 - age), 2));
        var run = await Given.TextAsync("table", text);
        Assert.EndsWith(": rejected", run.Said("COLUMNS_DISAGREE"));
    }

    [Fact]
    public async Task Of_several_deaths_and_populations_the_plain_ones_are_taken()
    {
        string text = Table(
            1,
            "deaths_flu,population,deaths,population_insured",
            age => Math.Round(1e5 * Rate(age, 1)),
            _ => 1e6,
            age => Math.Round(1e6 * Rate(age, 1)),
            _ => 3e5
        );
        var run = await Given.TextAsync("table --at-ages 40", text);
        Assert.Equal(Expectancy, Assert.Single(run.Rows).Number("ex"), Tolerance);
    }

    [Fact]
    public async Task Counts_go_with_their_namesakes_in_any_order()
    {
        string text = Table(
            1,
            "deaths_urban,deaths_rural,pop_rural,pop_urban",
            age => Math.Round(1e6 * Rate(age, 1)),
            age => Math.Round(5e5 * Rate(age, 1)),
            _ => 5e5,
            _ => 1e6
        );
        var run = await Given.TextAsync("table --at-ages 40", text);
        Assert.Equal(2, run.Rows.Count);
        Check.All(run.Rows, row => Assert.Equal(Expectancy, row.Number("ex"), Tolerance));
    }

    [Fact]
    public async Task No_remedy_is_offered_that_gives_no_human_table()
    {
        var run = await Given.TextAsync("table", Table(1, "utility", age => 0.95 - 0.002 * age));
        Assert.Equal("a.csv:1: rejected", run.Said("COLUMNS_NOT_FOUND"));
        Assert.DoesNotContain("Try:", run.Error);
        Assert.Contains("The roles to name", run.Error);
    }

    [Fact]
    public async Task Survivors_whose_thousands_became_decimals_are_refused_with_that_cause()
    {
        var run = await Given.TextAsync("table", "age,qx,lx\n0,0.5,3.2\n1,0.5,1.6\n2,0.5,800\n3,1,400\n");
        Assert.Equal("a.csv:4: rejected", run.Said("SURVIVORS_RISE"));
        Assert.Contains("thousands", run.Error);
        Assert.Contains("Try: --columns lx=-", run.Error);
    }

    [Theory]
    [InlineData("mx", 1, "")]
    [InlineData("mx per 1000", 1000, "")]
    [InlineData("mx", 1000, "mx=mx/1000")]
    [InlineData("hazard", 1, "mx=hazard")]
    public async Task Strict_reading_refuses_a_guess_with_the_option_that_settles_it(
        string header,
        int scale,
        string mapping
    )
    {
        string text = Table(1, header, age => scale * Rate(age, 1));
        var run = await Given.TextAsync("table --strict", text);
        if (mapping != "")
        {
            Assert.Equal((1, "a.csv:1: rejected"), (run.Code, run.Said("GUESS_REFUSED")));
            Assert.Contains($"Try: --columns {mapping}", run.Error);
            run = await Given.TextAsync($"table --strict --columns {mapping}", text);
        }

        Assert.Equal(Expectancy, run.Rows[0].Number("ex"), Tolerance);
    }

    [Fact]
    public async Task Strict_reading_does_not_guess_what_sex_1_is()
    {
        string text = "sex,age,lx\n1,0,10\n1,1,5\n1,2,0\n2,0,10\n2,1,8\n2,2,0\n";
        var run = await Given.TextAsync("table --strict", text);
        Assert.Contains("(GUESS_REFUSED) Try: --columns key=sex", run.Error);

        var keyed = await Given.TextAsync("table --strict --columns key=sex --at-ages 0", text);
        Assert.Equal(["sex=1", "sex=2"], keyed.Rows.Select(row => row["keys"]));
    }

    [Fact]
    public async Task A_named_column_applies_to_each_file_that_has_it_and_is_an_error_if_none_has()
    {
        string[] files = [Table(1, "r", age => Rate(age, 1)), Table(1, "mx", age => Rate(age, 1))];
        var run = await Given.TextAsync("table --at-ages 40 --columns mx=r", files);
        Assert.Equal((0, 2), (run.Code, run.Rows.Count));

        var mistyped = await Given.TextAsync("table --columns mx=rr", files[1]);
        Assert.Equal((1, "a.csv:1: rejected"), (mistyped.Code, mistyped.Said("COLUMNS_NOT_FOUND")));
    }

    [Theory]
    [InlineData(1, "5qx")]
    [InlineData(1, "monthly probability of death")]
    [InlineData(5, "annual probability of death")]
    public async Task A_probability_over_another_time_than_the_age_groups_is_refused(int width, string header)
    {
        var run = await Given.TextAsync("table", Table(width, header, age => 1 - Alive(age + 1) / Alive(age)));
        Assert.Equal("a.csv:1: rejected", run.Said("AMBIGUOUS_COLUMNS"));
    }

    [Fact]
    public async Task The_deaths_so_far_are_no_probability_of_a_year()
    {
        var run = await Given.TextAsync("table", Table(1, "cumulative probability of death", age => 1 - Alive(age)));
        Assert.Equal("a.csv:1: rejected", run.Said("COLUMNS_NOT_FOUND"));
    }

    [Fact]
    public async Task A_mortality_rate_that_ends_in_a_certain_death_is_a_probability()
    {
        string text = Table(5, "mortality rate", age => age == 100 ? 1 : 1 - Alive(age + 5) / Alive(age));
        var run = await Given.TextAsync("table", text);
        Assert.Equal(Expectancy, run.Rows[0].Number("ex"), Tolerance);
    }

    [Fact]
    public async Task Deaths_in_two_halves_are_not_read_from_one()
    {
        Func<double, double> half = age => Math.Round(5e5 * Rate(age, 1));
        string text = Table(1, "deaths_lower,deaths_upper,exposure", half, age => half(age) + 1, _ => 1e6);
        var run = await Given.TextAsync("table", text);
        Assert.Equal("a.csv:1: rejected", run.Said("AMBIGUOUS_COLUMNS"));
        Assert.DoesNotContain("Try:", run.Error);
    }

    [Fact]
    public async Task Survivors_at_the_end_of_each_step_draw_a_warning_that_offers_their_deaths()
    {
        string text = "age,survivors,deaths\n0,60,40\n1,30,30\n2,10,20\n3,0,10\n";
        Assert.Contains("Try: --columns lx=-,dx=deaths", (await Given.TextAsync("table", text)).Error);

        var run = await Given.TextAsync("table --columns lx=-,dx=deaths", text);
        Assert.Equal((40 * 0.5 + 30 * 1.5 + 20 * 2.5 + 10 * 3.5) / 100, run.Rows[0].Number("ex"), 9);
    }

    [Fact]
    public async Task Each_array_of_records_in_a_json_object_is_a_sheet()
    {
        const string Records = """[{"age":0,"lx":2},{"age":1,"lx":1},{"age":2,"lx":0}]""";
        var run = await Given.TextAsync("table --at-ages 0", $$"""{"women":{{Records}},"men":{{Records}}}""");
        Assert.Equal(["female", "male"], run.Rows.Select(row => row["sex"]));
    }

    [Fact]
    public async Task Rates_rounded_to_nothing_are_rejected()
    {
        var run = await Given.TextAsync("table", Table(1, "mx", age => Math.Round(Rate(age, 1), 2)));
        Assert.Equal("a.csv:2: rejected", run.Said("COARSE_ROUNDING"));
    }

    [Fact]
    public async Task A_radix_of_nothing_refuses_the_call()
    {
        var run = await Given.TextAsync("table --radix 0", "age,qx\n0,0.5\n1,1\n");
        Assert.Equal(2, run.Code);
        Assert.Contains("INVALID_RADIX", run.Error);
    }

    private static double Alive(double age) =>
        Math.Exp(-0.0005 * (age - 40) - 2e-5 / 0.1 * (Math.Exp(0.1 * age) - Math.Exp(0.1 * 40)));

    private static double Rate(double age, int width)
    {
        int steps = 100 * (age == 100 ? 30 : width);
        double lived = Enumerable.Range(0, steps).Sum(i => Alive(age + (i + 0.5) / 100)) / 100;
        return (Alive(age) - Alive(age + steps / 100.0)) / lived;
    }

    private static string Table(int width, string headers, params Func<double, double>[] columns)
    {
        string Line(int age) =>
            (age == 100 ? "100+" : $"{age}")
            + string.Concat(
                columns.Select(column => "," + column(age).ToString("0.#########", CultureInfo.InvariantCulture))
            );
        var ages = Enumerable.Range(0, 60 / width + 1).Select(i => 40 + i * width);
        return $"age,{headers}\n{string.Join('\n', ages.Select(Line))}\n";
    }
}
