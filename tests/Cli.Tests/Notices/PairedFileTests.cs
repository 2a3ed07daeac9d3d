namespace LifeGrpc.Cli.Tests;

/// <summary>Deaths in one file and people in another. One rate at all ages gives a life expectancy of one over it.</summary>
public sealed class PairedFileTests
{
    private const string Table = "table --at-ages 0 --species other --population-date middle";

    private static readonly string[] Ages = ["0-4", "5-9", "10-14", "15+"];

    /// <summary>Each row's {0} is the age.</summary>
    private static string File(string top, params string[] rows) =>
        top + "\n" + string.Concat(rows.SelectMany(_ => Ages, (row, age) => string.Format(row, age) + "\n"));

    private static void AssertTen(Run run, int tables)
    {
        Assert.Equal(tables, run.Rows.Count);
        Assert.All(run.Rows.Column("ex"), years => Assert.Equal(10, years, 9));
    }

    [Fact]
    public async Task Periods_that_share_their_ends_have_five_years_though_people_were_counted_only_then()
    {
        string deaths = File("period,age,deaths", "2010-2015,{0},50", "2015-2020,{0},50");
        string people = File("year,age,population", "2010,{0},100", "2015,{0},100", "2020,{0},100");

        AssertTen(await Given.TextAsync(Table, deaths, people), 2);
    }

    [Theory]
    [InlineData(2012, 0)]
    [InlineData(2010, 1)]
    public async Task One_years_people_serve_a_period_only_from_its_middle(int year, int code)
    {
        string deaths = File("period,age,deaths", "2010-2014,{0},50");
        string people = File("year,age,population", $"{year},{{0}},100");

        Assert.Equal(code, (await Given.TextAsync(Table, deaths, people)).Code);
        AssertTen(await Given.TextAsync(Table + " --accept EXPOSURE_ASSUMED", deaths, people), 1);
    }

    [Theory]
    [InlineData("Deaths by age and sex (Maori population)", "20", "")]
    [InlineData("Deaths (thousands)", "0.02", "")]
    [InlineData("Table 4", "20", " --columns deaths=*")]
    public async Task A_grid_of_deaths_is_known_by_its_title_or_a_star(string title, string count, string options)
    {
        string deaths = File($"{title},,\nage,2019,2020", $"{{0}},{count},{count}");
        string people = File("Population,,\nage,2019,2020", "{0},200,200");

        AssertTen(await Given.TextAsync(Table + options, deaths, people), 2);
    }

    [Theory]
    [InlineData("Population on 1 January", "start")]
    [InlineData("Bevölkerung am 31. Dezember", "end")]
    public async Task People_are_not_taken_for_mid_year_against_their_title(string title, string date)
    {
        const string Command = "table --at-ages 0 --species other";
        string deaths = File("year,age,deaths", "2020,{0},20");
        string people = File($"{title},,,\nage,2019,2020,2021", "{0},300,100,300");

        var refused = await Given.TextAsync(Command, deaths, people);

        Assert.Equal(1, refused.Code);
        Assert.Contains($"--population-date {date}", refused.Error);
        AssertTen(await Given.TextAsync($"{Command} --population-date {date}", deaths, people), 1);
    }

    [Fact]
    public async Task Dates_over_the_people_give_their_years_and_the_day_of_the_count()
    {
        const string Command = "table --at-ages 0 --species other";
        string deaths = File("year,age,deaths", "2020,{0},20");
        string people = File("Population,,\nage,31.12.2019,31.12.2020", "{0},300,100");

        Assert.Contains("by '31.12.20", (await Given.TextAsync(Command, deaths, people)).Error);
        AssertTen(await Given.TextAsync($"{Command} --population-date end", deaths, people), 1);
    }

    [Fact]
    public async Task Deaths_that_sum_to_no_radix_are_a_periods_whatever_the_title_calls_them()
    {
        string Grid(string title, Func<int, double> count) =>
            $"{title},,\nage,2019,2020\n"
            + string.Concat(Enumerable.Range(0, 101).Select(age => $"{age},{count(age)},{count(age)}\n"));

        var run = await Given.TextAsync(
            "table --at-ages 0 --population-date middle",
            Grid("Gestorbene", age => Math.Round(20 + 3 * Math.Exp(0.093 * age))),
            Grid("Population", _ => 100_000)
        );

        Assert.Equal(["counts", "counts"], run.Rows.Select(row => row["basis"]));
    }

