using System.Text;

namespace LifeGrpc.Formats.Tests;

/// <summary>Files as R, pandas and offices write them. A constant rate m gives a life expectancy of 1/m.</summary>
public class OrdinaryFormsTests
{
    private const string Deaths = "age,deaths\n0,10\n1,20\n2+,30\n";
    private const string People = "age,population\n0,100\n1,200\n2+,300\n";

    [Theory]
    [InlineData("\"Age\" \"Deaths\" \"Exposure\"\n\"4\" 0 10 100\n\"7\" 1 20 200\n\"9\" 2+ 30 300\n")]
    [InlineData("age\tdeaths\texposure\n1\t0\t10\t100\n2\t1\t20\t200\n3\t2+\t30\t300\n")]
    [InlineData("deaths,exposure\n0,10,100\n1,20,200\n2+,30,300\n")]
    [InlineData("age,deaths,exposure\n0,10,100\n.,.,.\n1,20,200\nNA,NA,NA\n2+,30,300\n")]
    [InlineData("age,deaths,exposure\n0,10 bde,100 du\n1,20 e,200\n2+,30,300 bp\n")]
    public void Row_names_rows_of_marks_and_flags_change_nothing(string text) =>
        Assert.Equal(10, Read.Text(text).Table.ExpectancyAt(0).Value, 1e-9);

    [Fact]
    public void Lives_with_row_names_keep_their_columns() =>
        Assert.Equal(
            20,
            Read.Text("\"time\" \"status\"\n\"1\" 10 1\n\"2\" 20 1\n\"3\" 30 1\n").Table.ExpectancyAt(0).Value,
            1e-9
        );

    [Fact]
    public void Deaths_and_people_in_two_files_pair_unasked() =>
        Assert.Equal(10, Together(Deaths, People).Tables.Single().Table.ExpectancyAt(0).Value, 1e-9);

    [Fact]
    public void Counts_with_no_partner_or_beside_a_table_are_refused()
    {
        Together(Deaths).Rejection("COLUMNS_NOT_FOUND");

        var read = Together(Deaths, People, "age,lx\n0,100\n1,50\n2,0\n");
        Assert.Single(read.Tables);
        Assert.Equal(["from_counts", "from_counts"], read.Problems.Select(notice => notice.Remedies[0].Option));
    }

    [Fact]
    public void NA_is_a_region()
    {
        var read = Read.Text("region,age,deaths,exposure\nEU,0,10,100\nEU,1+,20,200\nNA,0,20,100\nNA,1+,40,200\n");

        Assert.Equal([10, 5], read.Tables.Select(named => Math.Round(named.Table.ExpectancyAt(0).Value, 9)));
    }

    [Fact]
    public void Financial_years_follow_each_other()
    {
        const string Text =
            "year,age,deaths,population\n2017/18,0,5,100\n2017/18,1+,5,100\n2018/19,0,15,100\n2018/19,1+,15,100\n";

        var named = Read.Text(Text, options: new() { Combining = new() { Sum = ["year"] } }).Tables.Single();

        Assert.Equal(new Years(2017, 2018), named.Id.Years);
        Assert.Equal(10, named.Table.ExpectancyAt(0).Value, 1e-9);
    }

    [Fact]
    public void A_key_that_first_changes_far_down_still_divides_a_sum()
    {
        var text = new StringBuilder("ward,decile,age,cause,deaths,population\n");
        foreach (int row in Enumerable.Range(0, 5000))
        {
            var (ward, age, cause) = (row / 25, row / 5 % 5, "vwxyz"[row % 5]);
            int decile = ward < 150 ? 1 : 2;
            text.Append($"W{ward},{decile},{age}{(age == 4 ? "+" : "")},cause {cause},{2 * decile},100\n");
        }

        var read = Read.Text(
            text.ToString(),
            options: new()
            {
                Combining = new() { Sum = ["ward"], Causes = "cause" },
                Build = new() { Accept = ["CAUSES_ASSUMED_DISTINCT", "CAUSES_ASSUMED_COMPLETE", "EXPOSURE_ASSUMED"] },
            }
        );

        Assert.Equal([10, 5], read.Tables.Select(named => Math.Round(named.Table.ExpectancyAt(0).Value, 9)));
    }

