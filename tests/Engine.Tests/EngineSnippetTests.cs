namespace LifeGrpc.Engine.Tests;

/// <summary>The code of docs/sdk.md.</summary>
public class EngineSnippetTests
{
    [Fact]
    public void Building_and_bounding()
    {
        LifeTable table = LifeTable.Build(
            new()
            {
                Ages = new double[] { 0, 1, 2, 3 },
                Deaths = new double[] { 10, 20, 30, 40 },
                Exposures = new double[] { 100, 200, 300, 400 },
            }
        );
        Estimate estimate = LifeExpectancy.Estimate(table, 0, 2, rules: [QuadratureRule.Exponential]);
        Interval? confidence = Chiang.ConfidenceIntervals(table)?[0];

        Assert.Equal(10, estimate.Value(), 0.002);
        Assert.Equal(10, (confidence.Value.Lower + confidence.Value.Upper) / 2, 1e-12);
    }

    [Fact]
    public void Reading_files()
    {
        var (path, output) = (Files.Sample, new StringWriter());

        foreach (Reading reading in LifeTableReader.Read(path, new() { Selects = id => id.Sex == Sex.Female }))
        {
            output.WriteLine(
                reading switch
                {
                    NamedTable named => $"{named.Id.Years?.First}: {CriticalAges.Of(named.Table).MinHazard.Age:F1}",
                    Notice notice => $"{notice.File}: {notice.Message}",
                    _ => "",
                }
            );
        }

        Assert.Equal(75 + 2, output.ToString().Count('\n'));
    }
}
