namespace LifeGrpc.Cli.Tests;

public sealed class TerminalTests
{
    private const string Areas =
        "area,basis,age,mx\nNorth,old,0,0.1\nNorth,old,5+,0.1\nSouth,old,0,0.2\nSouth,old,5+,0.2\nSouth,new,0,0.5\nSouth,new,5+,0.5\n";

    [Fact]
    public async Task Each_key_has_a_column_of_its_own()
    {
        var run = await Given.TextAsync("table --at-ages 5 --where area=North,South,basis=old", Areas);

        Assert.Equal(
            [("North", "old", "mx"), ("South", "old", "mx")],
            run.Rows.Select(row => (row["area"], row["basis_key"], row["basis"]))
        );
        Assert.Equal("area=North; basis=old", run.Rows[0]["keys"]);
    }

    [Theory]
    [InlineData("flu,falls", 1 / 0.08)]
    [InlineData("other,ill-defined", 1 / 0.02)]
    public async Task Causes_to_remove_take_commas_and_may_hold_them(string causes, double years)
    {
        const string Counts =
            "cause,age,deaths,population\nflu,0,1,100\nfalls,0,1,100\n\"other,ill-defined\",0,8,100\nflu,5+,1,100\nfalls,5+,1,100\n\"other,ill-defined\",5+,8,100\n";

        var run = await Given.TextAsync(
            $"table --at-ages 5 --causes cause --accept CAUSES_ASSUMED_COMPLETE --without {causes}",
            Counts
        );

        Assert.Equal(years, run.Rows.Column("ex").Single(), 9);
    }

    [Theory]
    [InlineData("table", "out.xlsx")]
    [InlineData("table", "out.TSV")]
    [InlineData("report", "out.pdf")]
    public async Task An_output_named_for_another_format_is_refused(string command, string name)
    {
        using var folder = new TempFolder();
        string path = Path.Combine(folder.Path, name);

        Assert.Equal(2, (await Run.Async(command, Files.Sample, "-o", path)).Code);
        Assert.False(File.Exists(path));
    }

    [Fact]
    public async Task A_screen_starts_with_the_answer_and_leaves_out_its_steps()
    {
        var gap = await Run.OnScreenAsync(120, "compare", Files.Sample, "--sex", "male", "--years", "1940,2014");
        var table = await Run.OnScreenAsync(200, "table", Files.Sample, "--years", "2014", "--at-ages", "0");

        Assert.InRange(
            gap.Output.IndexOf("gap", StringComparison.Ordinal),
            0,
            gap.Output.IndexOf("contribution", StringComparison.Ordinal)
        );
        Assert.DoesNotMatch(@"\b(ax|Lx|deaths)\b", table.Output);
    }
}