    [Theory]
    [InlineData("l[x]", "l[x-1]+1", "lx")]
    [InlineData("l[x]", "l[x]+1", "l(x)")]
    public void Beside_select_columns_the_one_without_brackets_is_ultimate(string first, string second, string last)
    {
        var table = Read.Text($"x,{first},{second},{last}\n0,990,995,1000\n1,480,490,500\n2,0,0,0\n")
            .Tables.Single()
            .Table;

        Assert.Equal([1000, 500, 0], table.Survivors.ToArray());
    }

    [Fact]
    public void Rates_that_add_up_to_another_column_are_its_causes()
    {
        var mortality = new Siler();
        double Rate(int age) => 1 - mortality.Survival(age + 1) / mortality.Survival(age);
        string rows = string.Concat(
            Enumerable.Range(0, 101).Select(age => $"{age},{0.6 * Rate(age)},{0.4 * Rate(age)},{Rate(age)}\n")
        );

        var table = Read.Text("age,alpha,beta,qx\n" + rows).Tables.Single().Table;
        var unnamed = Read.Text("age,alpha,beta,gamma\n" + rows).Tables.Single().Table;

        Assert.Equal(mortality.Expectancy(0), table.ExpectancyAt(0).Value, 0.1);
        Assert.Equal(mortality.Expectancy(0), unnamed.ExpectancyAt(0).Value, 0.1);
        Assert.Contains(
            Read.Text(
                "age,cancer qx\n" + string.Concat(Enumerable.Range(0, 101).Select(age => $"{age},{0.6 * Rate(age)}\n"))
            ).Problems,
            notice => notice.Reason == "ONE_CAUSE"
        );
    }

    [Fact]
    public void A_prevalence_is_not_offered_as_mortality()
    {
        var refusal = Read.Text("age,prevalence\n0,0.04\n1,0.05\n5,0.07\n10,0.1\n").Rejection("COLUMNS_NOT_FOUND");

        Assert.Empty(refusal.Remedies);
    }

    [Fact]
    public void A_healthy_retiree_is_no_share_in_good_health()
    {
        Assert.Null(Headers.MeasureOf("Healthy Retiree"));
        Assert.Equal(Measure.Prevalence, Headers.MeasureOf("Healthy (%)"));
    }

    [Theory]
    [InlineData("genotype,day,status\nN2,10,1\nN2,30,1\nN2,20,1\n")]
    [InlineData("age,time,DEATH_EVENT\n61,10,1\n55,30,1\n70,20,1\n")]
    [InlineData("lifespan (hours),dead\n10,1\n30,1\n20,1\n")]
    [InlineData("Survival time in weeks,is_dead\n10,1\n30,1\n20,1\n")]
    public void Lifespans_go_by_common_headers(string text) =>
        Assert.Equal(20, Read.Text(text).Tables.Single().Table.ExpectancyAt(0).Value, 1e-9);

    [Fact]
    public void A_tally_with_those_left_alive_is_a_Kaplan_Meier_curve()
    {
        // Survival is 1 to day 1, 0.8 to day 2, and 0.8 × 3/6 to day 3.
        var table = Read.Text("day,alive,dead,censored\n0,10,0,0\n1,6,2,2\n2,3,3,0\n3,0,3,0\n").Table;

        Assert.Equal(1 + 0.8 + 0.4, table.ExpectancyAt(0).Value, 1e-9);
    }

    [Fact]
    public void First_lives_without_a_lifespan_are_no_header() =>
        Assert.Equal(2, Read.Text("batch,lifespan\nB1,NA\nB2,NA\nB3,12\nB4,14\n").Rejection("LIVES_LEFT_OUT").Line);

    [Fact]
    public void A_named_tally_is_one_whatever_stands_beside_it()
    {
        const string Text = "day,gone,lost,total\n1,2,2,10\n2,3,0,10\n3,3,0,10\n";
        var options = Read.Mapped(("lifespan", "day"), ("deaths", "gone"), ("withdrawals", "lost"));

        Assert.Equal(1 + 0.8 + 0.4, Read.Text(Text, options: options).Table.ExpectancyAt(0).Value, 1e-9);
    }

