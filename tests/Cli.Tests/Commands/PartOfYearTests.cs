using static LifeGrpc.Cli.Tests.Counted;

namespace LifeGrpc.Cli.Tests;

/// <summary>Deaths of weeks, months and periods.</summary>
public sealed class PartOfYearTests
{
    [Theory]
    [InlineData("month", "1,31;2,28;4,30", "--sum month")]
    [InlineData("month", "Feb,28", "")]
    [InlineData("MM", "1,31;2,28", "--columns month=MM --sum month")]
    [InlineData("week", "51,7;52,7;53,7", "--sum week")]
    [InlineData("quarter", "Q1,90;Q2,91;Q3,92;Q4,92", "--sum quarter")]
    [InlineData("period", "2021Q1,90", "")]
    [InlineData("month", "2021-01,31;2021-02,28", "--sum month")]
    [InlineData("date", "2021-03-01,1;2021-03-02,1", "--columns day=date --sum day")]
    [InlineData("date", "3/12/2021,1;3/13/2021,1", "--columns day=date --sum day")]
    [InlineData("month", "01/02/2021,28;01/03/2021,31", "--date-order dmy --sum month")]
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
    public async Task Dated_counts_that_show_no_order_of_day_and_month_are_rejected()
    {
        var run = await Given.TextAsync(
            Table + " --sum month",
            ByPlace("month,age,deaths,population", "01/02/2021,{0},28,3650", "01/03/2021,{0},31,3650")
        );

        Assert.Equal(1, run.Code);
        Assert.Contains("--date-order dmy", run.Error);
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

    [Theory]
    [InlineData("2020-01-01", "2020-02-01", 0)]
    [InlineData("01.01.2020", "01.07.2020", 0)]
    [InlineData("2020-01-01", "2021-01-01", 2)]
    public async Task New_years_day_stands_for_a_year_only_if_no_other_date_is_in_it(
        string first,
        string second,
        int tables
    )
    {
        string counts = ByPlace("date,age,deaths,population", first + ",{0},10,100", second + ",{0},11,100");
        var run = await Given.TextAsync(Table, counts);

        Assert.Equal(tables, run.Output.Split('\n').Count(line => line.StartsWith("a,", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(14, 1)]
    [InlineData(0, 0)]
    public async Task A_year_with_missing_weeks_gives_no_table(int weeks, int code)
    {
        string counts = ByPlace(
            "year,n_missing_weeks,age,deaths,population",
            "2019,0,{0},10,100",
            $"2020,{weeks},{{0}},7,100"
        );

        Assert.Equal(code, (await Given.TextAsync(Table + " --columns key=n_missing_weeks", counts)).Code);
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
}
