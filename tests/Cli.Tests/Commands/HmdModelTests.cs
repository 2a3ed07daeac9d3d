namespace LifeGrpc.Cli.Tests;

public class HmdModelTests
{
    [Fact]
    public async Task The_model_keeps_the_chance_in_a_small_countrys_counts()
    {
        string[] chosen =
        [
            Files.Archive,
            "--from-counts",
            "--population",
            "LUX",
            "--years",
            "2010",
            "--sex",
            "female",
            "--at-ages",
            "0",
        ];

        var chiang = (await Run.Async(["table", .. chosen])).Rows.Single();
        var model = (await Run.Async(["model", .. chosen])).Rows.Single();

        Assert.Equal("", model["safe_lower"]);
        Assert.Equal(chiang.Number("ex_lower"), model.Number("empirical_low"), 0.1);
        Assert.Equal(chiang.Number("ex_upper"), model.Number("empirical_high"), 0.1);
    }
}
