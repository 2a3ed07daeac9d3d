using static LifeGrpc.Cli.Tests.Counted;

namespace LifeGrpc.Cli.Tests;

/// <summary>Registers of deaths, and counts with rows absent.</summary>
public sealed class RegisterTests
{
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
    public async Task Dates_that_are_named_win_over_a_coded_age_in_a_register_of_mostly_empty_columns()
    {
        string[] ages = Register(_ => "").Split(",\n", StringSplitOptions.RemoveEmptyEntries);
        string Death(string age, int i) =>
            $"{400 + int.Parse(age)},0101{2020 - int.Parse(age)},{(i % 2 == 0 ? "0201" : "3112")}2020,,,,,,,";
        string deaths = string.Join('\n', ages.Select(Death).Prepend("idade,nasc,obito,v1,v2,v3,v4,v5,v6,v7"));

        var run = await Given.TextAsync(
            Paired + " --columns birth=nasc,death=obito",
            deaths,
            ByAge("year,age,population", age => $"2020,{age},100")
        );

        Assert.Equal(10, Only(run, "ex"), 9);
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

        var accepted = await Given.TextAsync(Paired + " --accept ABSENT_COUNTS_ARE_ZERO", deaths, people);

        Assert.Equal(0.1, Only(accepted, "mx"), 12);
        Assert.Equal(20 * peopleOfAge, Only(accepted, "exposure"));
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
}
