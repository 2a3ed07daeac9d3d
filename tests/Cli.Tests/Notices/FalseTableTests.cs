namespace LifeGrpc.Cli.Tests;

/// <summary>Columns that pass for what they are not. The hazard is Makeham's, and survival is its closed form.</summary>
public class FalseTableTests
{
    [Theory]
    [InlineData("Standardised mortality ratio,mx\n79,0.03\n87,0.1\n93,0.25\n")]
    [InlineData("Working life (age 16-64) years lost,deaths,population\n7,728,2400\n8,700,2500\n9,690,2600\n")]
    public async Task A_few_numbers_that_rise_are_no_ages(string file) =>
        Assert.Equal("", (await Given.TextAsync("table", file)).Output);

    [Fact]
    public async Task The_year_of_a_standard_population_is_not_the_tables()
    {
        var run = await Given.TextAsync(
            "table",
            "By the 2013 European Standard Population,\nage,lx\n0,100\n1,50\n2,0\n"
        );

        Assert.Equal("", run.Rows[0]["year"]);
    }

    [Fact]
    public async Task Unnamed_columns_do_not_each_get_the_period_of_their_title()
    {
        var run = await Given.TextAsync(
            "table --at-ages 0",
            "Survivors 2010-2011,,\nage,lx,lx\n0,100,100\n1,50,60\n2,0,0\n"
        );

        Assert.Equal(["", ""], run.Rows.Select(row => row["year"]));
    }

    [Fact]
    public async Task Counts_that_were_cut_at_their_thousands_go_with_their_survivors()
    {
        const string Table =
            "age,qx,lx,dx,Lx\n0,0.5,4,2,3\n1,0.6,2,1,1\n2,0.5,800,400,600\n3,0.5,400,200,300\n4,1,200,200,100\n";
        var run = await Given.TextAsync("table --columns lx=- --radix 4000", Table);

        Assert.Equal([2000, 1200, 400, 200, 200], run.Rows.Column("dx").Select(deaths => Math.Round(deaths, 6)));
    }

    [Fact]
    public async Task A_column_at_another_power_of_ten_is_no_second_table()
    {
        string text = Table("age,death_prop,death_prop_100k", 1, age => $"{Dying(age, 1):F5},{1e5 * Dying(age, 1):F0}");
        var run = await Given.TextAsync("table", text);
        var first = Assert.Single(run.Rows, row => row["age"] == "0");
        Assert.Equal(Dying(0, 1), first.Number("qx"), 1e-5);
    }

    [Theory]
    [InlineData("Decile", "table", "a.csv:1: warning")]
    [InlineData("Decile", "table --columns age=#1", "")]
    [InlineData("Age", "table", "")]
    public async Task Ages_under_another_word_are_a_warning(string header, string command, string said)
    {
        var run = await Given.TextAsync(command, Table($"{header},qx", 1, age => $"{Dying(age, 1):F5}"));
        Assert.Equal(0, run.Code);
        Assert.Equal(said, run.Said("MEASURE_ASSUMED") ?? "");
    }

    [Fact]
    public async Task Ages_under_another_word_are_rejected_where_no_guess_is_allowed()
    {
        var run = await Given.TextAsync("table --strict", Table("Decile,qx", 1, age => $"{Dying(age, 1):F5}"));
        Assert.Equal("a.csv:1: rejected", run.Said("GUESS_REFUSED"));
    }

    [Theory]
    [InlineData("nSx", "a.csv:1: rejected")]
    [InlineData("npx", "")]
    public async Task Survival_ratios_are_not_taken_for_px_without_a_word(string header, string said)
    {
        // With deaths in infancy the column rises at first, and so cannot be survivors.
        string text = Table($"age,{header}", 5, age => $"{(age == 0 ? 0.97 : 1 - Dying(age, 5)):F5}");

        var run = await Given.TextAsync("table", text);
        Assert.Equal(said, run.Said("MEASURE_ASSUMED") ?? "");
    }

    [Fact]
    public async Task An_open_groups_qx_at_a_power_of_ten_is_taken_for_1()
    {
        var run = await Given.TextAsync("table", EndingIn("100.000"));
        Assert.Equal("a.csv:92: warning", run.Said("COLUMN_DAMAGED"));
        Assert.Equal(1, run.Rows[^1].Number("qx"), 9);
    }

    [Fact]
    public async Task Any_other_last_qx_above_1_can_be_left_out()
    {
        var run = await Given.TextAsync("table", EndingIn("37.000"));
        Assert.Equal("a.csv:92: rejected", run.Said("VALUE_OUT_OF_RANGE"));
        Assert.Contains("qx=-", run.Error);

        var without = await Given.TextAsync("table --columns qx=-", EndingIn("37.000"));
        Assert.Equal(Dying(0, 1), without.Rows[0].Number("qx"), 1e-5);
    }

    private static double Alive(double age) => Math.Exp(-0.001 * age - 0.0005 * (Math.Exp(0.09 * age) - 1));

    private static double Dying(int age, int width) => 1 - Alive(age + width) / Alive(age);

    private static string EndingIn(string qx) =>
        Table("age,qx,lx", 1, age => $"{Dying(age, 1):F5},{1e5 * Alive(age):F0}")
        + FormattableString.Invariant($"90+,{qx},{1e5 * Alive(90):F0}\n");

    private static string Table(string header, int width, Func<int, FormattableString> cells)
    {
        IEnumerable<int> ages = Enumerable.Range(0, 90 / width).Select(i => i * width);
        return header + "\n" + string.Concat(ages.Select(age => $"{age},{FormattableString.Invariant(cells(age))}\n"));
    }
}
