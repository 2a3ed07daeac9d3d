namespace LifeGrpc.Cli.Tests;

/// <summary>Gompertz's survivors up to 100, with life expectancies summed from them and then rounded.</summary>
public class CurtateTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public async Task Whole_years_are_told_from_complete_ones_at_any_usual_rounding(int decimals)
    {
        var curtate = await Given.TextAsync("table --at-ages 0", Table(decimals, lastYear: 0));
        var complete = await Given.TextAsync("table --at-ages 0", Table(decimals, lastYear: 0.5));

        Assert.NotNull(curtate.Said("CURTATE_EXPECTANCY"));
        Assert.Null(complete.Said("CURTATE_EXPECTANCY"));
        Assert.Equal(WholeYears(0) + 0.5, curtate.Rows[0].Number("ex"), Math.Pow(10, -decimals));
        Assert.Equal(WholeYears(0) + 0.5, complete.Rows[0].Number("ex"), Math.Pow(10, -decimals));
    }

    private static double Alive(int age) => 1e5 * Math.Exp(-0.0004 * (Math.Exp(0.095 * age) - 1));

    private static double WholeYears(int age) => Enumerable.Range(age + 1, 50 + 100 - age).Sum(Alive) / Alive(age);

    private static string Table(int decimals, double lastYear)
    {
        IEnumerable<string> rows =
            from age in Enumerable.Range(0, 101)
            select $"{age},{Alive(age):F0},{(WholeYears(age) + lastYear).ToString($"F{decimals}", null)}";
        return string.Join('\n', rows.Prepend("age,lx,ex"));
    }
}