    [Fact]
    public async Task Row_numbers_beside_a_grid_are_not_what_its_title_names()
    {
        string Grid(string title, int count) =>
            $"{title},,,\n,age,female,male\n"
            + string.Concat(Ages.Select((age, row) => $"{row + 1},{age},{count},{count}\n"));

        AssertTen(await Given.TextAsync(Table, Grid("Deaths", 20), Grid("Population", 200)), 2);
    }

    [Fact]
    public async Task Deaths_that_rise_and_fall_with_age_are_not_two_measures()
    {
        double Dying(int age, int mode) =>
            age == 0 ? 190 : Math.Round(5 + 700 * Math.Exp(0.1 * (age - mode) + 1 - Math.Exp(0.1 * (age - mode))));
        string Of(string sex, int mode) =>
            string.Concat(
                Enumerable
                    .Range(0, 101)
                    .Select(age => $"{(age == 0 ? sex : "")},{age},{Dying(age, mode)},{Dying(age, mode)}\n")
            );

        var run = await Given.TextAsync("inspect", $"Deaths,,,\n,,2019,2020\n{Of("Male", 82)}{Of("Female", 87)}");

        Assert.Contains(",3,2019,", run.Output);
        Assert.DoesNotContain(",3,Male,", run.Output);
    }

    [Fact]
    public async Task A_code_that_looks_like_a_month_of_another_year_is_no_date() =>
        AssertTen(
            await Given.TextAsync(
                Table,
                File("year,race,age,deaths,population", "1980,2054-5,{0},1,10", "1980,2106-3,{0},2,20")
            ),
            2
        );

    [Fact]
    public async Task Counts_that_only_have_the_columns_of_HMD_are_read_as_any_others()
    {
        using var folder = new TempFolder();
        string Write(string name, int count) =>
            folder.Write(name, File("Year  Age  Female  Male  Total", $"2020  {{0}}  {count}  {count}  {2 * count}"));

        AssertTen(
            await Run.Async([.. Table.Split(' '), Write("OurDeaths.txt", 10), Write("OurPopulation.txt", 100)]),
            3
        );
    }

    [Fact]
    public async Task The_deaths_of_a_last_row_whose_age_is_not_understood_are_not_left_out()
    {
        string rows = string.Concat(Enumerable.Range(0, 101).Select(age => $"{age},10,100\n"));

        var run = await Given.TextAsync(Table, $"age,deaths,exposure\n{rows}De más de 100,10,100\n");

        Assert.Equal("a.csv: rejected", run.Said("BAD_AGE"));
        Assert.Contains("line 103", run.Error);
    }

    [Fact]
    public async Task A_force_of_mortality_is_a_rate_and_no_probability() =>
        AssertTen(
            await Given.TextAsync("table --at-ages 0 --species other", File("age,mu_1905,mu_1906", "{0},0.1,0.1")),
            2
        );

    [Fact]
    public async Task A_mean_population_is_not_of_the_month_in_which_its_year_ends() =>
        AssertTen(
            await Given.TextAsync(
                "table --at-ages 0 --species other",
                File("year,age,deaths", "2020,{0},20"),
                File("Mean population of the year to December,,\nage,2019,2020", "{0},200,200")
            ),
            1
        );

    [Fact]
    public async Task Deaths_by_the_age_reached_go_half_to_the_age_below()
    {
        // With ten deaths at each age last birthday, those born in the year have only five.
        const string Deaths = "age reached,deaths\n0,5\n1,10\n2,10\n3+,15\n";

        var run = await Given.TextAsync(Table, Deaths, "age,population\n0,100\n1,100\n2,100\n3+,100\n");
        var grouped = await Given.TextAsync(Table, File("age reached,deaths,exposure", "{0},10,100"));

        AssertTen(run, 1);
        Assert.Equal(1, grouped.Code);
        Assert.Contains("AGE_REACHED_IN_YEAR", grouped.Error);
    }

