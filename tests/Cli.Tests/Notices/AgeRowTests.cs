namespace LifeGrpc.Cli.Tests;

/// <summary>Labels of age, and rows that have none. In an open group, e is the exposure over the deaths.</summary>
public class AgeRowTests
{
    private const string Counts = "age,deaths,exposure\n60,10,1000\n70,30,900\n80+,100,800\n";

    [Theory]
    [InlineData("(-1,0]|(0,4]|(4,9]|(9,Inf]", "0 1 5 10")]
    [InlineData("(-Inf,0]|(0,1]|(1,2]|(2,Inf]", "0 1 2 3")]
    [InlineData("(-0.001, 4.0]|(4.0, 9.0]|(9.0, 14.0]|(14.0, inf]", "0 5 10 15")]
    [InlineData("[0,4]|(4,9]|(9,14]|(14,Inf]", "0 5 10 15")]
    [InlineData("[0,1)|[1,5)|[5,10)|[10,Inf)", "0 1 5 10")]
    [InlineData("Infant|1-4 years|5-9 years|10 years and older", "0 1 5 10")]
    [InlineData("Under one year|1-4|5-9|10+", "0 1 5 10")]
    public async Task A_group_starts_at_its_first_age(string labels, string starts)
    {
        var run = await Given.TextAsync("table --closing constant-hazard", Labelled(labels));
        Assert.Equal(starts, string.Join(' ', run.Rows.Column("age")));
        Assert.Null(run.Said("AGE_BOUNDS_ASSUMED"));
    }

    [Fact]
    public async Task Bounds_that_fit_exact_ages_and_completed_years_must_be_accepted()
    {
        string text = Labelled("(0,5]|(5,10]|(10,15]|(15,Inf]");

        var asked = await Given.TextAsync("table", text);
        var accepted = await Given.TextAsync("table --species other --accept AGE_BOUNDS_ASSUMED", text);

        Assert.EndsWith("rejected", asked.Said("AGE_BOUNDS_ASSUMED"));
        Assert.Equal([0, 5, 10, 15], accepted.Rows.Column("age"));
    }

    [Theory]
    [InlineData("age,deaths,age_mid,exposure\n60,10,65,1000\n70,30,75,900\n80+,100,85,800\n")]
    [InlineData("age_code,deaths,age_group,exposure\n1,10,60-69,1000\n2,30,70-79,900\n3,100,80+,800\n")]
    [InlineData("age_code,age,deaths,exposure\n0,60,10,1000\n1,70,30,900\n2,80+,100,800\n")]
    public async Task A_second_form_of_the_age_changes_nothing(string text)
    {
        var run = await Given.TextAsync("table --closing constant-hazard", text);
        Assert.Equal([60, 70, 80], run.Rows.Column("age"));
        Assert.Equal(8, run.Rows[^1].Number("ex"), 12);
    }

    [Fact]
    public async Task Wider_groups_beside_the_ages_start_no_block()
    {
        var rows = Enumerable.Range(70, 10).Select(age => $"{age},{age},{age / 5 * 5},{2000 - 10 * age}\n");
        var run = await Given.TextAsync("table", "age,deaths,age_band,exposure\n" + string.Concat(rows));
        Assert.Equal(Enumerable.Range(70, 10).Select(age => (double)age), run.Rows.Column("age"));
    }

    [Fact]
    public async Task Weeks_and_months_above_age_zero_are_left_out()
    {
        var run = await Given.TextAsync(
            "table",
            "age,lx\n0 weeks,1000\n1,990\n3 months,950\n6,920\n0 years,1000\n1,900\n2,500\n3,100\n4,0\n"
        );
        Assert.Equal([0, 1, 2, 3], run.Rows.Column("age").Take(4));
        Assert.Equal(0.9, run.Rows[1].Number("lx") / run.Rows[0].Number("lx"), 12);
        Assert.EndsWith("note", run.Said("SUMMARY_AGE_IGNORED"));
    }

    [Fact]
    public async Task Lakhs_and_crores_are_numbers()
    {
        var run = await Given.TextAsync(
            "table --closing constant-hazard",
            "age,deaths,exposure\n60,\"1,00,000\",\"1,00,00,000\"\n70+,\"2,50,000\",\"30,00,000\"\n"
        );
        Assert.Equal(12, run.Rows[^1].Number("ex"), 12);
    }

    [Theory]
    [InlineData("Not Stated,Suppressed,Not Applicable")]
    [InlineData("Ohne Angabe,geheim,geheim")]
    public async Task A_row_of_marks_costs_no_year(string marks)
    {
        string Year(int year, int exposure) => $",{year},60,10,1000\n,{year},70+,50,{exposure}\n,{year},{marks}\n";
        var run = await Given.TextAsync(
            "table --closing constant-hazard --at-ages 70",
            "Notes,Year,Age,Deaths,Population\n" + Year(2001, 400) + Year(2002, 500)
        );
        Assert.Equal([8, 10], run.Rows.Column("ex"));
    }

    [Theory]
    [InlineData(Counts + "Abroad,7,300\n")]
    [InlineData(Counts + "Late returns\nAbroad,7,300\n")]
    [InlineData(Counts + "Abroad,1600,2100\n")]
    public async Task A_row_of_numbers_that_is_left_out_is_a_warning(string text)
    {
        var run = await Given.TextAsync("table --closing constant-hazard", text);
        Assert.Equal(8, run.Rows[^1].Number("ex"), 12);
        Assert.EndsWith("warning", run.Said("LINE_IGNORED"));
    }

    [Fact]
    public async Task A_source_and_its_year_are_no_row_of_numbers() =>
        Assert.Null((await Given.TextAsync("table", Counts + "Statistics Office,2020\n")).Said("LINE_IGNORED"));

    private static string Labelled(string labels) =>
        "age,deaths,exposure\n" + string.Concat(labels.Split('|').Select(label => $"\"{label}\",12,900\n"));
}
