namespace LifeGrpc.Cli.Tests;

/// <summary>Files that could be read in two ways, of which only one is right.</summary>
public sealed class ProposalTests
{
    private const string Table = "table --at-ages 0";

    private static string Rows(string header, int count, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, count).Select(row).Prepend(header)) + "\n";

    [Fact]
    public async Task An_animals_number_is_no_weight_and_the_finest_lifespan_is_read()
    {
        // Lifespans of 10 to 29 days, and tags that skip a number.
        string fish = Rows("Number,Lifespan_weeks,Lifespan_days", 20, i =>
            $"{440 + i + i / 7},{(16 + i) / 7},{10 + i}"
        );

        var run = await Given.TextAsync(Table, fish);

        Assert.Equal(19.5, double.Parse(Assert.Single(run.Rows)["ex"]), 9);
    }

    [Fact]
    public async Task Comments_that_describe_the_columns_are_no_header()
    {
        const string Patients =
            "#Id\tAge at diagnosis\tOverall survival in months\tStatus\n#1\t1\t1\t1\nID\tAGE\tOS_MONTHS\tOS_STATUS\n"
            + "a\t50\t10\t1:DECEASED\nb\t60\t20\t0:LIVING\nc\t70\t30\t1:DECEASED\n";

        var run = await Given.TextAsync(Table, Patients);

        Assert.Equal(10 + 20 * 2 / 3.0, double.Parse(Assert.Single(run.Rows)["ex"]), 9);
    }

    [Fact]
    public async Task Times_of_survival_by_age_give_no_table_of_survivors()
    {
        // The second clinic's times happen to fall with age.
        string patients =
            Rows("clinic,age,survival in months", 12, i => $"a,{40 + 3 * i},{20 + i * 7 % 12}") + "b,50,30\nb,70,10\n";

        var run = await Given.TextAsync("table", patients);

        Assert.Equal((1, ""), (run.Code, run.Output.Trim()));
    }

    [Fact]
    public async Task Small_counts_that_happen_to_fall_are_not_taken_for_survivors()
    {
        string vial = Rows("days,shelf,cens,carried", 8, i => $"{1 + i},{i % 3},{(i == 0 ? 1 : 0)},{i % 2}");

        var run = await Given.TextAsync("table", vial);

        Assert.Equal((1, ""), (run.Code, run.Output.Trim()));
    }

    [Fact]
    public async Task One_of_several_causes_is_not_offered_as_all_deaths()
    {
        string counts = Rows("age,flu_deaths,other_deaths,population", 10, i =>
            $"{45 + 5 * i},{1 + i},{20 << i},100000"
        );

        var run = await Given.TextAsync("table", counts);

        Assert.Equal("a.csv:1: rejected", run.Said("AMBIGUOUS_COLUMNS"));
        Assert.DoesNotContain("deaths=flu_deaths", run.Error);
    }

    [Fact]
    public async Task Unnamed_numbers_that_rise_over_a_few_ages_are_not_taken_for_rates()
    {
        string shares = Rows("age,value", 25, i => $"{60 + i},{0.01 * Math.Exp(0.1 * i):F5}");

        var run = await Given.TextAsync("table", shares);

        Assert.Equal((1, ""), (run.Code, run.Output.Trim()));
    }
}
