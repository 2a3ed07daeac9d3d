namespace LifeGrpc.Cli.Tests;

/// <summary>Counts as analysts hold them. One rate at all ages gives a life expectancy of one over it.</summary>
public sealed class AnalystTests
{
    private const string Table = "table --at-ages 0 --species other";
    private const string Paired = Table + " --population-date middle";

    private static readonly int[] Ages = [0, 5, 10, 15];

    private static string Rows(string header, IEnumerable<string> rows) =>
        string.Join('\n', rows.Prepend(header)) + "\n";

    private static string ByAge(string header, Func<string, string> row) =>
        Rows(header, Ages.Select(age => row(Label(age))));

    private static string ByPlace(string header, params string[] rows) =>
        Rows(header, from row in rows from age in Ages select string.Format(row, Label(age)));

    private static string Label(int age) => age == Ages[^1] ? $"{age}+" : $"{age}-{age + 4}";

    private static double Only(Run run, string column) => double.Parse(Assert.Single(run.Rows)[column]);

    private static string Register(Func<int, string> rest, int each = 10) =>
        string.Join('\n', Enumerable.Range(0, 4 * each).Select(i => $"{Ages[i * 3 % 4] + i % 5},{rest(i)}")) + "\n";

    [Fact]
    public async Task A_register_is_counted_in_the_ages_and_keys_of_its_population()
    {
        string deaths =
            "age,date of death,zone,cause\n"
            + Register(i => $"2020-{(i < 2 ? "01-01" : i < 4 ? "12-31" : "06-15")},North,{(i < 20 ? "flu" : "falls")}");
        string people = ByAge("ward,decile,year,age,population", age => $"North,third,2020,{age},100");

        var run = await Given.TextAsync(Paired, deaths, people);
        var halved = await Given.TextAsync(
            "rates --species other --population-date middle --causes cause",
            deaths,
            people
        );

        Assert.Equal(10, Only(run, "ex"), 9);
        Assert.Equal(["10000", "5000", "5000"], halved.Rows.Select(row => $"{double.Parse(row["crude_rate"]):0}"));
        Assert.Equal(0.5, double.Parse(halved.Rows[1]["chance_of_dying"]), 9);
    }

    [Fact]
    public async Task A_register_of_part_of_a_year_has_those_days_exposure()
    {
        string deaths =
            "age,date of death\n" + Register(i => $"{new DateOnly(2021, 1, 1).AddDays(i % 73):yyyy-MM-dd}", each: 100);

        var run = await Given.TextAsync(Paired, deaths, ByAge("year,age,population", age => $"2021,{age},5000"));

        Assert.Equal(10, Only(run, "ex"), 9);
        Assert.Contains("PART_OF_YEAR", run.Rows[0]["notes"]);
    }

    [Theory]
    [InlineData("age,deaths\n0-4,10\n15+,10\n")]
    [InlineData("age,deaths\n0,4\n3,6\n16,3\n22,7\n")]
    public async Task Ages_without_a_row_have_no_deaths_once_that_is_accepted(string deaths)
    {
        string people = ByAge("age,population", age => $"{age},100");

        var refused = await Given.TextAsync(Paired, deaths, people);
        var run = await Given.TextAsync(Paired + " --accept ABSENT_COUNTS_ARE_ZERO", deaths, people);

        // A rate of 0.1 over five years leaves 0.6 alive, after 4 years each. They live to 15, and 10 years more.
        Assert.Contains("--accept ABSENT_COUNTS_ARE_ZERO", refused.Error);
        Assert.Empty(refused.Output);
        Assert.Equal(4 + 0.6 * 20, Only(run, "ex"), 9);
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(2, false)]
    public async Task Wide_first_groups_with_many_deaths_lack_no_rows(int peopleOfAge, bool isRead)
    {
        int[] starts = [0, 20, .. Enumerable.Range(6, 12).Select(step => 5 * step)];
        int[] widths = [.. starts.Zip(starts.Skip(1), (start, next) => next - start), 5];
        string deaths = Rows("age,deaths", starts.Zip(widths, (age, width) => $"{age},{width * peopleOfAge / 10}"));
        string people = Rows("age,population", Enumerable.Range(0, 90).Select(age => $"{age},{peopleOfAge}"));

        var run = await Given.TextAsync(Paired.Replace("--at-ages 0", "--at-ages 20") + " --fields mx", deaths, people);

        Assert.Equal(isRead, run.Output.Contains(",0.1\n"));
        Assert.Equal(!isRead, run.Error.Contains("ABSENT_COUNTS_ARE_ZERO"));
    }

