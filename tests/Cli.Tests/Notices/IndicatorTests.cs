namespace LifeGrpc.Cli.Tests;

/// <summary>Indicators as they are published. Of 100,000 born, 5q0 = 0.03 leaves 97,000 at age 5.</summary>
public class IndicatorTests
{
    private const string AtFive = "model --at-ages 5";
    private const string Unscaled = "Location,Time,TFR,IMR,Q5\nNorth,2000,2.1,25,30\n";

    [Theory]
    [InlineData("Year,Sex,q0_1,q0_5\n2000,Females,0.025,0.03\n", "")]
    [InlineData("Country,\"Mortality rate, under-5 (per 1,000 live births)\"\nNorth,30\n", "")]
    [InlineData("Country,Indicator,Unit,Value\nNorth,IMR,per 1000,25\nNorth,U5MR,per 1000,30\nNorth,TFR,,2\n", "")]
    [InlineData("Under-five mortality per 1000\nCountry,Bounds,1990.5\nN,Lower,20\nN,Median,30\nN,Upper,40\n", "")]
    [InlineData("country,1q0,4q1,5q0\nNorth,0.025,0.005,0.03000\n", "")]
    [InlineData("country,5q0\nNorth,0.03\nTotal,0.03\n", "")]
    [InlineData("country,risk\nNorth,3\n", " --strict --columns 5q0=risk/100")]
    [InlineData("country,1990\nNorth,30\n", " --strict --columns 5q0=*/1000")]
    public async Task Each_layout_gives_one_table(string text, string options)
    {
        var run = await Given.TextAsync(AtFive + options, text);
        Assert.Equal(97_000, Assert.Single(run.Rows).Number("lx"), 4);
        Assert.Null(run.Said("SCALE_ASSUMED"));
    }

    [Fact]
    public async Task A_guessed_scale_is_a_warning_and_a_note()
    {
        var run = await Given.TextAsync(AtFive, Unscaled);
        Assert.Equal(97_000, Assert.Single(run.Rows).Number("lx"), 4);
        Assert.Contains("SCALE_ASSUMED", run.Rows[0]["notes"]);
        Assert.Matches("warning: .*SCALE_ASSUMED", run.Error);
    }

    [Fact]
    public async Task A_strict_read_guesses_no_scale()
    {
        var run = await Given.TextAsync(AtFive + " --strict", Unscaled);
        Assert.Contains("GUESS_REFUSED", run.Error);
        Assert.Contains("1q0=IMR/1000,5q0=Q5/1000", run.Error);
    }

    [Fact]
    public async Task Columns_by_sex_give_tables_by_sex()
    {
        var run = await Given.TextAsync("model --at-ages 0", "Location,LEx,LExMale,LExFemale\nNorth,70,68,72\n");
        Assert.Equal("both male female", string.Join(' ', run.Rows.Select(row => row["sex"])));
        Assert.Equal([70.0, 68, 72], run.Rows.Select(row => Math.Round(row.Number("ex"), 6)));
    }

    [Fact]
    public async Task Probabilities_that_differ_by_more_than_rounding_are_refused()
    {
        var run = await Given.TextAsync(AtFive, "country,1q0,4q1,5q0\nNorth,0.025,0.005,0.040\n");
        Assert.Contains("CONTRADICTORY_INPUT", run.Error);
    }
}
