using LifeGrpc.Engine;
using LifeGrpc.Formats;

namespace LifeGrpc.Cli.Tests;

/// <summary>This project sees no internals of Formats or Engine.</summary>
public class EmbeddingSnippetTests
{
    [Fact]
    public async Task The_public_types_pair_and_sum_two_files_as_the_command_does()
    {
        using var folder = new TempFolder();
        string deaths = folder.Write("deaths.csv", "sex,age,deaths\nf,60,10\nf,70+,40\nm,60,20\nm,70+,60\n");
        string people = folder.Write("people.csv", "sex,age,population\nf,60,1100\nf,70+,600\nm,60,900\nm,70+,400\n");

        var options = new ReadOptions
        {
            Combining = new() { Sum = ["sex"], PopulationDate = PopulationDate.Middle },
            Build = new() { Closing = Closing.ConstantHazard },
        };
        NamedTable both = LifeTableReader.ReadAll([deaths, people], options).OfType<NamedTable>().Single();

        double q = 10 * 0.015 / (1 + 5 * 0.015);
        Assert.Equal(10 - 5 * q + (1 - q) * 10, both.Table.ExpectancyAt(60).Value, 12);
        Assert.Equal(Sex.Both, both.Id.Sex);
        var run = await Run.Async(
            "table",
            deaths,
            people,
            "--sum",
            "sex",
            "--population-date",
            "middle",
            "--closing",
            "constant-hazard"
        );
        Assert.Equal(both.Table.Rows.Select(row => row.Expectancy.Value), run.Rows.Column("ex"));
    }
}
