namespace LifeGrpc.Cli.Tests;

/// <summary>What is said in building a table, in closing it, and in working on it.</summary>
public class BuildingNoticeTests
{
    [Theory]
    [InlineData("table", "age,lx\n0,100\n", "TOO_FEW_ROWS")]
    [InlineData("table --build-from qx", "age,lx\n0,100\n1,50\n2,0\n", "MISSING_COLUMN")]
    public async Task A_table_that_cannot_be_built_as_asked_is_rejected(string command, string text, string reason)
    {
        var run = await Given.TextAsync(command, text);
        Assert.Equal("a.csv:2: rejected", run.Said(reason));
        Assert.Equal((1, ""), (run.Code, run.Output));
    }

    [Fact]
    public async Task A_bad_radix_is_a_fault_of_the_call_and_not_of_a_table()
    {
        var run = await Given.TextAsync("table --radix 0", "age,qx\n0,0.5\n1,1\n");
        Assert.Contains("The radix must be a positive number", run.Error);
        Assert.Equal((2, ""), (run.Code, run.Output));
    }

    [Fact]
    public async Task A_routine_closing_by_the_model_is_a_warning_only_for_the_old()
    {
        // With any e(80) from 5 to 11, those who reach 80 live 3% to 8% of all the years, and over 25% of those from 70.
        string text = "age,lx\n0,100000\n20,98700\n40,96500\n60,88000\n70,76000\n80,54000\n";
        var table = await Given.TextAsync("table", text);
        var old = await Given.TextAsync("estimate --from-age 70 --to-age 70", text);
        Assert.Equal("a.csv: note", table.Said("CLOSED_BY_MODEL"));
        Assert.Contains("CLOSED_BY_MODEL", table.Rows[0]["notes"]);
        Assert.Matches("warning: .*of the years lived from age 70", old.Error);
    }

    [Fact]
    public async Task Two_ages_and_any_positive_radix_are_enough()
    {
        var run = await Given.TextAsync("table --build-from qx --radix 10", "age,qx\n0,0.5\n1,1\n");
        Assert.Equal([10, 5], run.Rows.Column("lx"));
        Assert.Equal([1, 0.5], run.Rows.Column("ex"));
    }

    [Fact]
    public async Task A_table_of_human_length_gets_Andreev_and_Kingkades_rule_and_says_so_unless_it_was_asked_for()
    {
        string text = "sex,age,mx\nf,0,0.01\nf,1,0.001\nf,40,0.01\nf,80+,0.125\n";
        var run = await Given.TextAsync("table", text);
        var asked = await Given.TextAsync("table --infant-rule andreev-kingkade", text);
        Assert.Equal("a.csv: note", run.Said("INFANT_RULE_ASSUMED"));
        Assert.Null(asked.Said("INFANT_RULE_ASSUMED"));

        // Their line for girls with m(0) under 0.01724.
        Assert.Equal(0.14903 - 2.05527 * 0.01, run.Rows[0].Number("ax"), 12);
    }

    [Fact]
    public async Task Deaths_that_sum_to_no_radix_are_all_only_if_accepted_or_the_last_group_is_open()
    {
        const string Table = "table --columns dx=dx";
        const string Deaths = "age,dx\n0,30\n20,20\n40,13\n60,10\n";

        var asked = await Given.TextAsync(Table, Deaths);
        var run = await Given.TextAsync($"{Table} --accept DEATHS_ASSUMED_COMPLETE", Deaths);
        var open = await Given.TextAsync(Table, Deaths.Replace("60", "60+"));

        Assert.EndsWith("rejected", asked.Said("DEATHS_ASSUMED_COMPLETE"));
        Assert.Null(open.Said("DEATHS_ASSUMED_COMPLETE"));
        Assert.Equal([73, 43, 23, 10], run.Rows.Column("lx"));
    }

    [Fact]
    public async Task The_model_supplies_only_the_years_past_a_human_tables_last_age()
    {
        string text = "age,lx\n30,100000\n40,99000\n50,97000\n60,92000\n";
        var run = await Given.TextAsync("table", text);
        var constant = await Given.TextAsync("table --closing constant-hazard", text);
        Assert.Equal("a.csv: warning", run.Said("CLOSED_BY_MODEL"));
        Assert.Null(constant.Said("CLOSED_BY_MODEL"));

        // Any population in which 92% get from 30 to 60 has an e(60) well within these.
        double atSixty = run.Rows[3].Number("ex");
        Assert.InRange(atSixty, 15, 28);
        Assert.Equal(10 * (0.995 + 0.98 + 0.945) + 0.92 * atSixty, run.Rows[0].Number("ex"), 9);
    }

