using static LifeGrpc.Cli.Tests.Counted;

namespace LifeGrpc.Cli.Tests;

/// <summary>Which people, of which dates and keys, go with the deaths of another file.</summary>
public sealed class PairedFileTests
{
    [Fact]
    public async Task Periods_that_share_their_ends_have_five_years_though_people_were_counted_only_then()
    {
        string deaths = ByPlace("period,age,deaths", "2010-2015,{0},50", "2015-2020,{0},50");
        string people = ByPlace("year,age,population", "2010,{0},100", "2015,{0},100", "2020,{0},100");

        AssertTen(await Given.TextAsync(Paired, deaths, people), 2);
    }

    [Theory]
    [InlineData(2012, 0)]
    [InlineData(2010, 1)]
    public async Task One_years_people_serve_a_period_only_from_its_middle(int year, int code)
    {
        string deaths = ByPlace("period,age,deaths", "2010-2014,{0},50");
        string people = ByPlace("year,age,population", $"{year},{{0}},100");

        Assert.Equal(code, (await Given.TextAsync(Paired, deaths, people)).Code);
        AssertTen(await Given.TextAsync(Paired + " --accept EXPOSURE_ASSUMED", deaths, people), 1);
    }

    [Theory]
    [InlineData("Population on 1 January", "start")]
    [InlineData("Bevölkerung am 31. Dezember", "end")]
    public async Task People_are_not_taken_for_mid_year_against_their_title(string title, string date)
    {
        string deaths = ByPlace("year,age,deaths", "2020,{0},20");
        string people = ByPlace($"{title},,,\nage,2019,2020,2021", "{0},300,100,300");

        var refused = await Given.TextAsync(Table, deaths, people);

        Assert.Equal(1, refused.Code);
        Assert.Contains($"--population-date {date}", refused.Error);
        AssertTen(await Given.TextAsync($"{Table} --population-date {date}", deaths, people), 1);
    }

    [Fact]
    public async Task Dates_over_the_people_give_their_years_and_the_day_of_the_count()
    {
        string deaths = ByPlace("year,age,deaths", "2020,{0},20");
        string people = ByPlace("Population,,\nage,31.12.2019,31.12.2020", "{0},300,100");

        Assert.Contains("by '31.12.20", (await Given.TextAsync(Table, deaths, people)).Error);
        AssertTen(await Given.TextAsync($"{Table} --population-date end", deaths, people), 1);
    }

    [Fact]
    public async Task A_mean_population_is_not_of_the_month_in_which_its_year_ends() =>
        AssertTen(
            await Given.TextAsync(
                Table,
                ByPlace("year,age,deaths", "2020,{0},20"),
                ByPlace("Mean population of the year to December,,\nage,2019,2020", "{0},200,200")
            ),
            1
        );

    [Fact]
    public async Task Numbered_groups_pair_if_their_headers_share_a_word()
    {
        string Counts(string header, int times) =>
            header
            + string.Concat(
                from fifth in Enumerable.Range(1, 5)
                from age in Ages.Select(Label).Index()
                select $"\n{fifth},{age.Item},{times * (7 * fifth + age.Index)}"
            );
        string deaths = Counts("Fifth (IMD 2019),age,deaths", 1);
        string people = Counts("IMD group,age,population", 10);

        AssertTen(await Given.TextAsync(Paired, deaths, people), 5);
    }

    [Theory]
    [InlineData(95, 1)]
    [InlineData(300, 0)]
    public async Task A_last_age_with_the_people_of_one_year_is_no_open_group(int people, int code)
    {
        const string Deaths = "age,deaths\n0,10\n1,10\n2,10\n3,10\n4+,10\n";
        var run = await Given.TextAsync(Paired, Deaths, $"age,population\n0,100\n1,100\n2,{people}\n");

        Assert.Equal(code, run.Code);
    }

    [Fact]
    public async Task Accents_tell_places_apart_within_a_file_and_not_between_files()
    {
        string deaths = ByPlace("area,age,deaths", "Håbo,{0},10", "Habo,{0},20", "Malmö,{0},30");
        string people = ByPlace("area,age,population", "Habo,{0},200", "Håbo,{0},100", "Malmo,{0},300");

        AssertTen(await Given.TextAsync(Paired, deaths, people), 3);
    }

    [Fact]
    public async Task A_recipe_may_take_the_year_from_a_date()
    {
        using var folder = new TempFolder();
        string counts = folder.Write("a.csv", ByPlace("on,age,deaths,people", "30.06.2019,{0},10,100"));
        const string Recipe = """
            {"version": 1, "blocks": [{"columns": [{"column": 1, "role": "year"}, {"column": 2, "role": "age"},
              {"column": 3, "role": "deaths"}, {"column": 4, "role": "exposure"}]}]}
            """;
        var run = await Run.Async([.. Paired.Split(' '), counts, "--recipe", folder.Write("r.json", Recipe)]);

        Assert.Equal("2019", Assert.Single(run.Rows)["year"]);
    }

    [Fact]
    public async Task Years_of_registration_do_not_lie_within_each_other()
    {
        string deaths = ByPlace("late,age,deaths", "2020,{0},9", "2021,{0},1");
        const string Options = " --columns key=late,year=- --causes late --accept CAUSES_ASSUMED_COMPLETE";

        AssertTen(await Given.TextAsync(Paired + Options, deaths, ByPlace("age,population", "{0},100")), 1);
    }

    [Fact]
    public async Task Pairing_is_not_offered_while_one_file_is_not_understood()
    {
        var run = await Given.TextAsync(Paired, ByPlace("age,deaths", "{0},10"), ByPlace("age,xyz", "{0},100"));

        Assert.Equal(1, run.Code);
        Assert.DoesNotContain("--from-counts", run.Error);
    }
}
