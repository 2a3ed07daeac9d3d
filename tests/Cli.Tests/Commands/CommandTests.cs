namespace LifeGrpc.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_whole_archive_is_estimated_and_gives_the_same_bytes_through_a_server()
    {
        await using var server = await TestServer.StartAsync();
        var local = await Run.Async("estimate", Files.Archive);
        Assert.Equal(4 * (12_317 - 22), local.Rows.Count);
        Assert.Contains("(TABLE_MISSING) [22 like this", local.Error);
        Assert.Equal(local, await Run.Async("estimate", Files.Archive, "--server", server.Address));
    }

    [Theory]
    [InlineData("profile", 12_295)]
    [InlineData("profile --critical-ages single-year --interpolation spline --hazard qx", 12_295)]
    [InlineData("curves --survival 1,0.5,0.00001 --interpolation spline", 3 * 12_295)]
    [InlineData(
        "estimate --from-age 0,104 --to-age 107.5 --via 1 --rule stretched,calibrated,lobatto:5,exponential",
        2 * 12_295
    )]
    [InlineData("census", 3864)]
    public async Task The_whole_archive_runs_with_nothing_undefined(string command, int rows)
    {
        var run = await Run.Async([.. command.Split(' '), Files.Archive]);
        Assert.Equal(rows, run.Rows.Count);
        Assert.DoesNotMatch("NaN|Infinity|∞", run.Output);
    }

    [Theory]
    [InlineData("estimate --rule calibrated --via 5")]
    [InlineData("fit --nodes 3")]
    [InlineData("profile --format jsonl")]
    [InlineData("curves --format table")]
    [InlineData("table --abridge")]
    [InlineData("compare --years 1900,1901")]
    public async Task A_folder_gives_the_same_bytes_in_process_and_through_a_server(string command)
    {
        await using var server = await TestServer.StartAsync();
        _folder.Write("b/ATL/STATS/fltper_1x1.txt", HmdText.File(2));
        _folder.Write("a.zip", HmdText.Zip(("LEM.txt", HmdText.File(5, 1950)), ("notes", "Nothing here.")));
        _folder.Write("c.txt", "");
        string[] args = [.. command.Split(' '), _folder.Path];
        var local = await Run.Async(args);
        Assert.Equal(1, local.Code);
        Assert.Contains("ATL", local.Output);
        Assert.Equal(local, await Run.Async([.. args, "--server", server.Address]));
    }

    [Fact]
    public async Task A_corrupt_table_is_named_with_its_file_and_line_and_the_exit_code_is_1()
    {
        var path = _folder.Write("ATL.txt", HmdText.File().Replace("  1901          40 ", "  1901          4x "));
        var run = await Run.Async("estimate", path.Replace("\\", "/"), "--to-age", "20", "-o", _folder["out.csv"]);
        Assert.Equal(1, run.Code);
        Assert.Contains("ATL.txt:155: rejected: ATL female 1901", run.Error);
        Assert.Equal(["1900", "1902"], Csv.Parse(File.ReadAllText(_folder["out.csv"])).Select(row => row["year"]));
    }

    [Theory]
    [InlineData("estimate", "Give a file")]
    [InlineData("estimate nowhere.csv", "no file or folder at nowhere.csv")]
    [InlineData("estimate - --to-age twenty", "--to-age: 'twenty' is not a number")]
    [InlineData("estimate - --sex other", "female, male, both")]
    [InlineData("estimate - --rule midpoint", "not a rule")]
    [InlineData("estimate - --rule lost.json", "no rule file")]
    [InlineData("estimate - --years 2000-1900", "run backward")]
    [InlineData("estimate - --too-age 20", "no option --too-age")]
    [InlineData("estimate --dataset hmd", "needs --server")]
    [InlineData("estimat", "lifegrpc --help")]
    [InlineData("bounds", "Give what you know")]
    [InlineData("bounds --survival 5=0.8,60=0.9 --expectancy 60=20", "at age 5 to 0.9 at age 60")]
    [InlineData("bounds --survival 5=0.8,5=0.9 --expectancy 5=20", "both 0.8 and 0.9")]
    [InlineData("fit - --nodes 3 --via 5", "but not both")]
    [InlineData("report -", "--output")]
    public async Task A_wrong_call_exits_2_and_says_what_is_wrong(string command, string words)
    {
        var run = await Run.Async(command.Split(' '));
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public async Task An_output_file_is_untouched_when_nothing_is_found_and_never_replaces_an_input()
    {
        var output = _folder.Write("out.csv", "earlier");
        Assert.Equal(1, (await Run.Async("estimate", Files.Sample, "--years", "1066", "-o", output)).Code);
        Assert.Equal(2, (await Run.Async("estimate", output, "-o", output)).Code);
        Assert.Equal(["earlier"], Directory.GetFiles(_folder.Path).Select(File.ReadAllText));
    }

    [Fact]
    public async Task Bounds_agrees_with_estimate_on_the_same_numbers()
    {
        var (at5, at60) = (HmdText.Printed(1900, 5), HmdText.Printed(1900, 60));
        var table = (
            await Run.WithInputAsync(
                HmdText.File(1),
                "estimate",
                "-",
                "--to-age",
                "60",
                "--via",
                "5",
                "--rule",
                "calibrated",
                "--rule",
                "power:2"
            )
        ).Rows.Single();
        var few = (
            await Run.Async(
                "bounds",
                "--survival",
                $"5={at5.Survivors / 1e5},60={at60.Survivors / 1e5}",
                "--expectancy",
                $"60={at60.Expectancy}",
                "--rule",
                "calibrated,power:2"
            )
        ).Rows.Single();
        Check.All(["lower", "upper", "calibrated", "power:2", "empirical_low"], column =>
            Assert.Equal(table.Number(column), few.Number(column), 1e-9)
        );
    }

    [Fact]
    public async Task A_saved_rule_gives_each_sex_the_error_that_its_fit_reported()
    {
        var file = _folder["us.json"];
        var fits = (await Run.Async("fit", Files.Sample, "--to-age", "60", "--via", "5,40", "--save", file)).Rows;
        var estimates = (await Run.Async("estimate", Files.Sample, "--rule", file)).Rows;
        Check.All(fits, fit =>
            Assert.Equal(
                fit.Number("rmse"),
                Math.Sqrt(
                    estimates
                        .Where(row => row["sex"] == fit["sex"])
                        .Average(row => Math.Pow(row.Number(file) - row.Number("actual"), 2))
                ),
                1e-9
            )
        );
        Assert.Equal(2, (await Run.Async("estimate", Files.Sample, "--rule", file, "--to-age", "20")).Code);
    }

    [Theory]
    [InlineData("mx")]
    [InlineData("qx")]
    [InlineData("lx")]
    [InlineData("dx")]
    public async Task A_written_table_is_rebuilt_from_each_of_its_columns(string column)
    {
        var first = await Run.Async("table", Files.Sample, "--years", "1950", "--abridge");
        var again = await Run.WithInputAsync(first.Output, "table", "-", "--build-from", column);
        Assert.Equal(first.Rows.Count, again.Rows.Count);
        Check.All(first.Rows.PairedWith(again.Rows), pair =>
            Assert.Equal(pair.First.Number("ex"), pair.Second.Number("ex"), 1e-9)
        );
    }

    [Fact]
    public async Task Compare_needs_exactly_two_tables_and_its_parts_sum_to_their_gap()
    {
        var rows = (
            await Run.WithInputAsync(HmdText.File(), "compare", "-", "--first", "year=1902", "--second", "year=1900")
        ).Rows;
        Assert.Equal(
            HmdText.Printed(1900, 0).Expectancy - HmdText.Printed(1902, 0).Expectancy,
            rows.Column("contribution").Sum(),
            1e-9
        );
        Assert.Equal(
            (2, 1),
            (
                (await Run.WithInputAsync(HmdText.File(3), "compare", "-")).Code,
                (await Run.WithInputAsync(HmdText.File(1), "compare", "-")).Code
            )
        );
    }

    [Theory]
    [InlineData("stage,young,old\nyoung,0,0\nold,1,0.5\n")]
    [InlineData("young;old\n0;0\n1;0,5\n")]
    [InlineData("0 0\n1 0.5\n")]
    public async Task A_stage_matrix_is_read_from_a_file(string text)
    {
        var run = await Run.WithInputAsync(text, "stages", "-");
        Assert.Equal([3, 2], run.Rows.Column("mean"));
    }

    [Fact]
    public async Task Other_commands_accept_a_stage_matrix_and_refuse_an_immortal_one()
    {
        Assert.Equal(
            3,
            (
                await Run.WithInputAsync(
                    "stage,young,old\nyoung,0,0\nold,1,0.5\n",
                    "estimate",
                    "-",
                    "--to-age",
                    "2",
                    "--where",
                    "stage=young"
                )
            )
                .Rows.Single()
                .Number("actual")
        );
        Assert.Contains("Nobody ever dies in stage 2", (await Run.Async("stages", "--matrix", "0.5,0;0.3,1")).Error);
    }

    [Fact]
    public async Task Census_takes_options_or_a_file_and_warns()
    {
        var options = await Run.Async(
            "census",
            "--counts",
            "10,12,14,12,6,0",
            "--births",
            "12",
            "--infant-deaths",
            "1"
        );
        var file = await Run.WithInputAsync(
            "age,start,end,births,infant_deaths\n0,10,10,12,1\n1,10,14,,\n2,14,14,,\n4,6,6,,\n3,12,12,,\n",
            "census",
            "-"
        );
        Check.All([options, file], run =>
            Assert.Equal((4.5, "violated"), (run.Rows.Single().Number("rao_carey"), run.Rows[0]["stationarity"]))
        );
        Assert.Contains("decades wrong", options.Error);
    }

    [Theory]
    [InlineData("age,population\n0,10\n1,9\n3,8\n", "stdin:4", "AGE_GAP")]
    [InlineData("age,population\n0,10\n1,-9\n2,8\n", "stdin:3", "NEGATIVE_COUNT")]
    [InlineData("age,male,female\n0,10,10\n1,9,9\n", "--columns count=", "COLUMNS_NOT_FOUND")]
    public async Task A_census_file_that_cannot_be_used_is_refused_by_name(string text, string words, string reason)
    {
        var run = await Run.WithInputAsync(text, "census", "-", "--births", "12", "--infant-deaths", "1");
        Assert.Equal(1, run.Code);
        Check.All([words, reason], part => Assert.Contains(part, run.Error));
    }
}
