namespace LifeGrpc.Cli.Tests;

/// <summary>With one rate m in a group of ten years and an open group, e = 1/m whatever the counts are summed from.</summary>
public sealed class CountsTests : IDisposable
{
    private const string ByCause =
        "year,cause,age,deaths,population\n2000,a,60,10,1000\n2000,a,70+,60,1000\n2000,other,60,10,1000\n2000,other,70+,40,1000\n"
        + "2010,a,60,5,1000\n2010,a,70+,30,1000\n2010,other,60,15,1000\n2010,other,70+,20,1000\n";

    private const string Conventional = "--closing=constant-hazard";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Windows_sum_deaths_and_people_and_name_a_missing_year()
    {
        int[] years = [2000, 2001, 2002, 2004];
        string file = _folder.Write(
            "a.csv",
            "year,sex,age,deaths,exposure\n"
                + string.Concat(
                    from year in years
                    from sex in "fm"
                    select $"{year},{sex},60,1,100\n{year},{sex},70+,{year - 1990},100\n"
                )
        );
        var run = await Run.Async("table", file, "--sum", "year,sex", "--window", "2", "--at-ages", "70", Conventional);
        var rows = Csv.Parse(run.Output);
        Assert.Equal(["2000-2001", "2001-2002"], rows.Select(row => row["year"]));
        Assert.Equal([42, 46], rows.Column("deaths"));
        Assert.Equal(400 / 42.0, rows[0].Number("ex"), 12);
        Assert.Equal(1, run.Code);
        Assert.Contains("no counts for 2003", run.Error);
    }

    [Fact]
    public async Task Files_are_paired_by_their_names_and_what_has_no_partner_is_named()
    {
        string deaths = _folder.Write("d.csv", "area,age,deaths\nA,60,1\nA,70+,10\nB,60,1\nB,70+,10\n");
        string people = _folder.Write(
            "p.csv",
            "region,age,population\nA,60,100\nA,70,50\nA,80+,30\nC,60,100\nC,70+,100\n"
        );
        var run = await Run.Async("table", deaths, people, "--from-counts", "--at-ages", "70", Conventional);
        Assert.Equal([8], Csv.Parse(run.Output).Column("ex"));
        Assert.Matches("area=B.*no population", run.Error);
        Assert.Matches("region=C.*no deaths", run.Error);
    }

    [Fact]
    public async Task A_suppressed_count_is_never_zero()
    {
        string file = _folder.Write(
            "a.csv",
            "sex,age,deaths,exposure\nf,60,Suppressed,100\nf,70+,10,100\nm,60,1,100\nm,70+,10,100\n"
        );
        var run = await Run.Async("table", file, "--sum", "sex");
        Assert.Equal((1, ""), (run.Code, run.Output));
        Assert.Contains("Suppressed", run.Error);
    }

    [Fact]
    public async Task Causes_share_one_exposure_and_one_can_be_removed()
    {
        string file = _folder.Write("a.csv", ByCause);
        var together = await Run.Async("table", file, "--causes", "cause", "--at-ages", "70", Conventional);
        Assert.Equal([10, 20], together.Rows.Column("ex"));
        var without = (
            await Run.Async("table", file, "--causes", "cause", "--without", "a", "--years", "2000", Conventional)
        ).Rows;
        Assert.Equal(1 - Math.Sqrt(0.9 / 1.1), without[0].Number("qx"), 12);
        Assert.Equal(25, without[1].Number("ex"), 12);
        Assert.Equal(4, (await Run.Async("table", file, "--at-ages", "70", "--accept", "ONE_CAUSE")).Rows.Count);
    }

    [Fact]
    public async Task Contributions_by_cause_sum_to_the_gap_even_where_the_total_rate_stands_still()
    {
        var rows = (
            await Run.Async("compare", _folder.Write("a.csv", ByCause), "--causes", "cause", Conventional)
        ).Rows;
        double[] parts = rows.Column("contribution");
        Assert.Equal(10 * 0.9 / 1.1, rows[0].Number("gap"), 12);
        Assert.Equal(rows[0].Number("gap"), parts.Sum(), 12);

        // de/dm at 60 is −(5 + 20)·10/1.1², and cause a falls by 0.005.
        Assert.Equal(0.005 * 250 / 1.21, parts[0], 9);
        Assert.Equal(-parts[0], parts[1], 9);
        Assert.Equal(1.5, parts[2] / parts[3], 9);
    }

