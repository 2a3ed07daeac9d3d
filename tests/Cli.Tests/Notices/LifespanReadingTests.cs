namespace LifeGrpc.Cli.Tests;

/// <summary>
/// Most inputs are the same four lives: a death at 2, one censored at 4, and two deaths at 6. Three quarters outlive
/// age 2, so the mean is 2 + 4 × 3/4 = 5.
/// </summary>
public class LifespanReadingTests
{
    [Theory]
    [InlineData("", "time,event,weight\n2,1,1\n4,0,1\n6,1,2\n")]
    [InlineData("", "AVAL,CNSR\n2,0\n4,2\n6,0\n6,0\n")]
    [InlineData("", "lifespan,fate\n2,D\n4,C\n6,D\n6,D\n")]
    [InlineData("", "days surviving,dead\n2,Y\n4,N\n6,Y\n6,Y\n")]
    [InlineData(" --dead x,y", "time,status\n2,x\n4,z\n6,y\n6,x\n")]
    [InlineData("", "day,dead,censored\n0,0,0\n2,1,0\n4,0,1\n6,2,0\n")]
    [InlineData(" --columns age=a,deaths=b,withdrawals=c", "a,b,c\n2,1,0\n4,0,1\n6,2,0\n")]
    [InlineData("", "event_at,observed,entrance,at_risk\n0,0,4,4\n2,1,0,4\n4,0,0,3\n6,2,0,2\n")]
    [InlineData("", "time,survival\n0,100\n2,100\n2,75\n4,75.3\n6,0\n")]
    [InlineData("", "status,days_to_last_followup,days_to_death\nDead,,2\nAlive,4,\nDead,,6\nDead,,6\n")]
    [InlineData(" --columns entry=a,followup=b", "a,b,event\n0,2,1\n1,3,0\n1,5,1\n0,6,1\n")]
    [InlineData("", "group,lifespan,dead\nname,days,flag\na,2,1\na,4,0\na,6,1\na,6,1\nTotal,18,3\n")]
    public async Task The_same_lives_have_the_same_mean_however_they_are_kept(string options, string file)
    {
        var run = await Given.TextAsync("table --at-ages 0" + options, file);
        Assert.Equal(5, run.Rows[0].Number("ex"), 9);
        Assert.DoesNotContain(": warning: ", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Dates_give_years()
    {
        var run = await Given.TextAsync(
            "table",
            "birth_date,death_date\n2000-01-01,2004-01-01\n2000-01-01,2008-01-01\n"
        );
        Assert.Equal(6, run.Rows[0].Number("ex"), 9);
    }

    [Theory]
    [InlineData("age,time,status\n61,2,1\n70,4,0\n55,6,1\n64,6,1\n")]
    [InlineData("status,time,age\n1,2,61\n0,4,70\n1,6,55\n1,6,64\n")]
    [InlineData("time,status,tank\n2,1,p\n4,0,q\n6,1,p\n6,1,q\n")]
    public async Task An_unused_column_is_named_wherever_it_stands(string file)
    {
        var run = await Given.TextAsync("table", file);
        Assert.Equal(5, run.Rows[0].Number("ex"), 9);
        Assert.Equal("a.csv:1: note", run.Said("COLUMN_IGNORED"));
    }

    [Fact]
    public async Task A_strict_read_guesses_no_role()
    {
        var run = await Given.TextAsync("table --strict", "time,status\n2,1\n4,1\n");
        Assert.Equal("a.csv:1: rejected", run.Said("GUESS_REFUSED"));
    }
}
