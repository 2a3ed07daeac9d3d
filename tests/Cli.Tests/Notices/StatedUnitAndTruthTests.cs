namespace LifeGrpc.Cli.Tests;

public class StatedUnitAndTruthTests
{
    private const string Cube = """
        {"version": "2.0", "class": "dataset", "id": ["age", "m"], "size": [4, 1], "value": [0.2, 0.5, 0.75, 0.9],
         "dimension": {"age": {"category": {"index": ["0", "1", "2", "3+"]}}, "m": {"category": CATEGORY}}}
        """;

    [Fact]
    public async Task AUnitOfJsonStatScalesItsValues()
    {
        Run run = await CubeAsync("""{"index": ["mx"], "unit": {"mx": {"decimals": 2, "label": "per 100"}}}""");

        Assert.Contains(",0.002,", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AUnitThatDisagreesWithItsLabelIsRefused()
    {
        Run run = await CubeAsync("""{"label": {"mx": "mx (per 1000)"}, "unit": {"mx": {"label": "per 100"}}}""");

        Assert.Contains("disagrees with its unit", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("wahr", "falsch")]
    [InlineData("vrai", "faux")]
    [InlineData("verdadero", "falso")]
    public async Task TruthIsReadInOtherLanguages(string yes, string no)
    {
        Run expected = await Given.TextAsync("table", Lives("1", "0"));
        Run run = await Given.TextAsync("table", Lives(yes, no));

        Assert.NotEmpty(run.Rows);
        Assert.Equal(expected.Rows.Select(row => row["ex"]), run.Rows.Select(row => row["ex"]));
    }

    private static string Lives(string yes, string no) => $"lifespan,dead\n3,{yes}\n5,{no}\n8,{yes}\n9,{yes}\n";

    private static Task<Run> CubeAsync(string category) =>
        Given.TextAsync("table --species other", Cube.Replace("CATEGORY", category, StringComparison.Ordinal));
}
