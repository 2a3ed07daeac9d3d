namespace LifeGrpc.Cli.Tests;

/// <summary>Lifespans are steps in every command. Without censoring, each figure is a plain mean of the ages.</summary>
public class LifespanStepTests
{
    private const double Z = 1.959963984540054;
    private const string FourLives = "time,status\n2,1\n4,1\n12,1\n22,1\n";
    private const string TwoArms = "group,time,status\na,2,1\na,6,1\na,10,0\na,10,0\nb,1,1\nb,3,1\nb,20,1\nb,30,0\n";

    [Theory]
    [InlineData("1,1\n4,1\n9,1\n20,1\n21,1\n", 9.0)]
    [InlineData("2,1\n4,1\n12,1\n22,1\n", 8.0)]
    [InlineData("2,1\n4,0\n", 2.0)]
    [InlineData("0,1\n0,1\n4,1\n", 0.0)]
    public async Task The_median_is_the_middle_life(string lives, double median)
    {
        var run = await Given.TextAsync("profile", "time,status\n" + lives);
        Assert.Equal(median, run.Rows[0].Number("median_age"));
    }

    [Fact]
    public async Task Small_whole_weights_beside_an_id_must_be_settled()
    {
        IEnumerable<string> rows = Enumerable.Range(1, 12).Select(id => $"{id},{40 + id * 7 % 12},{1 + id * 3 % 5}\n");

        var run = await Given.TextAsync("survival", "id,lifespan,weight\n" + string.Concat(rows));

        Assert.Empty(run.Output);
        Assert.Contains("'weight' could be the weight", run.Error);
    }

    [Fact]
    public async Task Bounds_take_survival_as_level_between_deaths()
    {
        // Half are alive at 10, with 2 and 12 years left.
        var run = await Given.TextAsync("estimate --to-age 10", FourLives);
        Assert.Equal(5 + 3.5, run.Rows[0].Number("lower"), 9);
        Assert.Equal(10 + 3.5, run.Rows[0].Number("upper"), 9);
    }

    [Fact]
    public async Task Abridged_rows_may_start_between_deaths()
    {
        var run = await Given.TextAsync("table --abridge-at 0,10,20", FourLives);
        Assert.Equal([10.0, 7, 2], run.Rows.Column("ex").Select(years => Math.Round(years, 9)));
    }

    [Fact]
    public async Task Deaths_at_birth_fall_in_the_first_row()
    {
        var run = await Given.TextAsync("table", "time,status\n0,1\n2,1\n4,1\n6,1\n");
        Assert.Equal([0.0, 2, 4, 6], run.Rows.Column("age"));
        Assert.Equal(3, run.Rows[0].Number("ex"), 6);
        Assert.Equal(2.0 / 6, run.Rows[0].Number("mx"), 6);
        Assert.Equal(3 + Z * Math.Sqrt(20) / 4, run.Rows[0].Number("ex_upper"), 6);
    }

    [Fact]
    public async Task A_life_that_ends_as_it_enters_is_named_and_left_out()
    {
        var run = await Given.TextAsync("table", "entry,time,status\n0,2,1\n3,3,1\n0,6,1\n");
        Assert.Equal("a.csv:3: warning", run.Said("LINE_IGNORED"));
        Assert.Equal(4, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task Any_number_may_die_while_nobody_is_at_risk()
    {
        var run = await Given.TextAsync("table", "entry,time,status\n0,2,1\n0,4,0\n20,30,1\n");
        Assert.Equal("a.csv: warning", run.Said("NOBODY_AT_RISK"));
        Assert.Equal((2 + 4) / 2.0, run.Rows[0].Number("safe_lower"), 9);
        Assert.Equal((2 + 30) / 2.0, run.Rows[0].Number("safe_upper"), 9);
    }

    // Cut at 10 the lives are 2, 6, 10, 10 and 1, 3, 10, 10; at 5 they are 2, 5, 5, 5 and 1, 3, 5, 5.
    [Theory]
    [InlineData("compare", 10.0, -1.0, 44.0 + 66)]
    [InlineData("compare --until 5", 5.0, -0.75, 6.75 + 11)]
    public async Task Two_groups_are_compared_at_one_horizon(string command, double until, double gap, double squares)
    {
        var run = await Given.TextAsync(command, TwoArms);
        double margin = Z * Math.Sqrt(squares) / 4;
        Assert.Equal(until, run.Rows[0].Number("until"));
        Assert.Equal(gap, run.Rows[0].Number("gap"), 9);
        Assert.Equal(gap, run.Rows.Column("contribution").Sum(), 9);
        Assert.Equal(gap - margin, run.Rows[0].Number("gap_lower"), 9);
        Assert.Equal(gap + margin, run.Rows[0].Number("gap_upper"), 9);
    }

    [Fact]
    public async Task A_horizon_past_a_censored_end_is_refused()
    {
        var run = await Given.TextAsync("compare --until 15", TwoArms);
        Assert.NotEqual(0, run.Code);
        Assert.Contains("censored at 10", run.Error);
    }
}