    [Fact]
    public async Task Most_deaths_being_of_unknown_age_gives_no_table()
    {
        string deaths = ByAge("age,deaths", age => $"{age},1") + "unknown,36\n";

        var run = await Given.TextAsync(Paired, deaths, ByAge("age,population", age => $"{age},100"));

        Assert.Empty(run.Output);
        Assert.Contains("--accept UNKNOWN_AGES_SHARED", run.Error);
    }

    [Fact]
    public async Task Counts_with_ages_across_and_their_total_are_no_register()
    {
        string ages = string.Join(',', Ages.Select(Label));
        int[] totals = [.. Enumerable.Range(0, 12).Select(cause => 4 * (1 + cause % 3))];
        string Spread(int total) => string.Join(',', Ages.Select(_ => total / 4));
        string deaths = Rows(
            $"year,cause,{ages},All Ages",
            totals.Select((total, cause) => $"2021,c{(char)('a' + cause)},{Spread(total)},{total}")
        );
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder["deaths.csv"], deaths);
        await File.WriteAllTextAsync(folder["population.csv"], $"year,{ages}\n2021,{Spread(4000)}\n");

        var run = await Run.Async(
            $"rates {folder.Path} --species other --population-date middle --causes cause --accept CAUSES_ASSUMED_DISTINCT,CAUSES_ASSUMED_COMPLETE".Split(
                ' '
            )
        );