    [Fact]
    public async Task A_table_that_the_model_cannot_close_gets_a_constant_hazard()
    {
        var run = await Given.TextAsync("table --closing model", "age,mx\n0,0.2\n1,0.4\n2+,0.5\n");
        Assert.Equal("a.csv: warning", run.Said("MODEL_FALLBACK"));
        Assert.Equal("constant-hazard", run.Rows[2]["closing"]);
        Assert.Equal(1 / 0.5, run.Rows[2].Number("ex"), 12);
    }

    [Fact]
    public async Task The_last_person_years_are_taken_for_all_with_a_warning_unless_their_age_is_open()
    {
        var run = await Given.TextAsync("table", "age,lx,Lx\n0,100,75\n1,50,40\n2,30,15\n");
        var open = await Given.TextAsync("table", "age,lx,Lx\n0,100,75\n1,50,40\n2+,30,15\n");
        Assert.Equal("a.csv: warning", run.Said("CLOSED_IN_LAST_STEP"));
        Assert.Null(open.Said("CLOSED_IN_LAST_STEP"));
        Assert.Equal((75 + 40 + 15) / 100.0, run.Rows[0].Number("ex"), 12);
    }

    [Fact]
    public async Task A_closing_changes_a_complete_table_only_if_it_is_rebuilt()
    {
        string text = "age,lx,ex\n0,100,1.2\n1,50,0.9\n2,20,0.5\n";
        var kept = await Given.TextAsync("table --closing constant-hazard", text);
        var rebuilt = await Given.TextAsync("table --closing constant-hazard --build-from lx", text);
        Assert.Equal("a.csv: note", kept.Said("PUBLISHED_TABLE_KEPT"));
        Assert.Null(rebuilt.Said("PUBLISHED_TABLE_KEPT"));
        Assert.Equal([1.2, 0.9, 0.5], kept.Rows.Column("ex"));

        // The last closed year has 30 deaths in 35 years lived.
        Assert.Equal(35 / 30.0, rebuilt.Rows[2].Number("ex"), 12);
    }

    [Fact]
    public async Task The_model_keeps_the_survivors_and_the_last_expectancy_if_no_single_years_give_the_others()
    {
        // If all who die between 60 and 80 do so at 60, e(60) is 18.67; if in the middle of that year, 18.83.
        var run = await Given.TextAsync(
            "model --at-ages 60,80",
            "age,lx,ex\n0,100000,70.82\n60,90000,18.68\n80,60000,8.00\n"
        );
        var usual = await Given.TextAsync(
            "model --at-ages 60,80",
            "age,lx,ex\n0,100000,79.6\n60,90000,22.9\n80,60000,8\n"
        );
        Assert.Equal("a.csv: warning", run.Said("EXPECTANCIES_NOT_MET"));
        Assert.Null(usual.Said("EXPECTANCIES_NOT_MET"));
        Assert.Equal([90_000, 60_000], run.Rows.Column("lx").Select(alive => Math.Round(alive)));
        Assert.InRange(run.Rows[0].Number("ex"), 18.83, 25.17);
        Assert.InRange(run.Rows[1].Number("ex"), 7.995, 8.005);
    }

    [Fact]
    public async Task Ages_with_no_death_between_them_get_no_weight_and_the_others_do()
    {
        var run = await Given.TextAsync("fit --to-age 1,2", "age,lx\n0,100\n1,100\n2,50\n3,0\n");
        Assert.Equal("a.csv: warning", run.Said("NOTHING_TO_FIT"));
        Assert.Equal([2], run.Rows.Column("to_age"));

        // e(0) = 2, which is 0.75·2.25 + 0.25·1.25 of its upper and lower bounds.
        Assert.Equal(0.25, run.Rows[0].Number("xi"), 12);
    }

    [Fact]
    public async Task A_table_that_comes_twice_is_fitted_once()
    {
        string text = "population,year,age,lx\nA,2000,0,100\nA,2000,1,50\nA,2000,2,0\n";
        var run = await Given.TextAsync("fit --to-age 1", text, text);
        Assert.EndsWith(": warning", run.Said("DUPLICATE_TABLE"));
        Assert.Equal([1], run.Rows.Column("tables"));
    }
}
