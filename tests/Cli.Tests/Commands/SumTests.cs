namespace LifeGrpc.Cli.Tests;

/// <summary>A sum is of what its name says. In an open group, e is the exposure over the deaths.</summary>
public class SumTests
{
    private const string BySex = "area,sex,age,deaths,population\n";
    private const string ByCause = "cause,age,deaths,population\n";

    [Fact]
    public async Task A_sum_of_one_sex_is_named_for_it()
    {
        var run = await Given.TextAsync("table --sum sex --at-ages 70", BySex + Rows("A,female", 10, 100));
        Assert.Equal("female", run.Rows[0]["sex"]);
        Assert.Contains("COUNTS_UNPAIRED", run.Rows[0]["notes"]);
        Assert.Equal("a.csv: warning", run.Said("OPTION_UNUSED"));
    }

    [Fact]
    public async Task A_total_stands_in_for_parts_that_are_missing()
    {
        string counts =
            Rows("A,female", 10, 100) + Rows("A,both", 30, 210) + Rows("B,female", 5, 40) + Rows("B,male", 7, 50);
        var run = await Given.TextAsync("table --sum sex,area --at-ages 70", BySex + counts);
        Assert.Equal([42], run.Rows.Column("deaths"));
        Assert.Equal([300], run.Rows.Column("exposure"));
    }

    [Fact]
    public async Task Causes_are_not_summed_as_if_they_were_people()
    {
        var run = await Given.TextAsync("table --sum cause", ByCause + Rows("a", 10, 100) + Rows("b", 5, 100));
        Assert.Equal("a.csv: rejected", run.Said("CONTRADICTORY_INPUT"));
    }

    [Fact]
    public async Task A_selected_cause_stays_in_the_name()
    {
        string counts = ByCause + Rows("a", 10, 100) + Rows("b", 5, 100);
        var run = await Given.TextAsync("table --causes cause --where cause=b --at-ages 70 --accept ONE_CAUSE", counts);
        Assert.Equal("cause=b", run.Rows[0]["keys"]);
        Assert.Contains("ONE_CAUSE", run.Rows[0]["notes"]);
    }

    [Fact]
    public async Task A_population_beside_its_deaths_has_a_date()
    {
        string counts = "year,age,deaths,population\n" + Rows("2000", 10, 100) + Rows("2001", 10, 140);
        var run = await Given.TextAsync("table --population-date start --at-ages 70", counts);
        Assert.Equal([120], Csv.Parse(run.Output).Column("exposure"));
        Assert.Equal("a.csv: rejected", run.Said("MISSING_COUNTS"));
    }

    [Fact]
    public async Task Deaths_without_a_sex_pair_with_both_sexes_of_their_place()
    {
        var run = await Given.TextAsync(
            "table --closing constant-hazard --population-date middle --at-ages 70",
            "country,area,age,deaths\nLand,North,60,1\nLand,North,70+,10\n",
            "region,sex,age,population\nNorth,f,60,90\nNorth,f,70+,50\nNorth,m,60,80\nNorth,m,70+,30\n"
        );
        Assert.Equal([8], run.Rows.Column("ex"));
    }

    [Fact]
    public async Task A_population_of_several_years_must_be_settled()
    {
        var run = await Given.TextAsync(
            "table --population-date middle",
            "year,age,deaths\n2017-2019,60,3\n2017-2019,70+,30\n",
            "year,age,population\n2017-2019,60,100\n2017-2019,70+,100\n"
        );
        Assert.Equal("a.csv: rejected", run.Said("EXPOSURE_ASSUMED"));
    }

    [Theory]
    [InlineData("", "warning")]
    [InlineData("1995,60,4\n1995,70+,20\n", "rejected")]
    public async Task A_population_with_no_year_serves_one_year_of_deaths_only(string more, string severity)
    {
        var run = await Given.TextAsync(
            "table --population-date middle",
            $"year,age,deaths\n2010,60,3\n2010,70+,30\n{more}",
            "age,population\n60,300\n70+,300\n"
        );
        Assert.Matches($"{severity}: .*EXPOSURE_ASSUMED", run.Error);
        Assert.Equal(severity == "rejected", run.Code != 0);
    }

    [Fact]
    public async Task Deaths_alone_are_said_to_lack_a_population()
    {
        var run = await Given.TextAsync("table --sum sex", "sex,age,deaths\nf,60,1\nf,70+,10\nm,60,2\nm,70+,12\n");
        Assert.Contains("no population", run.Error);
        Assert.DoesNotContain("--causes", run.Error);
    }

    [Fact]
    public void Prevalence_is_weighted_by_exposure()
    {
        static LifeGrpc.Engine.LifeTableColumns Part(double people, double share) =>
            new()
            {
                Ages = new[] { 70.0 },
                Exposures = new[] { people },
                Prevalences = new[] { share },
                SampleSizes = new[] { 100.0 },
            };

        var sum = LifeGrpc.Engine.Counts.Sum([Part(100, 0.2), Part(300, 0.6)]);
        double variance = (0.25 * 0.25 * 0.2 * 0.8 + 0.75 * 0.75 * 0.6 * 0.4) / 100;
        Assert.Equal(0.5, sum.Prevalences.Span[0], 12);
        Assert.Equal(0.25 / variance, sum.SampleSizes.Span[0], 9);
    }

    private static string Rows(string keys, int deaths, int people) =>
        $"{keys},60,1,{people}\n{keys},70+,{deaths},{people}\n";
}
