namespace LifeGrpc.Cli.Tests;

/// <summary>What is said of counts and lifespans. In an open group, e is the exposure over the deaths.</summary>
public class CountNoticeTests
{
    private const string Deaths = "area,age,deaths\nA,60,1\nA,70+,10\n";
    private const string People = "area,age,population\nA,60,100\nA,70+,80\n";
    private const string OtherArea = "B,60,5\nB,70+,50\n";
    private const string OneYear = "population,year,age,deaths,exposure\nA,2000,60,1,100\nA,2000,70+,10,100\n";

    [Fact]
    public async Task Deaths_without_a_population_are_rejected_and_borrow_no_other()
    {
        var run = await Given.TextAsync(
            "table --closing constant-hazard --population-date middle --at-ages 70",
            Deaths + OtherArea,
            People
        );
        Assert.Equal("a.csv: rejected", run.Said("MISSING_COUNTS"));
        Assert.Matches("area=B.*MISSING_COUNTS", run.Error);
        Assert.Equal(1, run.Code);
        Assert.Equal([8], Csv.Parse(run.Output).Column("ex"));
    }

    [Fact]
    public async Task A_population_without_deaths_is_a_warning_and_is_added_to_no_other()
    {
        var run = await Given.TextAsync(
            "table --closing constant-hazard --population-date middle --at-ages 70",
            Deaths,
            People + OtherArea
        );
        Assert.Equal("b.csv: warning", run.Said("COUNTS_UNPAIRED"));
        Assert.Matches("area=B.*COUNTS_UNPAIRED", run.Error);
        Assert.Equal([8], run.Rows.Column("ex"));
    }

    [Fact]
    public async Task A_sum_that_skips_a_year_says_so()
    {
        var run = await Given.TextAsync(
            "table --closing constant-hazard --sum year",
            OneYear + "A,2002,60,1,100\nA,2002,70+,30,100\n"
        );
        var whole = await Given.TextAsync(
            "table --closing constant-hazard --sum year",
            OneYear + "A,2001,60,1,100\nA,2001,70+,30,100\n"
        );
        Assert.Equal("a.csv: warning", run.Said("COUNTS_UNPAIRED"));
        Assert.Null(whole.Said("COUNTS_UNPAIRED"));
        Assert.Equal(200 / 40.0, run.Rows[1].Number("ex"), 12);
    }

    [Fact]
    public async Task Counts_that_come_twice_are_never_summed()
    {
        var run = await Given.TextAsync("table --sum year", OneYear, OneYear);
        Assert.EndsWith(": rejected", run.Said("DUPLICATE_TABLE"));
        Assert.Equal((1, ""), (run.Code, run.Output));
    }

    [Fact]
    public async Task A_population_with_no_date_is_taken_for_that_of_mid_year()
    {
        var run = await Given.TextAsync("table --from-counts", Deaths, People);
        var dated = await Given.TextAsync("table --population-date middle", Deaths, People);
        Assert.Equal("b.csv: warning", run.Said("EXPOSURE_ASSUMED"));
        Assert.Null(dated.Said("EXPOSURE_ASSUMED"));
        Assert.Equal([100, 80], run.Rows.Column("exposure"));
    }

    [Fact]
    public async Task Nobody_dies_in_a_group_with_nobody_at_risk_if_that_is_accepted()
    {
        const string Counts = "age,deaths,exposure\n60,0,0\n70+,10,100\n";

        var asked = await Given.TextAsync("table", Counts);
        var run = await Given.TextAsync("table --accept NO_EXPOSURE --closing constant-hazard", Counts);
        var atRisk = await Given.TextAsync("table", "age,deaths,exposure\n60,0,100\n70+,10,100\n");
        Assert.Equal("a.csv:2: rejected", asked.Said("NO_EXPOSURE"));
        Assert.Null(atRisk.Said("NO_EXPOSURE"));
        Assert.Equal(10 + 100 / 10.0, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task A_cause_with_no_row_at_an_age_has_no_deaths_there_if_that_is_accepted()
    {
        string first = "cause,age,deaths,population\na,60,10,1000\na,70,20,1000\na,80+,60,1000\n";
        string second = "other,70,20,1000\nother,80+,40,1000\n";

        var asked = await Given.TextAsync("table --causes cause", first + second);
        var run = await Given.TextAsync("table --causes cause --accept ABSENT_COUNTS_ARE_ZERO", first + second);
        var zero = await Given.TextAsync("table --causes cause", first + "other,60,0,1000\n" + second);

        Assert.Equal("a.csv: rejected", asked.Said("ABSENT_COUNTS_ARE_ZERO"));
        Assert.Null(zero.Said("ABSENT_COUNTS_ARE_ZERO"));
        Assert.Equal([10, 40, 100], run.Rows.Column("deaths"));
        Assert.Equal([1000, 1000, 1000], run.Rows.Column("exposure"));
    }

    [Fact]
    public async Task Counts_in_different_age_groups_are_summed_in_those_that_they_share()
    {
        var run = await Given.TextAsync(
            "table --closing constant-hazard --sum sex",
            "sex,age,deaths,exposure\nf,60,1,100\nf,70+,10,100\nm,60,1,100\nm,70,10,60\nm,80+,20,40\n"
        );
        Assert.Equal("a.csv: note", run.Said("AGES_REGROUPED"));
        Assert.Equal([60, 70], run.Rows.Column("age"));
        Assert.Equal((100 + 60 + 40) / (10 + 10 + 20.0), run.Rows[1].Number("ex"), 12);
    }

    [Fact]
    public async Task Counts_that_start_at_different_ages_are_not_summed()
    {
        var run = await Given.TextAsync(
            "table --sum sex",
            "sex,age,deaths,exposure\nf,60,1,100\nf,70,1,100\nf,80+,10,100\nm,70,10,60\nm,80+,20,40\n"
        );
        Assert.Equal("a.csv: rejected", run.Said("NO_SHARED_AGES"));
        Assert.Equal((1, ""), (run.Code, run.Output));
    }

    [Theory]
    [InlineData("0,4,1\n0,6,1\n", 5.0, null)]
    [InlineData("2,4,1\n2,6,1\n", 5.0, "a.csv: warning")]
    [InlineData("0,4,1\n5,6,1\n", 4.0, "a.csv: warning")]
    public async Task Ages_at_which_nobody_was_followed_are_a_warning(string lives, double mean, string? said)
    {
        var run = await Given.TextAsync("table", "entry,time,status\n" + lives);
        Assert.Equal(said, run.Said("LATE_ENTRY"));
        Assert.Equal(mean, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task A_census_of_nobody_is_rejected()
    {
        var run = await Given.TextAsync("census --counts 0,0,0 --births 10 --infant-deaths 1");
        Assert.Equal("lifegrpc: rejected", run.Said("NO_POPULATION"));
        Assert.Equal((1, ""), (run.Code, run.Output));
    }

    [Fact]
    public async Task Omega_must_lie_above_the_oldest_age_counted()
    {
        string census = "census --counts 10,8,4 --births 10 --infant-deaths 1 --omega ";
        var run = await Given.TextAsync(census + "2");
        Assert.Equal("lifegrpc: rejected", run.Said("INVALID_OMEGA"));
        Assert.Equal((1, ""), (run.Code, run.Output));
        var above = await Given.TextAsync(census + "3");
        Assert.Equal([3], above.Rows.Column("omega"));
    }
}
