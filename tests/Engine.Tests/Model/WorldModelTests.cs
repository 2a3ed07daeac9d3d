namespace LifeGrpc.Engine.Tests;

public class WorldModelTests
{
    // Zimbabwe's men in 2000-2005, by the UN's World Population Prospects 2019.
    private const double Actual = 41.96;
    private static readonly KnownMortality Epidemic = new() { Dying = [new(0, 5, 0.106), new(15, 60, 0.753)] };

    [Fact]
    public void The_year_tells_an_epidemic_from_a_war()
    {
        var epidemic = HumanModel.FromIndicators(Epidemic, new() { Sex = Sex.Male, Year = 2002 });
        Assert.InRange(Actual, epidemic.EmpiricalIntervals[0].Lower, epidemic.EmpiricalIntervals[0].Upper);
        Assert.True(epidemic.Table.Rows[40].DeathRate > epidemic.Table.Rows[22].DeathRate);
    }

    [Fact]
    public void Without_a_year_the_interval_allows_for_the_epidemic()
    {
        var interval = HumanModel.FromIndicators(Epidemic, new() { Sex = Sex.Male }).EmpiricalIntervals[0];
        Assert.InRange(Actual, interval.Lower, interval.Upper);
    }

    [Fact]
    public void Without_a_cause_the_modelled_tail_still_ages()
    {
        // Gompertz's curve in a stationary population; the cause has 40% of the deaths at every age.
        static double Alive(double age, double kept) => Math.Exp(-kept * 2e-4 * (Math.Exp(0.1 * age) - Math.Exp(4)));
        static double Lived(double from, double to, double kept) =>
            Enumerable.Range(0, (int)(100 * (to - from))).Sum(i => Alive(from + (i + 0.5) / 100, kept)) / 100;

        double[] ages = [.. Enumerable.Range(8, 10).Select(i => 5.0 * i)];
        static double End(double age) => age == 85 ? 130 : age + 5;
        double[] deaths = [.. ages.Select(age => 1e5 * (Alive(age, 1) - Alive(End(age), 1)))];
        var counts = new LifeTableColumns
        {
            Ages = ages,
            Deaths = deaths,
            Exposures = ages.Select(age => 1e5 * Lived(age, End(age), 1)).ToArray(),
            DeathsByCause = new Dictionary<string, ReadOnlyMemory<double>>
            {
                ["heart"] = deaths.Select(died => 0.4 * died).ToArray(),
                ["other"] = deaths.Select(died => 0.6 * died).ToArray(),
            },
        };

        var table = Causes.Without(LifeTable.Build(counts, new() { Closing = Closing.Model }), ["heart"]);
        Assert.Equal(Lived(40, 130, 0.6), table.Rows[0].Expectancy.Value, 0.3);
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
        var abridged = Printed.Table(
            ages,
            [.. ages.Select(age => Math.Round(1e5 * Alive(age)))],
            printed,
            new(0.5, 0.005)
        );

        var rows = HumanModel.FromTable(abridged).Table.Rows;
        Check.All(ages.PairedWith(printed), row =>
            Assert.Equal(row.Second, rows[(int)row.First].Expectancy.Value, 0.005)
        );
        Check.All(Enumerable.Range(5, 80), age =>
            Assert.InRange(rows[age].DeathRate.Value / Hazard(age + 0.5), 0.6, 1.6)
        );
    }
}
