using System.Globalization;

namespace LifeGrpc.Cli.Tests;

public class PublishedTests
{
    [Theory]
    [InlineData(99)]
    [InlineData(120)]
    public async Task A_last_q_of_1_ends_an_insurers_table(int last)
    {
        var run = await Given.TextAsync("table", Probabilities(last, "1"));

        Assert.Equal(0.5, run.Rows[^1].Number("ex"));
        Assert.Null(run.Said("CLOSED_BY_MODEL"));
    }

    [Theory]
    [InlineData(85, "")]
    [InlineData(100, "")]
    [InlineData(100, "101,\n102,\n")]
    public async Task A_q_of_1_at_an_offices_last_age_marks_an_open_group(int last, string padding)
    {
        var run = await Given.TextAsync("table", Probabilities(last, "1") + padding);

        Assert.Equal(Nation.Mortality.Expectancy(last), run.Rows[^1].Number("ex"), 0.6);
        Assert.NotNull(run.Said("CLOSED_BY_MODEL"));
    }

    [Fact]
    public async Task A_last_q_below_1_is_not_overwritten()
    {
        var run = await Given.TextAsync("table", Probabilities(100, "0.375"));

        Assert.Equal(0.375, run.Rows[^1].Number("qx"));
    }

    [Fact]
    public async Task A_mean_up_to_the_last_count_is_not_called_life_expectancy()
    {
        var run = await Given.TextAsync("table --columns age=day,lx=alive", "day,alive\n0,20\n1,16\n2,12\n3,10\n");

        Check.All(run.Rows, row => Assert.Equal("", row["ex"]));
        Assert.Equal((18 + 14 + 11) / 20.0, run.Rows[0].Number("temporary_ex"), 12);
        Assert.Equal(3, run.Rows[0].Number("until"));
    }

    [Fact]
    public async Task Flies_that_are_followed_to_day_70_are_not_closed_as_people()
    {
        string Row(int day) =>
            $"{day},{Math.Round(1000 * (1 - 0.7 * Math.Clamp((day - 30) / 25.0, 0, 1) - 0.001 * day))}\n";

        var run = await Given.TextAsync("table", "age,lx\n" + string.Concat(Enumerable.Range(0, 71).Select(Row)));

        Assert.Equal("", run.Rows[0]["ex"]);
    }

    [Fact]
    public async Task No_table_comes_from_a_damaged_archive()
    {
        byte[] archive = HmdText.Gzip(HmdText.File(years: 50));

        // The checksum is the first half of the last eight bytes.
        archive[^8] ^= 1;
        var run = await Given.BytesAsync("table", archive);

        Assert.Equal(1, run.Code);
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task Ultimate_rates_that_are_listed_by_issue_age_go_to_the_age_reached()
    {
        static double Rate(int age) => 1 - Nation.Mortality.Survival(age + 1) / Nation.Mortality.Survival(age);
        static string Y(int at, double rate) =>
            string.Create(CultureInfo.InvariantCulture, $"<Y t=\"{at}\">{rate:F6}</Y>");
        static string Select(int issue) =>
            $"<Axis t=\"{issue}\"><Axis>{string.Concat(Enumerable.Range(1, 15).Select(year => Y(year, 0.9 * Rate(issue + year - 1))))}</Axis></Axis>";
        const string Age = "<AxisDef id=\"Age\"><AxisName>Age</AxisName></AxisDef>";
        const string Duration = "<AxisDef id=\"Duration\"><AxisName>Duration</AxisName></AxisDef>";
        string select = string.Concat(Enumerable.Range(30, 40).Select(Select));
        string ultimate = string.Concat(Enumerable.Range(30, 60).Select(issue => Y(issue, Rate(issue + 15))));

        var run = await Given.TextAsync(
            "table --at-ages 65",
            $"<?xml version=\"1.0\"?><XTbML><Table><MetaData>{Age}{Duration}</MetaData><Values>{select}</Values></Table>"
                + $"<Table><MetaData>{Age}</MetaData><Values><Axis>{ultimate}</Axis></Values></Table></XTbML>"
        );

        Assert.Equal(Nation.Mortality.Expectancy(65), run.Rows[0].Number("ex"), 0.02);
    }

    private static string Probabilities(int last, string lastValue)
    {
        static string Row(int age) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{age},{1 - Nation.Mortality.Survival(age + 1) / Nation.Mortality.Survival(age):F6}\n"
            );
        return "age,qx\n" + string.Concat(Enumerable.Range(0, last).Select(Row)) + $"{last},{lastValue}\n";
    }
}
