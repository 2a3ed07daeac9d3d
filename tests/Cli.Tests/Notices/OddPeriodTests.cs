namespace LifeGrpc.Cli.Tests;

public class OddPeriodTests
{
    [Theory]
    [InlineData(0, true)]
    [InlineData(25, false)]
    public async Task A_summed_year_that_lacks_its_deaths_is_rejected(int deaths, bool isRejected)
    {
        string counts =
            $"year,age,deaths,exposure\n2022,0,40,200\n2022,1+,50,100\n2023,0,{deaths},200\n2023,1+,{deaths},100\n";

        var run = await Given.TextAsync("table --sum year", counts);

        Assert.Equal(isRejected ? "a.csv: rejected" : null, run.Said("PERIODS_DIFFER"));
    }
}
