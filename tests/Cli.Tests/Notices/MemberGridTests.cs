namespace LifeGrpc.Cli.Tests;

/// <summary>An insurer's grid: a column for each kind of member and sex, with Gompertz's hazard at unlike levels.</summary>
public class MemberGridTests
{
    [Fact]
    public async Task Members_who_die_less_than_any_nation_are_read_like_their_neighbours()
    {
        var run = await Given.TextAsync("table --at-ages 40", Grid("Employee", 0.45));
        Assert.Equal(4, run.Rows.Count);

        var employee = run.Rows.Single(row => row["sex"] == "female" && row["keys"].Contains("Employee"));
        Assert.Equal(Dying(40, 0.45), employee.Number("qx"), 1e-6);
        Assert.Contains("MEASURE_ASSUMED", employee["notes"]);
    }

    [Fact]
    public async Task Naming_the_whole_grid_keeps_a_column_whose_header_is_overruled()
    {
        var run = await Given.TextAsync("table --at-ages 40 --columns qx=*", Grid("Survivor", 1.2));
        Assert.Equal(4, run.Rows.Count);

        var survivor = run.Rows.Single(row => row["sex"] == "female" && row["keys"].Contains("Survivor"));
        Assert.Equal(Dying(40, 1.2), survivor.Number("qx"), 1e-6);
    }

    private static double Dying(int age, double level) => 1 - Math.Exp(-level * 0.00002 * Math.Exp(0.095 * age));

    private static string Grid(string member, double level)
    {
        string Row(int age)
        {
            double[] dying = [Dying(age, 1), Dying(age, level), Dying(age, 1.5), Dying(age, 1.5 * level)];
            return $"{age}," + string.Join(',', dying.Select(q => FormattableString.Invariant($"{q:F6}"))) + "\n";
        }

        string header = $"Age,Retiree female,{member} female,Retiree male,{member} male\n";
        return header + string.Concat(Enumerable.Range(30, 71).Select(Row));
    }
}
