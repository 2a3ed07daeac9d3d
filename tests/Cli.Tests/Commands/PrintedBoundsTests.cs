namespace LifeGrpc.Cli.Tests;

/// <summary>Safe bounds take no more from a file than it printed.</summary>
public class PrintedBoundsTests
{
    [Fact]
    public async Task An_open_group_of_counts_bounds_nothing()
    {
        var run = await Given.TextAsync(
            "estimate --from-age 4 --to-age 4 --max-age 12",
            "age,deaths,exposure\n0,100,1000\n2,160,800\n4+,250,500\n"
        );
        Assert.Equal((0.0, 12.0 - 4), (run.Rows[0].Number("safe_lower"), run.Rows[0].Number("safe_upper")));
    }

    [Fact]
    public async Task Life_expectancies_to_three_digits_are_coarser_above_ten()
    {
        var run = await Given.TextAsync(
            "estimate --from-age 5 --to-age 5",
            "age,lx,ex\n0,1000,14.7\n5,903,11.1\n10,702,8.47\n15+,451,6.79\n"
        );
        Assert.Equal(11.05, run.Rows[0].Number("safe_lower"), 9);
        Assert.Equal(11.15, run.Rows[0].Number("safe_upper"), 9);
    }

    [Fact]
    public async Task Printed_indicators_are_met_exactly_and_bounded_over_their_rounding()
    {
        var run = await Given.TextAsync("model --at-ages 15,60", "country,sex,5q0,45q15,e60\nA,male,0.05,0.2,18\n");
        Assert.Equal(0.8, run.Rows[1].Number("lx") / run.Rows[0].Number("lx"), 6);
        Assert.Equal(18, run.Rows[1].Number("ex"), 6);
        Assert.Equal(17.5, run.Rows[1].Number("safe_lower"), 9);
        Assert.Equal(18.5, run.Rows[1].Number("safe_upper"), 9);

        // Cohen's bounds, with survival from 0.75 to 0.85.
        Assert.Equal(0.75 * (45 + 17.5), run.Rows[0].Number("safe_lower"), 9);
        Assert.Equal(45 + 0.85 * 18.5, run.Rows[0].Number("safe_upper"), 9);
    }
}
