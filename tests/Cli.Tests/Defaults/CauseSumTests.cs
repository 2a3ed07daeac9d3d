namespace LifeGrpc.Cli.Tests;

public class CauseSumTests
{
    private const string Table = "table --causes cause";

    [Theory]
    [InlineData("Heart disease=30|Cancer=20|Other=10", 60)]
    [InlineData("Heart disease=30|Cancer=20|All causes=90", 90)]
    [InlineData("Heart disease=30|Cancer=20|Lung cancer=5|All causes=90", 90)]
    [InlineData("I00-I99=30|C00-C97=20|C33-C34=5|Other=10", 60)]
    public async Task Causes_that_are_known_to_be_all_are_summed_once(string causes, double deaths)
    {
        var run = await Given.TextAsync(Table, Counts(causes));

        Assert.Equal(deaths, run.Rows[0].Number("deaths"));
    }

    [Theory]
    [InlineData("Heart disease=30|Cancer=20", "CAUSES_ASSUMED_COMPLETE", 50)]
    [InlineData("Heart disease=30|Cancer=20|Lung cancer=5|Other=10", "CAUSES_ASSUMED_NESTED", 60)]
    [InlineData("I00-I52=30|I20-I69=20|Other=10", "CAUSES_ASSUMED_DISTINCT", 60)]
    public async Task Other_causes_are_summed_only_if_accepted(string causes, string reason, double deaths)
    {
        var asked = await Given.TextAsync(Table, Counts(causes));
        var accepted = await Given.TextAsync($"{Table} --accept {reason}", Counts(causes));

        Assert.Equal("a.csv: rejected", asked.Said(reason));
        Assert.Equal(deaths, accepted.Rows[0].Number("deaths"));
    }

    private static string Counts(string causes) =>
        "cause,age,deaths,exposure\n"
        + string.Concat(
            from cause in causes.Split('|')
            let parts = cause.Split('=')
            select $"{parts[0]},60,{parts[1]},5000\n{parts[0]},70+,{parts[1]}3,9000\n"
        );
}