        Assert.Equal("96", run.Rows[0]["deaths"]);
    }

    [Fact]
    public async Task A_small_place_without_deaths_keeps_its_people_in_a_sum()
    {
        string deaths = ByAge("area,age,deaths", age => $"North,{age},10\nSouth,{age},10");
        string people = ByPlace("area,age,population", "North,{0},95", "South,{0},100", "Isle,{0},5");

        var refused = await Given.TextAsync(Paired + " --sum area", deaths, people);
        var run = await Given.TextAsync(Paired + " --sum area --accept ABSENT_COUNTS_ARE_ZERO", deaths, people);

        Assert.Empty(refused.Output);
        Assert.Equal(10, Only(run, "ex"), 9);
    }

    [Theory]
    [InlineData("month", "1,31;2,28;4,30", "--sum month")]
    [InlineData("month", "Feb,28", "")]
    [InlineData("MM", "1,31;2,28", "--columns month=MM --sum month")]
    [InlineData("week", "51,7;52,7;53,7", "--sum week")]
    [InlineData("quarter", "Q1,90;Q2,91;Q3,92;Q4,92", "--sum quarter")]
    [InlineData("period", "2021Q1,90", "")]
    [InlineData("month", "2021-01,31;2021-02,28", "--sum month")]
    [InlineData("date", "2021-03-01,1;2021-03-02,1", "--columns day=date --sum day")]
    [InlineData("week", "1,7;2,7;3,700", "--where week=1-2 --sum week")]
    public async Task Deaths_of_part_of_a_year_are_over_its_days(string header, string daysOfParts, string options)
    {
        string[][] parts = [.. daysOfParts.Split(';').Select(part => part.Split(','))];
        IEnumerable<string> rows =
        [
            .. from part in parts from age in Ages select $"2021,{part[0]},{Label(age)},{part[1]}",
        ];
        string people = ByAge("year,age,population", age => $"2021,{age},3650");

        var together = await Given.TextAsync(
            $"{Table} {options}".Trim(),
            Rows($"year,{header},age,deaths,population", rows.Select(row => row + ",3650"))
        );
        var apart = await Given.TextAsync(
            $"{Paired} {options}".Trim(),
            Rows($"year,{header},age,deaths", rows),
            people
        );

        Assert.Equal(10, Only(together, "ex"), 9);
        Assert.Equal(10, Only(apart, "ex"), 9);
        Assert.Equal(parts.Length < 4, together.Rows[0]["notes"].Contains("PART_OF_YEAR"));
    }

    [Fact]
    public async Task Dated_counts_are_not_taken_for_whole_years()
    {
        var run = await Given.TextAsync(
            "rates --species other --sum date",
            ByAge("date,age,deaths,population", age => $"2021-03-01,{age},1,3650\n2021-03-02,{age},2,3650")
        );

        Assert.Empty(run.Output);
        Assert.Contains("--columns day=date", run.Error);
    }

    [Theory]
    [InlineData("2022 (provisional and partial)")]
    [InlineData("2022 YTD")]
    public async Task A_year_that_is_called_unfinished_gives_no_table(string label)
    {
        string whole = ByAge("year,code,age,deaths,population", age => $"2021,1002-5,{age},365,3650");
        string unfinished = ByAge("", age => $"{label},1002-5,{age},100,3650");

        var run = await Given.TextAsync(Table, whole + unfinished);

        Assert.Single(run.Output.Split('\n'), line => line.Contains(",2021,"));
        Assert.DoesNotContain("2022", run.Output);
        Assert.Contains("not a whole year's", run.Error);
    }

    [Fact]
    public async Task Weeks_in_which_nobody_died_keep_their_exposure()
    {
        string deaths = Rows(
            "year,week,age,deaths",
            Enumerable.Range(0, 12).Select(i => $"2021,{3 + 4 * i},{Label(Ages[i % 4])},1")
        );

        var run = await Given.TextAsync(
            "rates --species other --population-date middle --sum week --accept ABSENT_COUNTS_ARE_ZERO",
            deaths,
            ByAge("year,age,population", age => $"2021,{age},365")
        );

        Assert.Equal(12, Only(run, "deaths"), 9);
        Assert.Equal(4 * 364, Only(run, "exposure"), 9);
    }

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

    [Fact]
    public async Task Both_sexes_together_keep_the_deaths_of_unknown_sex()
    {
        string deaths =
            "age,date of death,sex\n"
            + Register(i =>
                $"2020-{(i < 2 ? "01-01" : i < 4 ? "12-31" : "06-15")},{(i == 9 ? "NA" : i < 20 ? "female" : "male")}"
            );

        var run = await Given.TextAsync(
            Paired + " --sum sex",
            deaths,
            ByPlace("sex,year,age,population", "female,2020,{0},50", "male,2020,{0},50")
        );

        Assert.Equal(10, Only(run, "ex"), 9);
    }

    [Fact]
    public async Task Periods_that_share_their_end_years_are_five_years_long()
    {
        string deaths = ByAge("year,age,deaths", age => $"2010-2015,{age},50\n2015-2020,{age},50");
        string people = Rows(
            "year,age,population",
            from year in Enumerable.Range(2010, 11)
            from age in Ages
            select $"{year},{Label(age)},100"
        );

        var run = await Given.TextAsync(Paired, deaths, people);

        Assert.All(run.Rows, row => Assert.Equal(10, double.Parse(row["ex"]), 9));
        Assert.Equal(2, run.Rows.Count);
    }

    [Fact]
    public async Task Weekly_files_of_HMD_give_their_own_rates()
    {
        const string Header =
            "CountryCode,Year,Week,Sex,D0_14,D15_64,D65_74,D75_84,D85p,DTotal,R0_14,R15_64,R65_74,R75_84,R85p,RTotal";
        string[] weeks =
        [
            "XYZ,2020,1,b,0,5,5,5,5,20,0,0.01,0.01,0.01,0.01,0.01",
            "XYZ,2020,2,b,10,5,5,5,5,30,0.02,0.01,0.01,0.01,0.01,0.01",
        ];

        Assert.Equal(100, Only(await Given.TextAsync(Table + " --sum week", Rows(Header, weeks)), "ex"), 9);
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
