namespace LifeGrpc.Cli.Tests;

/// <summary>Counts as people keep them. In an open group, e is the exposure over the deaths.</summary>
public class CountReadingTests
{
    private const string Pair = "table --population-date middle --at-ages 70 --closing constant-hazard";
    private const string Deaths = "age,deaths\n50,0\n60,1\n70+,10\n";

    [Theory]
    [InlineData(",age,pop\n1,50,120\n3,60,100\n5,70+,80\n")]
    [InlineData("age,population\n50,80\n60,80\n70+,80\n")]
    public async Task Row_names_and_equal_counts_do_not_hide_a_population(string people)
    {
        var run = await Given.TextAsync(Pair, Deaths, people);
        Assert.Equal(80 / 10.0, run.Rows[0].Number("ex"), 12);
    }

    [Theory]
    [InlineData("mx,exposure", "0.01", "0.1", "0.2")]
    [InlineData("mx per 1000,population", "10", "100", "200")]
    public async Task Rates_are_summed_by_their_exposures(string header, string young, string women, string men)
    {
        string text =
            $"sex,age,{header}\nfemale,60,{young},500\nfemale,70+,{women},300\n"
            + $"male,60,{young},400\nmale,70+,{men},100\n";
        var run = await Given.TextAsync("table --closing constant-hazard --sum sex --at-ages 70", text);
        Assert.Equal(400 / (30 + 20.0), run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task A_marked_total_with_a_blank_cause_is_of_all_causes()
    {
        const string Export =
            "Notes,Age,Cause,Deaths,Population\n"
            + ",60-69,X,2,900\n,60-69,Y,3,900\nTotal,60-69,,9,900\n"
            + ",70+,X,20,400\n,70+,Y,10,400\nTotal,70+,,50,400\nTotal,,,59,1300\n";
        var run = await Given.TextAsync("table --closing constant-hazard --causes Cause --at-ages 70", Export);
        Assert.Equal(400 / 50.0, run.Rows[0].Number("ex"), 12);
        Assert.Null(run.Said("LINE_IGNORED"));
    }

    [Theory]
    [InlineData("", 400 / 50.0)]
    [InlineData(" --without flu", 400 / 40.0)]
    public async Task Causes_may_be_columns(string options, double expected)
    {
        const string Wide = "age,deaths_flu,deaths_other,population\n60,2,7,900\n70+,10,40,400\n";
        var run = await Given.TextAsync("table --closing constant-hazard --causes cause --at-ages 70" + options, Wide);
        Assert.Equal(expected, run.Rows[0].Number("ex"), 9);
    }

    [Fact]
    public async Task An_open_group_with_no_number_follows_the_last_single_year()
    {
        const string Coded = "age,deaths,exposure\nY67,1,100\nY68,1,100\nY69,2,100\nY_OPEN,10,80\n";
        var run = await Given.TextAsync("table --closing constant-hazard --at-ages 70", Coded);
        Assert.Equal(80 / 10.0, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task A_population_may_be_withheld_only_at_the_end()
    {
        const string Young = "Age,Deaths,Population\n0,50,10000\n1-39,400,400000\n40-64,1500,250000\n";
        var tail = await Given.TextAsync("table", Young + "65-84,4500,130000\n85+,3000,Not Applicable\n");
        var inner = await Given.TextAsync("table", Young + "65-84,4500,Not Applicable\n85+,3000,20000\n");
        Assert.Equal("a.csv:6: warning", tail.Said("AGES_WITHOUT_VALUES"));
        Assert.Equal("a.csv:5: rejected", inner.Said("BAD_NUMBER"));
    }
}
