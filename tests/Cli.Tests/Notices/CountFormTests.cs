using static LifeGrpc.Cli.Tests.Counted;

namespace LifeGrpc.Cli.Tests;

/// <summary>What the titles, headers and labels of counts are taken to say.</summary>
public sealed class CountFormTests
{
    [Theory]
    [InlineData("Deaths by age and sex (Maori population)", "20", "")]
    [InlineData("Deaths (thousands)", "0.02", "")]
    [InlineData("Table 4", "20", " --columns deaths=*")]
    public async Task A_grid_of_deaths_is_known_by_its_title_or_a_star(string title, string count, string options)
    {
        string deaths = ByPlace($"{title},,\nage,2019,2020", $"{{0}},{count},{count}");
        string people = ByPlace("Population,,\nage,2019,2020", "{0},200,200");

        AssertTen(await Given.TextAsync(Paired + options, deaths, people), 2);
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
            + string.Concat(Ages.Select(Label).Select((age, row) => $"{row + 1},{age},{count},{count}\n"));

        AssertTen(await Given.TextAsync(Paired, Grid("Deaths", 20), Grid("Population", 200)), 2);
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
                Paired,
                ByPlace("year,race,age,deaths,population", "1980,2054-5,{0},1,10", "1980,2106-3,{0},2,20")
            ),
            2
        );

    [Fact]
    public async Task Counts_that_only_have_the_columns_of_HMD_are_read_as_any_others()
    {
        using var folder = new TempFolder();
        string Write(string name, int count) =>
            folder.Write(
                name,
                ByPlace("Year  Age  Female  Male  Total", $"2020  {{0}}  {count}  {count}  {2 * count}")
            );

        AssertTen(
            await Run.Async([.. Paired.Split(' '), Write("OurDeaths.txt", 10), Write("OurPopulation.txt", 100)]),
            3
        );
    }

    [Fact]
    public async Task The_deaths_of_a_last_row_whose_age_is_not_understood_are_not_left_out()
    {
        string rows = string.Concat(Enumerable.Range(0, 101).Select(age => $"{age},10,100\n"));

        var run = await Given.TextAsync(Paired, $"age,deaths,exposure\n{rows}De más de 100,10,100\n");

        Assert.Equal("a.csv: rejected", run.Said("BAD_AGE"));
        Assert.Contains("line 103", run.Error);
    }

    [Fact]
    public async Task A_force_of_mortality_is_a_rate_and_no_probability() =>
        AssertTen(await Given.TextAsync(Table, ByPlace("age,mu_1905,mu_1906", "{0},0.1,0.1")), 2);

    [Fact]
    public async Task Deaths_by_the_age_reached_go_half_to_the_age_below()
    {
        // With ten deaths at each age last birthday, those born in the year have only five.
        const string Deaths = "age reached,deaths\n0,5\n1,10\n2,10\n3+,15\n";

        var run = await Given.TextAsync(Paired, Deaths, "age,population\n0,100\n1,100\n2,100\n3+,100\n");
        var grouped = await Given.TextAsync(Paired, ByPlace("age reached,deaths,exposure", "{0},10,100"));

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

        AssertTen(await Given.TextAsync(Paired, Padded("deaths", 10), Padded("population", 100)), 1);
    }

    [Fact]
    public async Task A_selection_may_use_the_names_that_the_results_show() =>
        AssertTen(
            await Given.TextAsync(
                Paired + " --where sex=male --where population=B",
                ByPlace("PopName,Sex,age,deaths,exposure", "A,m,{0},1,5", "B,f,{0},1,5", "B,m,{0},1,10")
            ),
            1
        );

    [Theory]
    [InlineData("personweeks", 365.25 / 7)]
    [InlineData("Person-days", 365.25)]
    [InlineData("person months", 12)]
    public async Task Exposure_in_a_shorter_unit_becomes_years(string header, double inYear) =>
        AssertTen(await Given.TextAsync(Paired, ByPlace($"week,age,deaths,{header}", $"3,{{0}},10,{100 * inYear}")), 1);

    [Fact]
    public async Task A_word_in_the_place_of_a_sex_does_not_keep_that_sex()
    {
        var run = await Given.TextAsync(
            Paired,
            ByPlace("age,deaths,exposure\nHombres,,", "{0},1,10") + ByPlace("Mujerres,,", "{0},1,20")
        );

        Assert.Equal(["male", ""], run.Rows.Select(row => row["sex"]));
    }

    [Fact]
    public async Task Migrants_are_not_the_population_that_a_file_is_named_for()
    {
        using var folder = new TempFolder();
        string deaths = folder.Write("d.csv", ByPlace("year,age,deaths", "2020,{0},20"));
        string migrants = folder.Write("population.csv", ByPlace("Net migration,,\nage,2019,2020", "{0},200,200"));

        Assert.Equal(1, (await Run.Async([.. Paired.Split(' '), deaths, migrants])).Code);
    }

    [Fact]
    public async Task A_key_with_a_comma_in_its_header_can_be_selected()
    {
        string counts = ByPlace("\"town,ward\",age,deaths,population", "North,{0},10,100", "South,{0},20,100");

        AssertTen(await Given.TextAsync(Paired + " --where town,ward=North", counts), 1);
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

        var run = await Given.TextAsync(Paired, Counts("Deaths", 3, 2), Counts("Population", 30, 20));

        AssertTen(run, 8);
        Assert.Equal(["Lund", "Solna"], run.Rows.Select(row => row["#2"]).Distinct().Order());
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(200, 0)]
    public async Task Deaths_in_whole_thousands_must_be_many(int thousands, int code)
    {
        string counts = ByPlace("age,deaths,population", $"{{0}},{thousands},{10_000 * thousands}");

        Assert.Equal(code, (await Given.TextAsync(Paired + " --columns deaths=deaths*1000", counts)).Code);
    }

    [Fact]
    public async Task A_soft_hyphen_joins_two_ages() =>
        AssertTen(
            await Given.TextAsync(Paired, ByPlace("age,deaths,population", "{0},10,100").Replace('-', '\u00AD')),
            1
        );

    [Fact]
    public async Task Ages_that_run_across_twice_are_sent_to_a_recipe()
    {
        const string Across = "0-4,5-9,10-14,15+";
        const string Deaths =
            $"Deaths,,,,,,,,\n,Male,,,,Female,,,\nyear,{Across},{Across}\n2020,12,7,31,14,18,9,44,23\n";
        var run = await Given.TextAsync(Paired, Deaths, ByPlace("year,age,population", "2020,{0},100"));

        Assert.Equal("", run.Output);
        Assert.Contains("more than once", run.Error);
    }

    [Fact]
    public async Task A_title_speaks_only_of_the_column_of_values()
    {
        string people = ByPlace("Population,,\nage,mid,value", "{0},2021.5,100");

        AssertTen(await Given.TextAsync(Paired, ByPlace("age,deaths", "{0},10"), people), 1);
    }

    [Fact]
    public async Task A_ruled_line_is_an_empty_row() =>
        AssertTen(await Given.TextAsync(Paired, ByPlace("age,deaths,population\n————,————,————", "{0},10,100")), 1);

    [Fact]
    public async Task Ages_across_a_bare_grid_are_offered_a_star()
    {
        var run = await Given.TextAsync("table", ",0-4,5-9,10-14,15-19,20-24,25-29,30+\nNorth,12,7,31,4,18,9,44\n");

        Assert.Contains("deaths=*", run.Error);
    }
}
