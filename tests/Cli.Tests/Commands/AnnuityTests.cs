using System.Globalization;

namespace LifeGrpc.Cli.Tests;

public class AnnuityTests
{
    private const double V = 1 / 1.05;
    private const string ConstantHazard = "age,mx\n0,0.05\n1,0.05\n2+,0.05\n";

    /// <summary>Makeham's law of the Standard Ultimate Life Table, whose annuity at 65 and 5% is 13.5498.</summary>
    [Theory]
    [InlineData("")]
    [InlineData(" --abridge")]
    public async Task The_standard_ultimate_life_table_has_its_known_value(string more)
    {
        static double Dying(int age) =>
            1 - Math.Exp(-0.00022 - 2.7e-6 * Math.Pow(1.124, age) * 0.124 / Math.Log(1.124));
        string table = Lines("age,qx", Enumerable.Range(20, 101), age => $"{age},{Dying(age):F12}");
        Assert.Equal(13.5498, (await ValuesAsync($"0.05 --at-ages 65{more}", table))[0], 5e-5);
    }

    [Fact]
    public async Task A_table_that_ends_in_certain_death_follows_the_recursion()
    {
        double[] values = await ValuesAsync("0.05", "age,qx\n0,0.1\n1,0.2\n2,0.5\n3,1\n");
        Assert.Equal(1, values[3], 1e-12);
        Assert.Equal(1 + V * 0.9 * (1 + V * 0.8 * (1 + V * 0.5)), values[0], 1e-12);
    }

    [Fact]
    public void A_constant_hazard_gives_a_geometric_series_on_any_grid()
    {
        double[] ages = [0, 0.25, 1, 5, 7.5, 20];
        var table = Printed.Table(ages, [.. ages.Select(age => Math.Exp(-age / 10))], [.. ages.Select(_ => 10.0)]);
        double expected = 1 / (1 - V * Math.Exp(-0.1));
        Check.All(ages, age => Assert.Equal(expected, Engine.Annuity.Due(table, age, 0.05).Value, 1e-9));
        Assert.Equal(
            Engine.ReasonNames.AgeOutsideTable,
            Assert.Throws<Engine.InputException>(() => Engine.Annuity.Due(table, 2, 0.05)).Reason
        );
    }

    [Fact]
    public void Survivors_rounded_to_nothing_give_way_to_qx()
    {
        var table = Engine.LifeTable.Build(
            new()
            {
                Ages = new double[] { 0, 1, 2, 3 },
                Survivors = new double[] { 3, 1, 0, 0 },
                DeathProbabilities = new[] { 0.7, 0.7, 0.7, 1 },
                Expectancies = new[] { 0.92, 0.89, 0.8, 0.5 },
                Rounding = new(0.5, 0.005),
            }
        );
        Assert.Equal(1 + 0.3 * V * (1 + 0.3 * V), Engine.Annuity.Due(table, 1, 0.05).Value, 1e-12);
    }

    [Fact]
    public void Lifespans_are_paid_while_they_last()
    {
        // They are paid 1, 2 and 4 times: nothing is due on the day of death.
        var table = Engine.KaplanMeier.FromLifespans([new(0.5), new(2), new(3.25)]);
        Assert.Equal((3 + 2 * V + V * V + V * V * V) / 3, Engine.Annuity.Due(table, 0, 0.05).Value, 1e-12);
        Assert.Equal((2 + 2 * V + V * V) / 2, Engine.Annuity.Due(table, 0.5, 0.05).Value, 1e-12);
        Assert.Null(Engine.Annuity.Due(table, 3.25, 0.05));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_censored_longest_life_leaves_no_value(double age) =>
        Assert.Null(Engine.Annuity.Due(Engine.KaplanMeier.FromLifespans([new(1), new(3, Censored: true)]), age, 0.05));

    [Fact]
    public async Task A_sum_without_a_limit_is_absent()
    {
        var run = await Given.TextAsync("table --interest=-0.08", ConstantHazard);
        Check.All(run.Rows, row => Assert.Equal("", row["annuity"]));
    }

    [Fact]
    public async Task A_rate_in_per_cent_is_refused()
    {
        var run = await Given.TextAsync("table --interest 3", ConstantHazard);
        Assert.Equal(2, run.Code);
        Assert.Contains("0.03 for 3%", run.Error);
    }

    [Fact]
    public async Task Ages_in_days_are_refused()
    {
        var run = await Given.TextAsync("table --interest 0.05", "age (days),lx\n0,100\n10,60\n20,20\n30,0\n");
        Assert.Equal(1, run.Code);
        Assert.Contains("ANNUITY_NEEDS_YEARS", run.Error);
    }

    private static string Lines(string header, IEnumerable<int> ages, Func<int, FormattableString> line) =>
        string.Join('\n', [header, .. ages.Select(age => FormattableString.Invariant(line(age))), ""]);

    private static async Task<double[]> ValuesAsync(string options, string file)
    {
        var run = await Given.TextAsync($"table --interest {options}", file);
        return [.. run.Rows.Select(row => double.Parse(row["annuity"], CultureInfo.InvariantCulture))];
    }
}
