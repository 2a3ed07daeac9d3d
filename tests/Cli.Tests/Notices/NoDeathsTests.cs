namespace LifeGrpc.Cli.Tests;

public class NoDeathsTests
{
    private const string Area = "age,deaths,exposure\n0,0,10\n1,0,140\n15,0,350\n45,0,200\n65,0,60\n85+,0,5\n";

    [Fact]
    public async Task An_area_without_deaths_has_no_table_of_its_own()
    {
        var run = await Given.TextAsync("table", Area);
        Assert.EndsWith("rejected", run.Said("NO_DEATHS"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Deaths_at_an_age_without_people_make_no_table()
    {
        var run = await Given.TextAsync("table", Area.Replace("85+,0,5", "85,3,0\n90+,0,0"));
        Assert.EndsWith("rejected", run.Said("NO_DEATHS"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_area_without_deaths_has_a_modelled_table()
    {
        var run = await Given.TextAsync("model", Area);
        Assert.Null(run.Said("NO_DEATHS"));
        Assert.InRange(run.Rows.Column("ex").First(), 75, 100);
    }
}