    [Theory]
    [InlineData("day,dead,censored\n0,0,0\n1,2,0\n2,5,1\n3,8,1\n4,9,1\n")]
    [InlineData("day,total,dead,censored\n0,10,0,0\n1,10,2,0\n2,10,5,1\n3,10,8,1\n4,10,9,1\n")]
    [InlineData("day,alive,dead,censored\n0,10,0,0\n1,8,2,0\n2,6,3,1\n3,5,4,1\n4,4,4,2\n")]
    [InlineData("plate,day,dead,censored\na,0,0,0\nb,0,0,0\na,1,9,0\nb,1,1,0\na,2,10,0\nb,2,2,0\na,3,12,0\nb,3,4,0\n")]
    [InlineData("day,alive,dead,censored\n0,20,0,0\n1,16,4,0\n2,16,4,0\n3,16,4,0\n")]
    public void Running_totals_are_not_read_as_each_days_deaths(string text) => Assert.Empty(Read.Text(text).Tables);

    [Fact]
    public void An_exit_before_the_birth_is_an_age() =>
        Assert.Equal(
            80,
            Read.Text("exit,event,birthdate\n70,1,1790.5\n90,1,1785.2\n").Table.ExpectancyAt(0).Value,
            1e-9
        );

    [Fact]
    public void Zeros_after_a_certain_death_are_padding() =>
        Assert.Equal(
            [0, 1],
            Read.Text("age,qx\n0,0.5\n1,1\n2,0\n3,0\n")
                .Tables.Single()
                .Table.Rows.Where(row => row.Expectancy > 0)
                .Select(row => row.Age)
        );

    [Fact]
    public void N_beside_a_file_of_deaths_is_the_people() =>
        Assert.Equal(
            10,
            Together(Deaths, People.Replace("population", "N")).Tables.Single().Table.ExpectancyAt(0).Value,
            1e-9
        );

    [Fact]
    public void Withdrawals_are_never_counted_as_deaths() =>
        Read.Text("age,lx,V3,withdrawals\n0,10,2,2\n1,6,3,0\n2,3,3,0\n").Rejection("COLUMNS_NOT_FOUND");

    [Theory]
    [InlineData("01/02/2020,01/03/2020,1\n01/02/2020,13/02/2020,1\n", 29 + 12)]
    [InlineData("01/02/2020,01/03/2020,1\n1/2/2020,1/13/2020 12:00,1\n", 1 + 11.5)]
    public void One_date_settles_the_order_of_all(string rows, double days) =>
        Assert.Equal(days / 2 / 365.25, Read.Text("birth,exit,dead\n" + rows).Table.ExpectancyAt(0).Value, 1e-9);

    [Fact]
    public void Dates_that_show_no_order_need_one()
    {
        const string Text = "birth,exit,dead\n01/02/2020,01/03/2020,1\n";

        Assert.Equal(
            ["dmy", "mdy"],
            Read.Text(Text).Rejection("DATE_ORDER_UNKNOWN").Remedies.Select(remedy => remedy.Value)
        );
        Assert.Equal(
            29 / 365.25,
            Read.Text(Text, options: new() { DateOrder = DateOrder.Dmy }).Table.ExpectancyAt(0).Value,
            1e-9
        );
        Assert.Equal(
            3,
            Read.Text("birth,exit,dead\n13/02/2020,01/03/2020,1\n02/13/2020,03/01/2020,1\n")
                .Rejection("BAD_NUMBER")
                .Line
        );
    }

    [Fact]
    public void An_error_in_place_of_an_event_is_named_at_its_line() =>
        Assert.Equal(
            2,
            Read.Text("birth,exit,dead\n2000-01-01,2001-01-01,#DIV/0!\n2000-01-01,2002-01-01,1\n")
                .Rejection("BAD_NUMBER")
                .Line
        );

    private static Read Together(params string[] files)
    {
        using var folder = new TempFolder();
        return Read.Of(
            LifeTableReader.ReadAll([.. files.Select((text, i) => folder.Write($"{(char)('a' + i)}.csv", text))])
        );
    }
}
