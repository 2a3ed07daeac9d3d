using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

/// <summary>What the command says to someone who has made a slip, or has much to be told.</summary>
public sealed class GuidanceTests : IDisposable
{
    private const string Areas =
        "country,area,year,age,lx\n\"Korea, Republic of\",North,2000-2004,0,100\n\"Korea, Republic of\",North,2000-2004,1,50\n\"Korea, Republic of\",North,2000-2004,2,0\n";

    private readonly TempFolder _folder = new();

    public GuidanceTests()
    {
        File.WriteAllText(_folder["FRATNP.fltper_1x1.txt"], HmdText.File(years: 3, firstYear: 1900));
        File.WriteAllText(_folder["SWE.fltper_1x1.txt"], HmdText.File(years: 2, firstYear: 1950));
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("france", "FRATNP")]
    [InlineData("Sweden", "SWE")]
    [InlineData("swe", "SWE")]
    public async Task An_HMD_country_is_found_by_name_or_code(string typed, string code)
    {
        var run = await Run.Async("profile", _folder.Path, "--population", typed, "--quiet");
        Assert.Equal([code], run.Rows.Select(row => row["population"]).Distinct());
        Assert.Empty(run.Error);
    }

    [Theory]
    [InlineData(
        "--population Frnace",
        "Did you mean France? The tables have population FRATNP, SWE. (NOTHING_SELECTED) Try: --population France"
    )]
    [InlineData("--population Peru", "No table has population 'Peru'. The tables have population FRATNP, SWE.")]
    [InlineData("--years 2020", "No table has year '2020'. The tables run from 1900 to 1951.")]
    [InlineData("--population SWE --years 1901", "The tables otherwise selected run from 1950 to 1951.")]
    [InlineData("--sex male", "The tables have sex female.")]
    [InlineData("--where area=North", "The tables have no key 'area'.")]
    public async Task A_selection_that_finds_nothing_says_what_there_is(string selection, string said)
    {
        await using var server = await TestServer.StartAsync();
        string[] call = ["estimate", _folder.Path, .. selection.Split(' ')];
        var local = await Run.Async(call);
        Assert.Equal(1, local.Code);
        Assert.Contains(said, local.Error);
        Assert.Equal(local, await Run.Async([.. call, "--server", server.Address]));
    }

    [Fact]
    public async Task One_name_that_finds_nothing_among_others_is_a_warning()
    {
        var run = await Run.Async("profile", _folder.Path, "--population", "France,Swden", "--quiet");
        Assert.Equal(3, run.Rows.Count);
        Assert.StartsWith("lifegrpc: warning: No table has population 'Swden'. Did you mean Sweden?", run.Error);
    }

    [Theory]
    [InlineData("--population", "Korea, Republic of", "^$")]
    [InlineData("--where", "area=Nrth", "Try: --where area=North")]
    [InlineData("--where", "aera=North", "no key 'aera', but have area")]
    [InlineData("--years", "2002", "in periods such as 2000-2004")]
    public async Task Keys_periods_and_names_with_commas_are_understood(string option, string value, string said) =>
        Assert.Matches(said, (await Run.WithInputAsync(Areas, "table", "-", option, value, "--quiet")).Error);

    [Theory]
    [InlineData("estimat", "Did you mean estimate?")]
    [InlineData("estimate x --popluation SWE", "There is no option --popluation. Did you mean --population?")]
    [InlineData("bounds --expectancy 2=6 --survivl=2=0.3", "Did you mean --survival?")]
    [InlineData("estimate x --to_age 20", "Did you mean --to-age?")]
    [InlineData("estimate x --until 75", "it belongs to table, compare")]
    [InlineData("estimate x --sex femal", "Did you mean female?")]
    public async Task A_mistyped_word_gets_a_suggestion(string call, string said)
    {
        var run = await Run.Async(call.Split(' '));
        Assert.Equal(2, run.Code);
        Assert.Contains(said, run.Error);
    }

    [Fact]
    public async Task Notices_of_one_kind_fold_into_a_line_unless_all_are_asked_for()
    {
        string input =
            "year,age,lx\n"
            + string.Concat(Enumerable.Range(2000, 30).Select(year => $"{year},0,100\n{year},1,50\n{year},2,0\n"));
        string[] call = ["table", "-", "--at-ages", "0,7", "--quiet"];
        string folded = (await Run.WithInputAsync(input, call)).Error;
        Assert.Contains(
            "(AGE_OUTSIDE_TABLE) [30 like this; --all-notices shows each]",
            Assert.Single(folded.TrimEnd().Split('\n'))
        );
        Assert.Equal(30, (await Run.WithInputAsync(input, [.. call, "--all-notices"])).Error.Count('\n'));
    }

    [Theory]
    [InlineData("--at-ages=0", true)]
    [InlineData("--sum=year", true)]
    [InlineData("--causes=cause", false)]
    public async Task Tables_of_one_cause_each_are_rejected(string option, bool isRejected)
    {
        var run = await Run.Async("table", Path.Combine(Files.Repository, "examples/data/districts.csv"), option);
        Assert.Equal(isRejected, run.Output.Length == 0);
        Assert.Equal(isRejected, run.Error.Contains("Try: --causes cause"));
    }

    [Fact]
    public async Task Notices_are_told_even_if_the_call_fails()
    {
        var run = await Run.Async("compare", _folder.Path, "--first", "year=1800", "--second", "year=1950");
        Assert.Matches(@"No table has year '1800'.*\n.*TOO_FEW_TABLES", run.Error);
    }

    [Theory]
    [InlineData("0.10040", "note")]
    [InlineData("0.11000", "warning")]
    public async Task A_trace_of_disagreement_is_no_warning(string printed, string severity)
    {
        string input =
            $"age,qx,lx\n0,0.50000,100000\n1,{printed},50000\n2,0.20000,45000\n3,0.50000,36000\n4,1.00000,18000\n";
        var run = await Run.WithInputAsync(input, "table", "-");
        Assert.Matches($"{severity}: .*COLUMNS_DISAGREE", run.Error);
        Assert.Equal(severity == "warning", run.Rows[0]["notes"].Contains("COLUMNS_DISAGREE"));
    }

    [Fact]
    public async Task Each_help_page_fits_the_screen_and_groups_its_options()
    {
        Assert.Contains("table", await Run.CommandsAsync());
        foreach (string command in await Run.CommandsAsync())
        {
            string[] page = (await Run.OnScreenAsync(80, command, "--help")).Output.Split("\nExamples:\n");
            Check.All(page[0].Split('\n'), line => Assert.InRange(line.Length, 0, 80));
            Check.All(page[0].Split("\n\n"), group => Assert.InRange(Regex.Count(group, "(?m)^  -"), 0, 11));
            Assert.Contains($"\n  lifegrpc {command} ", page[1]);
        }
    }
}
