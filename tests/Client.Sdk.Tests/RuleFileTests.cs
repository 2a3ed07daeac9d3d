namespace LifeGrpc.Client.Sdk.Tests;

public class RuleFileTests
{
    // Files like this one are in users' hands: every later release must open it.
    private const string Version1 = """
        { "format": "lifegrpc-rule", "version": 1, "fits": [
          { "ages": [0, 5, 20], "weights": [0.875, 0.5], "population": "FRATNP", "sex": "Female", "kind": "Period", "grid": "1x1", "years": [1816, 2015] } ] }
        """;

    [Fact]
    public void Version_1_opens_whole_and_saves_as_it_was()
    {
        using var folder = new TempFolder();
        var expected = new FittedWeights
        {
            Group = new()
            {
                Population = "FRATNP",
                Sex = Sex.Female,
                Kind = TableKind.Period,
                Grid = "1x1",
                FirstYear = 1816,
                LastYear = 2015,
            },
            Ages = { 0, 5, 20 },
            Weights = { 0.875, 0.5 },
        };
        Assert.Equal(expected, RuleFile.Load(folder.Write("old.json", Version1)).Fitted.Fits.Single());
        using var saved = new MemoryStream();
        RuleFile.Save(saved, [new Fit { Rule = expected }]);
        Assert.True(
            System.Text.Json.Nodes.JsonNode.DeepEquals(
                System.Text.Json.Nodes.JsonNode.Parse(Version1),
                System.Text.Json.Nodes.JsonNode.Parse(saved.ToArray())
            )
        );
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("lifegrpc-rule", "other", "not a rule file")]
    [InlineData("\"weights\"", "\"w\"", "$.fits[0]")]
    [InlineData("] }\n", "", "not a whole rule file")]
    public void Anything_else_is_refused_with_the_cause(string from, string to, string words)
    {
        using var folder = new TempFolder();
        Assert.Contains(
            words,
            Assert
                .Throws<InvalidDataException>(() =>
                    RuleFile.Load(folder.Write("bad.json", (Version1 + "\n").Replace(from, to)))
                )
                .Message
        );
    }
}
