using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

public class ScreenTests
{
    private static readonly string Sample = Path.Combine(Files.Repository, "samples");

    [Theory]
    [InlineData("profile", 110)]
    [InlineData("profile", 60)]
    [InlineData("fit", 80)]
    [InlineData("table", 80)]
    [InlineData("estimate", 30)]
    [InlineData("inspect", 70)]
    public async Task A_table_fits_the_screen_and_loses_no_value(string command, int width)
    {
        var wide = await Run.Async(command, Sample, "--years", "2012-2014", "--format", "table");
        var fitted = await Run.OnScreenAsync(width, command, Sample, "--years", "2012-2014", "--quiet");
        Check.All(fitted.Output.Split('\n'), line => Assert.InRange(line.Length, 0, width));

        static string[] Numbers(string text) =>
            [.. Regex.Matches(text, @"-?\d+(\.\d+)?").Select(match => match.Value).Distinct().Order()];
        Assert.Equal(Numbers(wide.Output), Numbers(fitted.Output));
    }

    [Fact]
    public async Task One_result_is_a_list_on_a_screen_and_a_row_elsewhere()
    {
        string[] call = ["bounds", "--survival", "2=0.35", "--expectancy", "2=6", "--format", "table"];
        Assert.Matches(@"(?m)^lower +2\.80\nupper +4\.10$", (await Run.OnScreenAsync(200, call)).Output);
        Assert.Equal(2, (await Run.Async(call)).Output.Count('\n'));
    }

    [Fact]
    public async Task Every_part_of_a_long_table_says_whose_it_is()
    {
        var run = await Run.OnScreenAsync(100, "table", Sample, "--sex", "male", "--quiet");
        Assert.Equal((75 * 110 + 999) / 1000, Regex.Count(run.Output, "sex: male"));
    }

    [Fact]
    public void East_Asian_letters_take_two_cells() =>
        Assert.Equal(
            ["area    ex", "東京都   1", "Oslo     2"],
            FittedTable.Lines([new("area", ["東京都", "Oslo"], false, true), new("ex", ["1", "2"], true, false)], 80)
        );

    [Fact]
    public async Task Progress_shows_the_share_read_and_ends_before_a_notice()
    {
        using var error = new MemoryStream();
        var terminal = new Terminal(Stream.Null, Stream.Null, error) { ErrorIsScreen = true };
        using var bar = new ProgressBar(terminal, () => 200, () => 50);
        terminal.Progress = bar;
        string Shown() => System.Text.Encoding.UTF8.GetString(error.ToArray());

        await ServerProcess.UntilAsync(() => Shown().Contains("25%"));
        terminal.Say("Done.");

        Assert.EndsWith("Done.\n", Shown());
    }
}
