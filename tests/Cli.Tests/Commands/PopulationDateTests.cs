namespace LifeGrpc.Cli.Tests;

/// <summary>The deaths of 2001 over a population that doubles each year, so that each date gives another exposure.</summary>
public class PopulationDateTests
{
    private const string Deaths = "year,age,deaths\n2001,60,30\n2001,70+,100\n";
    private const string Header = "year,age,population\n";
    private const string Before = "2000,60,1000\n2000,70+,400\n";
    private const string During = "2001,60,2000\n2001,70+,800\n";
    private const string After = "2002,60,4000\n2002,70+,1600\n";

    [Theory]
    [InlineData("start", (2000 + 4000) / 2.0, (800 + 1600) / 2.0)]
    [InlineData("middle", 2000.0, 800.0)]
    [InlineData("end", (1000 + 2000) / 2.0, (400 + 800) / 2.0)]
    public async Task Exposure_is_the_count_at_mid_year_or_the_mean_of_those_around_the_year(
        string date,
        double closed,
        double open
    )
    {
        var run = await Given.TextAsync(
            $"table --closing constant-hazard --population-date {date}",
            Deaths,
            Header + Before + During + After
        );
        var rows = run.Rows;
        Assert.Equal(["2001", "2001"], rows.Select(row => row["year"]));
        Assert.Equal([closed, open], rows.Column("exposure"));

        double m = 30 / closed;
        double q = 10 * m / (1 + 5 * m);
        Assert.Equal(open / 100, rows[1].Number("ex"), 9);
        Assert.Equal(10 - 5 * q + (1 - q) * open / 100, rows[0].Number("ex"), 9);
    }

    [Theory]
    [InlineData("start", Before + During)]
    [InlineData("end", During + After)]
    public async Task A_year_with_a_count_at_only_one_of_its_ends_is_rejected(string date, string people)
    {
        var run = await Given.TextAsync($"table --population-date {date}", Deaths, Header + people);
        Assert.Equal("a.csv: rejected", run.Said("MISSING_COUNTS"));
        Assert.Equal((1, ""), (run.Code, run.Output));
    }
}
