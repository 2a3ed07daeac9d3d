using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

public class AnswerFirstTests
{
    private static readonly string Sample = Path.Combine(Files.Repository, "samples");
    private static readonly string Districts = Path.Combine(Files.Repository, "examples", "data", "districts.csv");
    private static readonly string Beetles = Path.Combine(Files.Repository, "examples", "data", "beetles.csv");

    [Fact]
    public async Task A_few_ages_show_the_expectancy_and_its_limits_after_the_names()
    {
        string[] call = ["table", Districts, "--causes", "cause", "--at-ages", "0,65"];
        var screen = await Run.OnScreenAsync(80, call);
        Assert.Matches(@"(?m)^sex +year +age +area +ex +(ex_)?lower +(ex_)?upper", screen.Output);
        Check.All(screen.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));

        var wide = await Run.Async([.. call, "--interest", "0.03", "--format", "table"]);
        Assert.Matches(@"area +ex +ex_lower +ex_upper .*annuity .*mx +qx", wide.Output);
        Assert.Contains(",age,mx,qx,ax,lx,dx,Lx,Tx,ex,", (await Run.Async(call)).Output);
    }

    [Fact]
    public async Task One_row_lists_the_expectancy_first()
    {
        var run = await Run.OnScreenAsync(80, "table", Sample, "--years", "2014", "--sex", "male", "--at-ages", "0");
        Assert.Matches(@"(?m)^age +0\nex +\d", run.Output);
    }

    [Fact]
    public async Task Fields_keep_the_order_asked()
    {
        var run = await Run.OnScreenAsync(
            80,
            "table",
            Sample,
            "--years",
            "2014",
            "--at-ages",
            "0",
            "--fields",
            "qx,ex"
        );
        Assert.Matches(@"(?m)qx +ex$", run.Output);
    }

    [Fact]
    public void Long_names_wrap_before_an_answer_is_parted_from_its_limits()
    {
        ScreenColumn[] columns =
        [
            new("population", ["Upper Valley of the East", "Lower Valley of the West"], false, true),
            new("keys", ["class=one smoker=no x=10", "class=two smoker=no x=20"], false, true),
            new("year", ["2010-2014", "2015-2019"], false, true),
            new("ex", ["80.00", "70.00"], true, false) { IsAnswer = true },
            new("ex_lower", ["79.00", "69.00"], true, false) { IsAnswer = true },
            new("ex_upper", ["81.00", "71.00"], true, false) { IsAnswer = true },
            new("mx", ["0.001000", "0.002000"], true, false),
        ];
        string[] lines = [.. FittedTable.Lines(columns, 80)];
        Assert.Matches(@"80\.00 +79\.00 +81\.00", string.Join('\n', lines));
        Check.All(lines, line => Assert.InRange(line.Length, 0, 80));
    }

    [Fact]
    public async Task A_law_shows_each_fit_once_and_then_its_parameters()
    {
        string[] tables = (await Run.OnScreenAsync(200, "law", Beetles)).Output.Split("\n\n");
        Assert.Contains("aic", tables[0]);
        Assert.Equal(2, Regex.Count(tables[0], "gompertz"));
        Assert.DoesNotContain("aic", tables[1]);
        Assert.Equal(4, Regex.Count(tables[1], "gompertz"));
    }

    [Fact]
    public async Task A_comparison_starts_with_its_gap()
    {
        string[] call = ["compare", Sample, "--years", "2014", "--first", "sex=male", "--second", "sex=female"];
        string[] tables = (await Run.OnScreenAsync(80, call)).Output.Split("\n\n");
        Assert.Matches(@"(?m)^gap +\d", tables[0]);
    }
}
