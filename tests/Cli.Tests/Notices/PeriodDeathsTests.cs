namespace LifeGrpc.Cli.Tests;

/// <summary>A year's deaths among people who grow in number, under a hazard whose life expectancy is an integral.</summary>
public class PeriodDeathsTests
{
    private static readonly Siler Mortality = new(A: 0.02, B: 2, C: 0.0004, D: 0.00003, G: 0.095);

    [Theory]
    [InlineData("Dx", "table", "a.csv:1: rejected")]
    [InlineData("ndx", "table", "a.csv:1: rejected")]
    [InlineData("Dx", "table --columns dx=Dx", "")]
    [InlineData("Dx", "table --species other", "")]
    public async Task Deaths_that_sum_to_no_radix_are_not_a_cohorts_without_a_word(
        string header,
        string command,
        string said
    )
    {
        var run = await Given.TextAsync(command, Table($"age,{header}", 110, age => $"{Deaths(age):F0}"));
        Assert.Equal(said, run.Said("MEASURE_ASSUMED") ?? "");
    }

    [Fact]
    public async Task A_tables_own_deaths_need_no_warning()
    {
        static double Died(int age) => 1e5 * (Mortality.Survival(age) - Mortality.Survival(age + 1));
        var run = await Given.TextAsync("table", Table("age,Dx", 110, age => $"{Died(age):F0}"));
        Assert.Null(run.Said("MEASURE_ASSUMED"));
        Assert.Equal(Mortality.Expectancy(0), run.Rows[0].Number("ex"), 0.05);
    }

    [Fact]
    public async Task An_unnamed_population_beside_them_is_offered_and_not_taken()
    {
        string text = Table("age,Dx,V3", 100, age => $"{Deaths(age):F0},{People(age):F0}");
        var refused = await Given.TextAsync("table", text);
        Assert.Equal("a.csv:1: rejected", refused.Said("MEASURE_ASSUMED"));
        Assert.Contains("--columns deaths=Dx,exposure=V3", refused.Error);

        var run = await Given.TextAsync("table --columns deaths=Dx,exposure=V3", text);
        Assert.Equal(Mortality.Expectancy(0), run.Rows[0].Number("ex"), 0.1);
    }

    [Fact]
    public async Task Naming_the_exposure_is_enough()
    {
        string text = Table("age,Dx,V3", 100, age => $"{Deaths(age):F0},{People(age):F0}");
        var run = await Given.TextAsync("table --columns exposure=V3", text);
        Assert.Null(run.Said("MEASURE_ASSUMED"));
        Assert.Equal(Mortality.Expectancy(0), run.Rows[0].Number("ex"), 0.1);
    }

    [Fact]
    public async Task Where_they_sum_to_a_radix_by_chance_the_population_is_offered()
    {
        double scale = 1e4 / Enumerable.Range(0, 101).Sum(Deaths);
        string text = Table("age,Dx,V3", 100, age => $"{scale * Deaths(age):F0},{scale * People(age):F0}");
        var run = await Given.TextAsync("table", text);
        Assert.Equal("a.csv:1: rejected", run.Said("MEASURE_ASSUMED"));
        Assert.Contains("deaths=Dx,exposure=V3", run.Error);
    }

    [Fact]
    public async Task A_small_dx_is_paired_only_with_a_warning()
    {
        var run = await Given.TextAsync(
            "table --from-counts",
            Table("age,dx", 100, age => $"{Deaths(age):F0}"),
            Table("age,exposure", 100, age => $"{People(age):F0}")
        );
        Assert.Equal("a.csv:1: warning", run.Said("MEASURE_ASSUMED"));
    }

    [Fact]
    public async Task They_pair_with_the_exposure_in_another_file()
    {
        var run = await Given.TextAsync(
            "table --from-counts",
            Table("age,Dx", 100, age => $"{Deaths(age):F0}"),
            Table("age,exposure", 100, age => $"{People(age):F0}")
        );
        Assert.Equal(Mortality.Expectancy(0), run.Rows[0].Number("ex"), 0.1);
    }

    [Theory]
    [InlineData(55, "table", "a.csv:2: rejected")]
    [InlineData(35, "table", "a.csv:2: rejected")]
    [InlineData(55, "table --species other", "")]
    public async Task Human_counts_that_end_young_in_an_open_group_are_doubted(int open, string command, string said)
    {
        string text = Table("age,deaths,exposure", open, age =>
            $"{In(Deaths, age, open):F0},{In(People, age, open):F0}"
        );
        var run = await Given.TextAsync(command, text);
        Assert.Equal(said, run.Said("OPEN_RATE_DOUBTFUL") ?? "");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_wide_open_groups_rate_gives_the_true_expectancy_whether_observed_or_a_life_tables(
        bool isObserved
    )
    {
        const int Open = 60;
        double Rate(int age) =>
            age < Open || isObserved ? In(Deaths, age, Open) / In(People, age, Open) : 1 / Mortality.Expectancy(Open);
        var run = await Given.TextAsync("table", Table("age,mx", Open, age => $"{Rate(age):F6}"));

        Assert.Equal(Mortality.Expectancy(Open), run.Rows[^1].Number("ex"), 1.0);
    }

    [Fact]
    public async Task An_animals_open_group_is_not()
    {
        var run = await Given.TextAsync("table", Table("age,deaths,exposure", 20, _ => $"100,1000"));
        Assert.Null(run.Said("OPEN_RATE_DOUBTFUL"));
        Assert.Equal(10, run.Rows[0].Number("ex"), 1e-9);
    }

    private static double People(int age) => 3e6 * Mortality.Survival(age + 0.5) * Math.Exp(-0.04 * age);

    private static double Deaths(int age) =>
        People(age) * Math.Log(Mortality.Survival(age) / Mortality.Survival(age + 1));

    private static double In(Func<int, double> count, int age, int open) =>
        Enumerable.Range(age, age < open ? 1 : 110 - open).Sum(count);

    private static string Table(string header, int open, Func<int, FormattableString> cells)
    {
        string Row(int age) => $"{age}{(age == open ? "+" : "")},{FormattableString.Invariant(cells(age))}\n";
        return header + "\n" + string.Concat(Enumerable.Range(0, open + 1).Select(Row));
    }
}
