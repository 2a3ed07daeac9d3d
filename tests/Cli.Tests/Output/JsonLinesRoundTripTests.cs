namespace LifeGrpc.Cli.Tests;

public class JsonLinesRoundTripTests
{
    [Fact]
    public async Task Tables_written_as_lines_of_json_are_read_back()
    {
        const string Tables = "sex,age,qx\nfemale,0,0.2\nfemale,1,0.5\nfemale,2,1\nmale,0,0.5\nmale,1,0.5\nmale,2,1\n";
        var written = await Given.TextAsync("table --format jsonl", Tables);
        var births = (await Given.TextAsync("table", written.Output)).Rows.FindAll(row => row.Number("age") == 0);
        Assert.Equal(["female", "male"], births.Select(row => row["sex"]));
        Assert.Equal(0.9 + 0.6 + 0.2, births[0].Number("ex"), 9);
        Assert.Equal(0.75 + 0.375 + 0.125, births[1].Number("ex"), 9);
    }
}
