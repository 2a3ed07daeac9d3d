namespace LifeGrpc.Cli.Tests;

public class FateAndUnitTests
{
    [Theory]
    [InlineData("lifespan,mark\n2,\n4,x\n6,\n6,\n")]
    [InlineData("lifespan,notes\n2,\n4,escaped\n6,\n6,\n")]
    public async Task A_column_that_some_rows_fill_may_mark_censoring(string file)
    {
        var run = await Given.TextAsync("table", file);

        Assert.Equal("a.csv:1: rejected", run.Said("COLUMN_IGNORED"));
    }

    // A death at 2, one censored at 4, and two deaths at 6: the mean is 2 + 4 × 3/4.
    [Theory]
    [InlineData("", "time,alive\n2,0\n4,1\n6,0\n6,0\n")]
    [InlineData("", "time,alive\n2,FALSE\n4,TRUE\n6,FALSE\n6,FALSE\n")]
    [InlineData(" --columns lifespan=time,event=alive_at_end", "time,alive_at_end\n2,0\n4,1\n6,0\n6,0\n")]
    public async Task Under_alive_a_no_is_a_death(string options, string file)
    {
        var run = await Given.TextAsync("table" + options, file);
        Assert.Equal(5, run.Rows[0].Number("ex"), 9);
    }

    // Both enter at birth, and die at 4 and 8 of the entry's unit.
    [Theory]
    [InlineData("entry=age,followup=months", "age,months,dead\n0,48,1\n0,96,1\n", "months to years")]
    [InlineData("entry=age_weeks,followup=days", "age_weeks,days,dead\n0,28,1\n0,56,1\n", "days to weeks")]
    [InlineData(
        "followup=days",
        "birth_date,entry_date,days,dead\n2000-01-01,2000-01-01,1461,1\n2000-01-01,2000-01-01,2922,1\n",
        "days to years"
    )]
    public async Task A_followup_takes_the_unit_of_the_entry(string columns, string file, string note)
    {
        var run = await Given.TextAsync($"table --columns {columns}", file);
        Assert.Equal(6, run.Rows[0].Number("ex"), 9);
        Assert.Contains(note, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Ages_that_are_equal_in_decimals_are_one_age()
    {
        var run = await Given.TextAsync("table", "entry,followup,dead\n60.2,10.9,1\n60,11.1,1\n");
        Assert.Equal(71.1, run.Rows[0].Number("age") + run.Rows[0].Number("ex"), 9);
        Assert.DoesNotContain("71.10000000000001 follows", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_age_beside_a_shorter_time_is_offered_as_the_entry()
    {
        var run = await Given.TextAsync("table", "age,time,status\n61,2,1\n70,4,0\n55,6,1\n64,6,1\n");
        Assert.Contains("entry=age,followup=time", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Codes_of_death_without_lifespans_are_unused()
    {
        var run = await Given.TextAsync("table --dead 2", "age,lx\n0,100\n1,50\n2,0\n");
        Assert.Contains("OPTION_UNUSED", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Probabilities_without_a_unit_share_a_scale()
    {
        var run = await Given.TextAsync("model --at-ages 0", "country,year,IMR,U5MR\nNorth,2020,0.9,1.2\n");
        Assert.Contains("1q0=IMR/1000,5q0=U5MR/1000", run.Error, StringComparison.Ordinal);
    }
}
