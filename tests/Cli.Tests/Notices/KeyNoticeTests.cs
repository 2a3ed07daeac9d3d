using System.Text;

namespace LifeGrpc.Cli.Tests;

/// <summary>How tables are told apart and named. Survivors fall in a straight line, so e(0) is half the last age.</summary>
public class KeyNoticeTests
{
    private const string Header = "population,age,lx,mark\n";
    private const int LastAge = 100;

    [Fact]
    public async Task A_key_may_change_after_an_open_group_although_the_ages_go_on_rising()
    {
        static string Table(string area, int first, double rate) =>
            $"{area},{first},{rate}\n{area},{first + 1},{rate}\n{area},{first + 2},{rate}\n{area},{first + 3}+,{rate}\n";
        string text = "site,age,mx\n" + Table("North", 0, 0.1) + Table("South", 5, 0.2);

        var run = await Given.TextAsync("table --species other", text);

        // Under one rate, life expectancy is one over it.
        Assert.Equal([10, 10, 10, 10, 5, 5, 5, 5], run.Rows.Column("ex").Select(years => Math.Round(years, 9)));
    }

    [Fact]
    public async Task A_row_that_is_missing_but_for_some_keys_is_no_header()
    {
        static string Table(int year) =>
            $"male,{year},0,100,no\nmale,{year},1,75,no\nmale,{year},2,50,no\nmale,{year},3,25,no\nmale,{year},4,0,no\n";
        string text = $"sex,year,age,lx,projected\n{Table(1900)}male,1900,NA,NA,NA\n{Table(1901)}{Table(1902)}";

        var run = await Given.TextAsync("table --species other --at-ages 0", text);

        Assert.Equal([1900, 1901, 1902], run.Rows.Column("year"));
        Assert.Equal([2, 2, 2], run.Rows.Column("ex"));
        Assert.Equal(0, run.Code);
    }

    // Past the sample of 3,000 rows, and past the 50,000 that are held.
    [Theory]
    [InlineData(35, "")]
    [InlineData(35, "never")]
    [InlineData(600, "")]
    [InlineData(600, "never")]
    public async Task A_key_that_first_changes_far_down_tells_tables_apart(int populations, string atFirst)
    {
        string text = Header + Tables(0, populations, _ => atFirst) + Tables(0, 2, _ => "smoker", lastAge: 80);
        var births = Births(await Given.TextAsync("table --species other", text));

        Assert.Equal(populations + 2, births.Count);
        Check.All(births[..populations], row => Assert.Equal(50, row.Number("ex"), 9));
        Check.All(births[populations..], row => Assert.Equal(40, row.Number("ex"), 9));
        Check.All(births[populations..], row => Assert.Equal("mark=smoker", row["keys"]));
    }

    [Theory]
    [InlineData(35, "")]
    [InlineData(35, "ok")]
    [InlineData(600, "")]
    [InlineData(600, "ok")]
    public async Task A_flag_that_first_changes_far_down_splits_no_table(int populations, string atFirst)
    {
        string flagged = Tables(populations, 2, age => age > 80 ? "p" : atFirst);
        var births = Births(
            await Given.TextAsync("table --infant-rule none", Header + Tables(0, populations, _ => atFirst) + flagged)
        );
        Assert.Equal(populations + 2, births.Count);
        Check.All(births, row => Assert.Equal(50, row.Number("ex"), 9));
        Assert.Equal("", births[^1]["keys"]);
    }

    [Fact]
    public async Task A_different_table_with_a_name_that_is_taken_gets_a_number_and_a_warning()
    {
        string text = Header + Tables(0, 600, _ => "") + Tables(0, 1, _ => "", lastAge: 80);

        var run = await Given.TextAsync("table --species other", text);

        Assert.EndsWith(": warning", run.Said("DUPLICATE_TABLE"));
        Assert.Equal("part=2", Births(run)[^1]["keys"]);
    }

    [Theory]
    [InlineData("sex", "H M HM", "male female both")]
    [InlineData("sex", "M F T", "male female both")]
    [InlineData("sex", "M W", "male female")]
    [InlineData("sex", "M V", "male female")]
    [InlineData("sexo", "M V", "female male")]
    [InlineData("C_SEX", "1 2", "male female")]
    public async Task A_sex_is_read_by_the_whole_set_of_codes(string header, string codes, string sexes)
    {
        var births = Births(await Given.TextAsync("table", BySex(header, codes)));
        Assert.Equal(sexes.Split(' '), births.Select(row => row["sex"]));
    }

    [Fact]
    public async Task Sexes_0_and_1_are_kept_as_a_key()
    {
        var births = Births(await Given.TextAsync("table", BySex("sex", "0 1")));
        Assert.Equal(["sex=0", "sex=1"], births.Select(row => row["keys"]));
        Assert.Equal(births[0]["sex"], births[1]["sex"]);
    }

    [Theory]
    [InlineData("age,lx_H,lx_M", "sex", "male|female")]
    [InlineData("age,lx_V,lx_M", "sex", "female|male")]
    [InlineData("age,lx Région (A),lx Région (B)", "keys", "label=Région (A)|label=Région (B)")]
    public async Task Columns_are_named_by_their_headers(string header, string field, string names)
    {
        var births = Births(await Given.TextAsync("table", header + "\n0,100,100\n1,50,60\n2,0,0\n"));
        Assert.Equal(names.Split('|'), births.Select(row => row[field]));
    }

    [Fact]
    public async Task Beside_L_the_letters_H_and_M_are_no_sexes()
    {
        string text = "age,lx_H,lx_M,lx_L\n0,100,100,100\n1,50,60,70\n2,0,0,0\n";
        Assert.Single(Births(await Given.TextAsync("table", text)).DistinctBy(row => row["sex"]));
    }

    [Fact]
    public async Task A_label_takes_as_many_headings_as_tell_the_tables_apart()
    {
        string header = ",North,North,South,South\nage,lx,lx,lx,lx\n,Town,Farm,Town,Farm\n";
        string rows = "0,100,100,100,100\n1,50,60,70,80\n2,0,0,0,0\n";
        var births = Births(await Given.TextAsync("table", header + rows));
        Assert.Equal(
            ["label=North, Town", "label=North, Farm", "label=South, Town", "label=South, Farm"],
            births.Select(row => row["keys"])
        );
    }

    private static List<Dictionary<string, string>> Births(Run run) => run.Rows.FindAll(row => row["age"] == "0");

    private static string BySex(string header, string codes) =>
        $"{header},age,lx\n"
        + string.Concat(codes.Split(' ').Select(code => $"{code},0,100\n{code},1,50\n{code},2,0\n"));

    private static string Tables(int first, int count, Func<int, string> mark, int lastAge = LastAge)
    {
        var text = new StringBuilder();
        foreach (int population in Enumerable.Range(first, count))
        {
            for (int age = 0; age <= lastAge; age++)
            {
                int alive = 100_000 / lastAge * (lastAge - age);
                text.Append(FormattableString.Invariant($"P{population},{age},{alive},{mark(age)}\n"));
            }
        }

        return text.ToString();
    }
}
