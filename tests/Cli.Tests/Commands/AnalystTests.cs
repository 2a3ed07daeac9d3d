using static LifeGrpc.Cli.Tests.Counted;

namespace LifeGrpc.Cli.Tests;

/// <summary>Rates, causes, healthy years and comparisons of counts.</summary>
public sealed class AnalystTests
{
    [Fact]
    public async Task A_standard_may_be_a_file_and_a_hazard_ratio_moves_every_figure()
    {
        using var folder = new TempFolder();
        string standard = folder.Write("standard.csv", "age,weight\n0-9,3\n10+,1\n");

        var run = await Given.TextAsync(
            $"rates --species other --hazard-ratio 2 --standard {standard}",
            "age,deaths,population\n0-4,1,100\n5-9,1,100\n10+,5,100\n"
        );

        Assert.Equal(2 * (0.75 * 1000 + 0.25 * 5000), Only(run, "standardised_rate"), 6);
        Assert.Equal(14, Only(run, "deaths"), 9);
        Assert.Equal(Only(run, "years_lost_rate") * 300 / 1e5, Only(run, "years_lost"), 9);
    }

    [Theory]
    [InlineData("age,cause,mx", "{0},flu,0.025\n{0},other,0.075")]
    [InlineData("age,mx,deaths,deaths_flu", "{0},0.1,40,10")]
    public async Task Causes_need_no_population(string header, string row)
    {
        var run = await Given.TextAsync(
            Table + " --causes cause --without flu",
            ByAge(header, age => string.Format(row, age))
        );

        double p = Math.Pow(0.6, 0.75);
        Assert.Equal(2.5 * (1 + p) * (1 + p + p * p) + Math.Pow(p, 3) / 0.075, Only(run, "ex"), 9);
        Assert.Equal("", run.Rows[0]["ex_lower"]);
    }

    [Fact]
    public async Task A_survey_in_its_own_file_may_be_in_per_cent_and_lack_children()
    {
        string counts = ByAge("age,deaths,population", age => $"{age},10,100");

        var run = await Given.TextAsync(Table, counts, "age,prevalence\n5-14,20\n15+,50\n");

        // The four groups hold 4, 2.4, 1.44 and 2.16 years.
        Assert.Equal(4 * 0.9 + 3.84 * 0.8 + 2.16 * 0.5, Only(run, "healthy_ex"), 9);
        Assert.Contains("PREVALENCE_ASSUMED", run.Rows[0]["notes"]);
    }

    [Fact]
    public async Task The_model_keeps_healthy_years()
    {
        var run = await Given.TextAsync(
            "model --at-ages 0",
            "age,deaths,population,prevalence\n0,400,550000,0.2\n45,1200,270000,0.2\n65,5000,160000,0.2\n85+,4500,30000,0.2\n"
        );

        Assert.Equal(0.8 * Only(run, "ex"), Only(run, "healthy_ex"), 9);
    }

    [Theory]
    [InlineData("age,deaths,population", "{0},8,100", "1.25", 10)]
    [InlineData("age,deaths,population", "{0},10,100", "15-110=2", 7.84 + 0.216 * 5)]
    [InlineData("age,mx", "{0},0.1", "15-110=2", 7.84 + 0.216 * 5)]
    public async Task A_hazard_ratio_multiplies_the_rates(string header, string row, string ratio, double years)
    {
        var run = await Given.TextAsync(
            $"{Table} --hazard-ratio {ratio}",
            ByAge(header, age => string.Format(row, age))
        );

        Assert.Equal(years, Only(run, "ex"), 9);
        Assert.Contains("HAZARD_SCALED", run.Rows[0]["notes"]);
    }

    [Theory]
    [InlineData("table --hazard-ratio 2", "lifespan\n3\n4\n")]
    [InlineData("table --hazard-ratio 5-10=2", "age,mx\n0,0.1\n5,0.1\n10+,0.1\n")]
    [InlineData("table --hazard-ratio 7-110=2", "age,mx\n0,0.1\n5,0.1\n10+,0.1\n")]
    public async Task A_hazard_ratio_is_never_passed_over(string command, string text) =>
        Assert.Empty((await Given.TextAsync(command, text)).Output);

