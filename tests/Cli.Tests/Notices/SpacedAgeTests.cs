namespace LifeGrpc.Cli.Tests;

/// <summary>Text with one space between its columns, under one death rate: life expectancy is one over it.</summary>
public class SpacedAgeTests
{
    [Theory]
    [InlineData("Under 1", "9 years and over")]
    [InlineData("Less than 1", "9 & over")]
    [InlineData("Moins de 1", "9 ans et plus")]
    [InlineData("unter 1", "9 und älter")]
    [InlineData("Menos de 1", "9 y mas")]
    public async Task No_row_is_lost_for_the_words_in_its_age(string first, string last)
    {
        string[] ages = [first, .. Enumerable.Range(1, 8).Select(age => $"{age}"), last];
        string text = "age deaths exposure\n" + string.Concat(ages.Select(age => $"{age} 250 1000\n"));

        var run = await Given.TextAsync("table", text);

        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], run.Rows.Column("age"));
        Assert.Equal(4, run.Rows[0].Number("ex"), 1e-9);
    }
}