    [Fact]
    public async Task Blank_ages_that_hardly_anybody_reaches_only_pad_the_counts()
    {
        string Padded(string header, int count) =>
            $"age,{header}\n"
            + string.Concat(Enumerable.Range(0, 121).Select(age => $"{age},{(age > 110 ? "" : count)}\n"));

        AssertTen(await Given.TextAsync(Table, Padded("deaths", 10), Padded("population", 100)), 1);
    }

    [Fact]
    public async Task A_selection_may_use_the_names_that_the_results_show() =>
        AssertTen(
            await Given.TextAsync(
                Table + " --where sex=male --where population=B",
                File("PopName,Sex,age,deaths,exposure", "A,m,{0},1,5", "B,f,{0},1,5", "B,m,{0},1,10")
            ),
            1
        );

    [Theory]
    [InlineData("personweeks", 365.25 / 7)]
    [InlineData("Person-days", 365.25)]
    [InlineData("person months", 12)]
    public async Task Exposure_in_a_shorter_unit_becomes_years(string header, double inYear) =>
        AssertTen(await Given.TextAsync(Table, File($"week,age,deaths,{header}", $"3,{{0}},10,{100 * inYear}")), 1);

    [Fact]
    public async Task A_word_in_the_place_of_a_sex_does_not_keep_that_sex()
    {
        var run = await Given.TextAsync(
            Table,
            File("age,deaths,exposure\nHombres,,", "{0},1,10") + File("Mujerres,,", "{0},1,20")
        );

        Assert.Equal(["male", ""], run.Rows.Select(row => row["sex"]));
    }

    [Fact]
    public async Task Migrants_are_not_the_population_that_a_file_is_named_for()
    {
        using var folder = new TempFolder();
        string deaths = folder.Write("d.csv", File("year,age,deaths", "2020,{0},20"));
        string migrants = folder.Write("population.csv", File("Net migration,,\nage,2019,2020", "{0},200,200"));

        Assert.Equal(1, (await Run.Async([.. Table.Split(' '), deaths, migrants])).Code);
    }

    [Fact]
    public async Task Numbered_groups_pair_if_their_headers_share_a_word()
    {
        string Counts(string header, int times) =>
            header
            + string.Concat(
                from fifth in Enumerable.Range(1, 5)
                from age in Ages.Index()
                select $"\n{fifth},{age.Item},{times * (7 * fifth + age.Index)}"
            );
        string deaths = Counts("Fifth (IMD 2019),age,deaths", 1);
        string people = Counts("IMD group,age,population", 10);

        AssertTen(await Given.TextAsync(Table, deaths, people), 5);
    }

    [Fact]
    public async Task A_key_with_a_comma_in_its_header_can_be_selected()
    {
        string counts = File("\"town,ward\",age,deaths,population", "North,{0},10,100", "South,{0},20,100");

        AssertTen(await Given.TextAsync(Table + " --where town,ward=North", counts), 1);
    }

    [Fact]
    public async Task Counts_that_look_like_years_do_not_end_a_table_whose_ages_fill_down()
    {
        string Counts(string title, int ofMen, int ofWomen) =>
            $"{title},,,,,\n,,,,2018,2019\n"
            + string.Concat(
                from town in (string[])["0114,Solna", "0115,Lund"]
                from age in Enumerable.Range(0, 12)
                let times = 101 * (1 + age)
                select $"{(age == 0 ? town : ",")},{age}{(age == 11 ? "+" : "")} years,men,{times * ofMen / 10.0},{times * ofMen / 10.0}\n"
                    + $",,,women,{times * ofWomen / 10.0},{times * ofWomen / 10.0}\n"
            );

        var run = await Given.TextAsync(Table, Counts("Deaths", 3, 2), Counts("Population", 30, 20));

        AssertTen(run, 8);
        Assert.Equal(["Lund", "Solna"], run.Rows.Select(row => row["#2"]).Distinct().Order());
    }

