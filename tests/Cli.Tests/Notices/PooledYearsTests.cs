namespace LifeGrpc.Cli.Tests;

public class PooledYearsTests
{
    [Theory]
    [InlineData("population,years", 3, true)]
    [InlineData("population,years", 1, false)]
    [InlineData("population,year", 3, false)]
    [InlineData("exposure,years", 3, false)]
    public async Task A_number_of_years_beside_a_population_must_be_settled(string headers, int years, bool isRejected)
    {
        string file = $"age,deaths,{headers}\n60,30,1000,{years}\n70,90,800,{years}\n80+,150,500,{years}\n";
        var run = await Given.TextAsync("table", file);
        Assert.Equal(isRejected ? 1 : 0, run.Code);
        Assert.Equal(isRejected, run.Error.Contains("exposure=population*3", StringComparison.Ordinal));
    }
}