    [Fact]
    public async Task Temporary_life_expectancy_has_the_binomial_variance()
    {
        string file = _folder.Write("a.csv", "age,deaths,exposure\n60,20,1000\n70+,10,100\n");
        var row = (await Run.Async("table", file, "--until", "70", Conventional)).Rows[0];
        double q = 0.2 / 1.1;
        Assert.Equal(10 - 5 * q, row.Number("temporary_ex"), 12);
        Assert.Equal(
            1.959964 * 5 * q * Math.Sqrt((1 - q) / 20),
            row.Number("temporary_ex_upper") - row.Number("temporary_ex"),
            6
        );
    }

    [Fact]
    public async Task Swedens_two_files_give_the_computed_values()
    {
        var run = await Run.Async(
            "table",
            Files.Data("counts/scb-deaths.csv"),
            Files.Data("counts/scb-pop.csv"),
            "--population-date",
            "end",
            "--years",
            "2019",
            "--at-ages",
            "0"
        );
        Assert.Equal([81.51, 84.92], run.Rows.Column("ex").Select(years => Math.Round(years, 2)));
    }

    [Fact]
    public async Task Sullivans_method_gives_the_guides_values()
    {
        var rows = (
            await Run.Async(
                "table",
                Files.Data("counts/sullivan.xls"),
                "--sheet",
                "Ex 1",
                "--sheet",
                "Ex 4",
                "--at-ages",
                "0"
            )
        ).Rows;
        Assert.Equal([66.573, 66.542], rows.Column("healthy_ex").Select(years => Math.Round(years, 3)));
        Assert.InRange((rows[1].Number("healthy_ex_upper") - rows[1].Number("healthy_ex")) / 1.959964, 0.355, 0.3571);
    }

    [Fact]
    public async Task Lifespans_give_their_means()
    {
        async Task<double[]> Means(params string[] args) =>
            [
                .. (await Run.Async(["table", .. args, "--at-ages", "0"]))
                    .Rows.Column("ex")
                    .Select(mean => Math.Round(mean, 2)),
            ];
        double[] curve = await Means(Files.Case("kaplan-meier-output.csv"));
        double[] flies = await Means(Files.Data("counts/fruitflies.csv"));
        double[] mice = await Means(Files.Data("counts/mice.csv"), "--columns", "key=type");
        Assert.Equal([9.83], curve);
        Assert.Equal([57.44], flies);
        Assert.Equal([476.08, 585], mice);
    }

    [Fact]
    public async Task A_censored_longest_life_gives_bounds_and_no_tail()
    {
        var row = (await Run.Async("table", _folder.Write("a.csv", "time,status\n2,1\n4,0\n"), "--max-age", "10")).Rows[
            0
        ];
        Assert.Equal(
            (3, 3, 6, "RESTRICTED_MEAN"),
            (row.Number("temporary_ex"), row.Number("safe_lower"), row.Number("safe_upper"), row["notes"])
        );
    }

    [Fact]
    public async Task The_model_takes_a_row_for_each_population_and_refuses_one_by_its_line()
    {
        var run = await Run.Async(
            "model",
            _folder.Write("a.csv", "country,sex,1q0,5q0,e60\nA,f,0.04,0.05,18\nB,m,0.06,0.05,\n"),
            "--at-ages",
            "5,60"
        );
        var rows = Csv.Parse(run.Output);
        Assert.Equal(95_000, rows[0].Number("lx"), 6);
        Assert.Equal(18, rows[1].Number("ex"), 9);
        Assert.Matches("a.csv:3: rejected: B male.*CONTRADICTORY_INPUT", run.Error);
    }
}
