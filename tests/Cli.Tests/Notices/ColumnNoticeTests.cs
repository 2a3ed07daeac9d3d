namespace LifeGrpc.Cli.Tests;

/// <summary>What is said of columns and ages. Those who die live half the interval, so each e is a sum of trapezoids.</summary>
public class ColumnNoticeTests
{
    [Fact]
    public async Task Of_two_columns_that_could_be_the_deaths_neither_is_taken_until_one_is_named()
    {
        string text = "age,deaths,deaths2,exposure\n60,1,2,100\n70+,10,20,100\n";
        var run = await Given.TextAsync("table --closing constant-hazard", text);
        Assert.Equal("a.csv:1: rejected", run.Said("AMBIGUOUS_COLUMNS"));
        Assert.Equal((1, ""), (run.Code, run.Output));

        var named = await Given.TextAsync("table --closing constant-hazard --columns deaths=deaths2", text);
        Assert.Equal(100 / 20.0, named.Rows[1].Number("ex"), 12);
    }

    [Fact]
    public async Task A_redundant_column_with_a_bad_number_is_left_out()
    {
        var run = await Given.TextAsync("table", "age,lx,qx\n0,100,0.2\n1,80,0.5x7\n2,40,1\n3,0,1\n");
        Assert.Equal("a.csv:3: warning", run.Said("COLUMN_DAMAGED"));
        Assert.Equal(0.5, run.Rows[1].Number("qx"), 12);
        Assert.Equal((90 + 60 + 20) / 100.0, run.Rows[0].Number("ex"), 12);
        Assert.Contains("COLUMN_DAMAGED", run.Rows[0]["notes"]);
    }

    [Fact]
    public async Task A_gap_in_a_redundant_column_is_filled_from_the_others()
    {
        var run = await Given.TextAsync("table", "age,lx,qx\n0,100,0.2\n1,80,\n2,40,0.5\n3,20,1\n");
        Assert.Equal("a.csv:3: note", run.Said("VALUE_DERIVED"));
        Assert.Equal(1 - 40 / 80.0, run.Rows[1].Number("qx"), 12);
    }

    [Fact]
    public async Task Those_who_withdraw_are_at_risk_for_half_the_interval()
    {
        var run = await Given.TextAsync("table", "age,lx,dx,wx\n0,100,10,40\n1,50,10,20\n2,20,20,0\n");
        Assert.Equal("a.csv: note", run.Said("VALUE_DERIVED"));
        Assert.Equal(10 / (100 - 20.0), run.Rows[0].Number("qx"), 12);
        Assert.Equal(10 / (50 - 10.0), run.Rows[1].Number("qx"), 12);
    }

    [Fact]
    public async Task A_point_before_three_digits_of_people_is_said_to_be_read_as_thousands()
    {
        var run = await Given.TextAsync("table", "age;deaths;population\n60;10;1.000\n70+;200;2.000\n");
        var plain = await Given.TextAsync("table", "age;deaths;population\n60;10;1000\n70+;200;2000\n");
        Assert.Equal("a.csv: note", run.Said("NUMBER_STYLE_ASSUMED"));
        Assert.Null(plain.Said("NUMBER_STYLE_ASSUMED"));
        Assert.Equal([1000, 2000], run.Rows.Column("exposure"));
    }

    [Fact]
    public async Task Sex_1_is_male_and_2_is_female()
    {
        var run = await Given.TextAsync(
            "table --at-ages 0",
            "sex,age,lx\n2,0,100\n2,1,80\n2,2,0\n1,0,100\n1,1,50\n1,2,0\n"
        );
        Assert.Equal("a.csv: note", run.Said("SEX_CODES_ASSUMED"));
        Assert.Equal(1, run.Rows.Single(row => row["sex"] == "male").Number("ex"), 12);
        Assert.Equal(1.3, run.Rows.Single(row => row["sex"] == "female").Number("ex"), 12);
    }

    [Fact]
    public async Task Age_ranges_that_became_dates_are_turned_back()
    {
        var run = await Given.TextAsync("table", "age,lx\n0,100\n01-Apr,80\n05-Sep,40\n10-14,0\n");
        Assert.Equal("a.csv:3: note", run.Said("AGE_WAS_DATE"));
        Assert.Equal([0, 1, 5, 10], run.Rows.Column("age"));
        Assert.Equal((90 + 4 * 60 + 5 * 20) / 100.0, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task Ages_in_days_give_days_and_no_rule_for_infants()
    {
        string rows = "0,100\n1,50\n40,50\n80,0\n";
        var days = await Given.TextAsync("table", "age (days),lx\n" + rows);
        var years = await Given.TextAsync("table", "age (years),lx\n" + rows);
        Assert.Equal("a.csv: note", days.Said("AGES_NOT_IN_YEARS"));
        Assert.Null(years.Said("AGES_NOT_IN_YEARS"));
        Assert.Equal((75 + 39 * 50 + 40 * 25) / 100.0, days.Rows[0].Number("ex"), 12);
        Assert.Equal(("none", "andreev-kingkade"), (days.Rows[0]["infant_rule"], years.Rows[0]["infant_rule"]));
    }

    [Fact]
    public async Task Probabilities_by_the_age_reached_start_half_a_year_earlier()
    {
        var run = await Given.TextAsync("table", "age reached,qx\n0,0.2\n1,0.5\n2,1\n");
        Assert.Equal("a.csv: note", run.Said("AGE_REACHED_IN_YEAR"));
        Assert.Equal([0, 0.5, 1.5], run.Rows.Column("age"));
        Assert.Equal(0.5 * 0.9 + 0.6 + 0.2, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task Of_a_select_table_the_ultimate_rates_are_read_at_their_attained_ages()
    {
        var run = await Given.TextAsync("table", "x,q[x],q[x]+1,qx+2\n40,0.1,0.15,0.2\n41,0.2,0.3,0.5\n42,0.3,0.6,1\n");
        Assert.Equal("a.csv: note", run.Said("ULTIMATE_RATES_USED"));
        Assert.Equal([42, 43, 44], run.Rows.Column("age"));
        Assert.Equal(0.9 + 0.6 + 0.2, run.Rows[0].Number("ex"), 12);
    }
}
