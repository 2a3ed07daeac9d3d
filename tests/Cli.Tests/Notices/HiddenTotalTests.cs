namespace LifeGrpc.Cli.Tests;

public class HiddenTotalTests
{
    private const string Areas =
        "area,age,deaths,exposure\nNorth,60,10,1000\nNorth,70+,40,500\nSouth,60,30,1500\nSouth,70+,70,700\n";

    private const string Causes =
        "cause,age,deaths,exposure\nheart,60,10,2000\nheart,70+,40,900\ncancer,60,30,2000\ncancer,70+,70,900\n";

    [Theory]
    [InlineData("England,60,40,2500\nEngland,70+,110,1200\n", 40, 110)]
    [InlineData("All areas,60,140,9000\nAll areas,70+,400,4000\n", 140, 400)]
    [InlineData("All other areas,60,140,9000\nAll other areas,70+,400,4000\n", 180, 510)]
    [InlineData("City,60,140,9000\nCity,70+,400,4000\n", 180, 510)]
    [InlineData("East,60,7,800\nEast,70+,25,300\nUpland,60,40,2500\nUpland,70+,110,1200\n", 47, 135)]
    public async Task An_area_that_holds_others_is_counted_once(string rows, int young, int old)
    {
        Run run = await Given.TextAsync("table --sum area", Areas + rows);

        Assert.Equal(new double[] { young, old }, run.Rows.Column("deaths"));
    }

    [Fact]
    public async Task An_area_that_may_hold_the_others_is_summed_only_if_accepted()
    {
        const string Counts = Areas + "England,60,60,3500\nEngland,70+,150,1700\n";

        Run asked = await Given.TextAsync("table --sum area", Counts);
        Run accepted = await Given.TextAsync("table --sum area --accept COUNTS_UNPAIRED", Counts);

        Assert.Equal("a.csv: rejected", asked.Said("COUNTS_UNPAIRED"));
        Assert.Equal([100, 260], accepted.Rows.Column("deaths"));
    }

    [Theory]
    [InlineData("A00-Y89", 40, 110)]
    [InlineData("All causes of death (A00-Y89) excluding S00-T98", 90, 300)]
    public async Task A_cause_that_is_the_total_is_counted_once(string name, int young, int old)
    {
        string total = $"{name},60,{young},2000\n{name},70+,{old},900\n";
        Run run = await Given.TextAsync("table --causes cause", Causes + total);

        Assert.Equal(new double[] { young, old }, run.Rows.Column("deaths"));
    }

    [Fact]
    public async Task Two_equal_halves_are_both_counted()
    {
        string halves = "area,age,deaths,exposure\nA,60,10,1000\nA,70+,40,500\nB,60,10,1001\nB,70+,40,500\n";
        Run run = await Given.TextAsync("table --sum area", halves);

        Assert.Equal(100, run.Rows.Column("deaths").Sum());
        Assert.Null(run.Said("COUNTS_UNPAIRED"));
    }

    [Fact]
    public async Task Causes_are_not_called_unused_when_a_selection_left_one()
    {
        Run run = await Given.TextAsync("table --causes cause --where cause=heart --accept ONE_CAUSE", Causes);

        Assert.Equal(50, run.Rows.Column("deaths").Sum());
        Assert.Null(run.Said("OPTION_UNUSED"));
    }
}