    [Fact]
    public async Task The_last_closed_group_has_the_binomial_error_of_its_deaths()
    {
        const string Counts = "age,deaths,population\n5-14,5000,40000000\n15-24,30000,40000000\n";
        var run = await Given.TextAsync("table --at-ages 15", Counts);

        // Chiang: each death loses five years, and Var q = q²(1 − q)/D.
        double q = 10 * 0.00075 / (1 + 5 * 0.00075);
        double margin = 1.959964 * 5 * q * Math.Sqrt((1 - q) / 30000);
        Assert.Equal(margin, Only(run, "temporary_ex") - Only(run, "temporary_ex_lower"), 6);
    }

    [Fact]
    public async Task Children_die_early_in_their_group_however_odd_the_adults_are()
    {
        int Deaths(int age) => age == 0 ? 9000 : (int)((age % 10 == 0 ? 40 : 160) * Math.Exp(0.075 * age));
        string counts = Rows(
            "age,deaths,population",
            Enumerable.Range(0, 19).Select(i => $"{5 * i}-{5 * i + 4},{Deaths(5 * i)},400000")
        );
        var run = await Given.TextAsync("table --at-ages 0", counts);

        // In every population on record, most who die before five die in their first year.
        Assert.InRange(Only(run, "ax"), 0.2, 1.6);
    }

    [Fact]
    public async Task Many_early_deaths_do_not_hide_too_few_late_ones()
    {
        const string Counts =
            "age,deaths,population\n0,2000,100000\n1,4000,1400000\n15,9000,3000000\n45,12000,1500000\n65,400,300000\n75,300,150000\n85,100,40000\n90+,700,10000\n";
        var run = await Given.TextAsync("table", Counts);

        Assert.Contains("at age 65", run.Error);
        Assert.Equal("", run.Output);
    }

    [Fact]
    public async Task Few_person_years_get_a_note()
    {
        var run = await Given.TextAsync(
            "table --at-ages 0",
            "age,deaths,population\n0,2,2500\n45,6,1300\n65,25,800\n85+,22,150\n"
        );

        Assert.Contains("SMALL_POPULATION", run.Rows[0]["notes"]);
    }

    [Fact]
    public async Task Each_area_is_compared_with_its_own_pooled_baseline()
    {
        string counts = ByAge("area,year,age,deaths,population", age =>
            $"A,2018,{age},5,100\nA,2019,{age},15,100\nA,2020,{age},20,100\nB,2018,{age},20,100\nB,2019,{age},20,100\nB,2020,{age},10,100"
        );

        var against = await Given.TextAsync("compare --species other --against year=2018-2019 --abridge-at 0", counts);
        var by = await Given.TextAsync(
            "compare --species other --by area --first year=2018-2019 --second year=2020 --abridge-at 0",
            counts
        );
        var ratios = await Given.TextAsync("rates --species other --against year=2018-2019", counts);

        Assert.Equal([-5, 5], against.Rows.Select(row => Math.Round(double.Parse(row["contribution"]), 9)));
        Assert.Equal([-5, 5], by.Rows.Select(row => Math.Round(double.Parse(row["contribution"]), 9)));
        Assert.Equal(
            [0.5, 1.5, 2, 1, 1, 0.5],
            ratios.Rows.OrderBy(row => row["keys"]).Select(row => Math.Round(double.Parse(row["smr"]), 9))
        );
    }

    [Fact]
    public async Task Causes_split_the_gap_up_to_an_age()
    {
        string counts = ByAge("area,cause,age,deaths,population", age =>
            $"A,flu,{age},10,100\nA,other,{age},10,100\nB,flu,{age},0,100\nB,other,{age},10,100"
        );

        var run = await Given.TextAsync("compare --species other --causes cause --until 5", counts);

        // Five years at a rate m hold 5/(1 + 2.5m).
        Assert.Equal(
            [Math.Round(4 - 5 / 1.5, 9), 0],
            run.Rows.Select(row => Math.Round(double.Parse(row["contribution"]), 9))
        );
    }

    [Fact]
    public async Task Deaths_take_their_rank_from_the_population()
    {
        string deaths = ByAge("ward,age,deaths", age => $"A,{age},20\nB,{age},10\nC,{age},20");
        string people = ByPlace("ward,half,age,population", "A,Q1,{0},100", "B,Q2,{0},200", "C,Q1,{0},100");

        var run = await Given.TextAsync(
            "inequality --species other --population-date middle --rank half",
            deaths,
            people
        );

        // Equal halves live 5 and 20 years, at the ranks 1/4 and 3/4.
        Assert.Equal(30, Only(run, "slope_index"), 9);
    }
}
