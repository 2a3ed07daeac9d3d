namespace LifeGrpc.Engine.Tests;

public class WorldModelTests
{
    // Zimbabwe's men in 2000-2005, by the UN's World Population Prospects 2019.
    private const double Actual = 41.96;
    private static readonly KnownMortality Epidemic = new() { Dying = [new(0, 5, 0.106), new(15, 60, 0.753)] };

    [Fact]
    public void The_year_tells_an_epidemic_from_a_war()
    {
        var epidemic = HumanModel.FromIndicators(Epidemic, Sex.Male, 2002);
        Assert.InRange(Actual, epidemic.EmpiricalIntervals[0].Lower, epidemic.EmpiricalIntervals[0].Upper);
        Assert.True(epidemic.Table.Rows[40].DeathRate > epidemic.Table.Rows[22].DeathRate);
    }

    [Fact]
    public void Without_a_year_the_interval_allows_for_the_epidemic()
    {
        var interval = HumanModel.FromIndicators(Epidemic, Sex.Male).EmpiricalIntervals[0];
        Assert.InRange(Actual, interval.Lower, interval.Upper);
    }

    [Fact]
    public void A_printed_abridged_table_gives_smooth_single_years_within_its_rounding()
    {
        static double Hazard(double age) => 0.02 * Math.Exp(-4 * age) + 1e-4 + 2e-5 * Math.Exp(0.1 * age);
        static double Alive(double age) =>
            Math.Exp(-0.005 * (1 - Math.Exp(-4 * age)) - 1e-4 * age - 2e-4 * (Math.Exp(0.1 * age) - 1));
        static double Expectancy(double age) =>
            Enumerable.Range(0, 12_000).Sum(i => Alive(age + (i + 0.5) / 100)) / 100 / Alive(age);

        double[] ages = [0, 1, .. Enumerable.Range(1, 17).Select(i => 5.0 * i)];
        double[] printed = [.. ages.Select(age => Math.Round(Expectancy(age), 2))];
        var abridged = LifeTable.Create(
            ages,
            [.. ages.Select(age => Math.Round(1e5 * Alive(age)))],
            printed,
            new(0.5, 0.005)
        );

        var rows = HumanModel.FromTable(abridged).Table.Rows;
        Assert.All(ages.Zip(printed), row => Assert.Equal(row.Second, rows[(int)row.First].Expectancy.Value, 0.005));
        Assert.All(Enumerable.Range(5, 80), age =>
            Assert.InRange(rows[age].DeathRate.Value / Hazard(age + 0.5), 0.6, 1.6)
        );
    }
}
