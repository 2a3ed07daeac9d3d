namespace LifeGrpc.Engine.Tests;

public class HumanLimitTests
{
    [Theory]
    [InlineData(59, InfantRule.None)]
    [InlineData(60, InfantRule.AndreevKingkade)]
    [InlineData(150, InfantRule.AndreevKingkade)]
    [InlineData(151, InfantRule.None)]
    public void A_table_is_human_if_it_ends_from_60_to_150(double last, InfantRule rule) =>
        Assert.Equal(
            rule,
            LifeTable
                .Build(
                    new() { Ages = new[] { 0, 1, last }, DeathRates = new[] { 0.01, 0.005, 0.2 } },
                    new() { Accept = ["IMPLAUSIBLE_TABLE", "OPEN_RATE_DOUBTFUL"] }
                )
                .Method.InfantRule
        );

    [Theory]
    [InlineData(0.125, false)]
    [InlineData(0.02, true)]
    public void An_open_rate_that_leaves_half_a_century_at_80_is_doubted(double rate, bool doubted)
    {
        var table = LifeTable.Build(
            new() { Ages = new[] { 70.0, 75, 80 }, DeathRates = new[] { 0.03, 0.05, rate } },
            new() { Closing = Closing.ConstantHazard, Accept = ["IMPLAUSIBLE_TABLE"] }
        );
        Assert.Equal(1 / rate, table.ExpectancyAt(80).Value, 12);
        Assert.Equal(doubted, table.NotesAt(70).Contains("IMPLAUSIBLE_TABLE"));
    }

    [Fact]
    public void Person_years_of_a_last_closed_step_go_on_at_its_hazard()
    {
        // With q of 0.5 for ever, each step's 0.75 years a head are lived twice over.
        var table = LifeTable.Build(
            new()
            {
                Ages = new[] { 0.0, 1 },
                Survivors = new[] { 100.0, 50 },
                DeathProbabilities = new[] { 0.5, 0.5 },
                PersonYears = new[] { 75, 37.5 },
            },
            new() { Closing = Closing.ConstantHazard }
        );
        Assert.Equal([1.5, 1.5], table.Rows.Select(row => row.Expectancy.Value));
    }

    [Fact]
    public void A_greatest_age_cuts_a_constant_hazard_short()
    {
        var table = LifeTable.Build(
            new()
            {
                Ages = new[] { 0.0, 1 },
                DeathRates = new[] { 0.5, 0.5 },
                EndAge = 2,
            },
            new() { MaxAge = 3, Closing = Closing.ConstantHazard }
        );
        Assert.Equal((1 - Math.Exp(-1)) / 0.5, table.ExpectancyAt(1).Value, 12);
    }
}
