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

    [Fact]
    public void The_model_meets_a_row_of_indicators()
    {
        using var folder = new TempFolder();
        var (path, output, cancellationToken) = (
            folder.Write("a.csv", "country,sex,5q0,45q15\nAtlantis,female,0.05,0.2\n"),
            new StringWriter(),
            CancellationToken.None
        );

        foreach (Reading reading in LifeTableReader.Read(path, new() { Purpose = Purpose.Models }, cancellationToken))
        {
            output.WriteLine(
                reading switch
                {
                    NamedModel named => $"{named.Id.Population}: {named.Model.Table.Survivors[5]:F0} reach age 5",
                    Notice { Reason: ReasonNames.UnlikeReference } notice =>
                        $"Check {notice.File}, line {notice.Line}.",
                    _ => "",
                }
            );
        }

        Assert.Contains("Atlantis: 95000 reach age 5", output.ToString());
    }
}
