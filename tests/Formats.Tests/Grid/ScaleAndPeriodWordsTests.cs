namespace LifeGrpc.Formats.Tests;

public class ScaleAndPeriodWordsTests
{
    [Theory]
    [InlineData("Deaths per lakh", 100_000)]
    [InlineData("DeathsPerLakh", 100_000)]
    [InlineData("deathsperlakh", 100_000)]
    [InlineData("rate per 100k", 100_000)]
    [InlineData("deaths per thousand", 1000)]
    [InlineData("DeathsPerMille", 1000)]
    [InlineData("deaths_pourmille", 1000)]
    [InlineData("Sterberate in Promille", 1000)]
    [InlineData("tasa_por_mil", 1000)]
    [InlineData("famille", 0)]
    public void A_header_states_its_scale(string header, double scale) =>
        Assert.Equal(scale, Headers.ScaleOf(header) ?? 0);

    [Theory]
    [InlineData("Death rates per thousand, ages 0 to 100", 1000)]
    [InlineData("Quotients pour 100 000 survivants", 100_000)]
    [InlineData("Deaths per lakh", 100_000)]
    [InlineData("Ages 0 to 100", 0)]
    public void A_title_states_a_scale_only_after_per(string title, double scale) =>
        Assert.Equal(scale, Headers.ScaleInTitle(title) ?? 0);

    [Theory]
    [InlineData("Population in 1000", true)]
    [InlineData("Deaths (in1000)", false)]
    public void Counts_are_in_thousands_where_the_words_stand_apart(string header, bool isInThousands) =>
        Assert.Equal(isInThousands, Headers.IsInThousands(header));

    [Theory]
    [InlineData("2010 to 2014")]
    [InlineData("2010 bis 2014")]
    [InlineData("2010 a 14")]
    public void A_word_may_join_the_years_of_a_period(string text) =>
        Assert.Equal(new Years(2010, 2014), Labels.YearsOf(text));

    [Fact]
    public void Two_years_are_no_period() => Assert.Null(Labels.YearsIn("Tables for 2010 and 2014"));
}