    [Theory]
    [InlineData(95, 1)]
    [InlineData(300, 0)]
    public async Task A_last_age_with_the_people_of_one_year_is_no_open_group(int people, int code)
    {
        const string Deaths = "age,deaths\n0,10\n1,10\n2,10\n3,10\n4+,10\n";
        var run = await Given.TextAsync(Table, Deaths, $"age,population\n0,100\n1,100\n2,{people}\n");

        Assert.Equal(code, run.Code);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(200, 0)]
    public async Task Deaths_in_whole_thousands_must_be_many(int thousands, int code)
    {
        string counts = File("age,deaths,population", $"{{0}},{thousands},{10_000 * thousands}");

        Assert.Equal(code, (await Given.TextAsync(Table + " --columns deaths=deaths*1000", counts)).Code);
    }

    [Fact]
    public async Task Accents_tell_places_apart_within_a_file_and_not_between_files()
    {
        string deaths = File("area,age,deaths", "Håbo,{0},10", "Habo,{0},20", "Malmö,{0},30");
        string people = File("area,age,population", "Habo,{0},200", "Håbo,{0},100", "Malmo,{0},300");

        AssertTen(await Given.TextAsync(Table, deaths, people), 3);
    }

    [Fact]
    public async Task A_soft_hyphen_joins_two_ages() =>
        AssertTen(await Given.TextAsync(Table, File("age,deaths,population", "{0},10,100").Replace('-', '\u00AD')), 1);

    [Fact]
    public async Task A_recipe_may_take_the_year_from_a_date()
    {
        using var folder = new TempFolder();
        string counts = folder.Write("a.csv", File("on,age,deaths,people", "30.06.2019,{0},10,100"));
        const string Recipe = """
            {"version": 1, "blocks": [{"columns": [{"column": 1, "role": "year"}, {"column": 2, "role": "age"},
              {"column": 3, "role": "deaths"}, {"column": 4, "role": "exposure"}]}]}
            """;
        var run = await Run.Async([.. Table.Split(' '), counts, "--recipe", folder.Write("r.json", Recipe)]);

        Assert.Equal("2019", Assert.Single(run.Rows)["year"]);
    }

    [Fact]
    public async Task Ages_that_run_across_twice_are_sent_to_a_recipe()
    {
        const string Across = "0-4,5-9,10-14,15+";
        const string Deaths =
            $"Deaths,,,,,,,,\n,Male,,,,Female,,,\nyear,{Across},{Across}\n2020,12,7,31,14,18,9,44,23\n";
        var run = await Given.TextAsync(Table, Deaths, File("year,age,population", "2020,{0},100"));

        Assert.Equal("", run.Output);
        Assert.Contains("more than once", run.Error);
    }

    [Fact]
    public async Task Years_of_registration_do_not_lie_within_each_other()
    {
        string deaths = File("late,age,deaths", "2020,{0},9", "2021,{0},1");
        const string Options = " --columns key=late,year=- --causes late --accept CAUSES_ASSUMED_COMPLETE";

        AssertTen(await Given.TextAsync(Table + Options, deaths, File("age,population", "{0},100")), 1);
    }

    [Fact]
    public async Task A_title_speaks_only_of_the_column_of_values()
    {
        string people = File("Population,,\nage,mid,value", "{0},2021.5,100");

        AssertTen(await Given.TextAsync(Table, File("age,deaths", "{0},10"), people), 1);
    }

    [Fact]
    public async Task A_ruled_line_is_an_empty_row() =>
        AssertTen(await Given.TextAsync(Table, File("age,deaths,population\n————,————,————", "{0},10,100")), 1);

    [Fact]
    public async Task Pairing_is_not_offered_while_one_file_is_not_understood()
    {
        var run = await Given.TextAsync(Table, File("age,deaths", "{0},10"), File("age,xyz", "{0},100"));

        Assert.Equal(1, run.Code);
        Assert.DoesNotContain("--from-counts", run.Error);
    }

    [Fact]
    public async Task Ages_across_a_bare_grid_are_offered_a_star()
    {
        var run = await Given.TextAsync("table", ",0-4,5-9,10-14,15-19,20-24,25-29,30+\nNorth,12,7,31,4,18,9,44\n");

        Assert.Contains("deaths=*", run.Error);
    }
}
