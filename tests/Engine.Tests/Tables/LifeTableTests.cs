using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class LifeTableTests
{
    [Theory]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { 100.0, 90, 95 }, "SURVIVORS_RISE", 2)]
    [InlineData(new[] { 0.0, 2, 1 }, new[] { 100.0, 90, 80 }, "AGES_NOT_RISING", 2)]
    [InlineData(new[] { -1.0, 1, 2 }, new[] { 100.0, 90, 80 }, "INVALID_AGE", 0)]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { 100.0, -1, -2 }, "VALUE_OUT_OF_RANGE", 1)]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { double.PositiveInfinity, 9, 8 }, "VALUE_OUT_OF_RANGE", 0)]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { 100.0, double.NaN, 80 }, "MISSING_VALUE", 1)]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { 0.0, 0, 0 }, "NO_SURVIVORS", 0)]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { 100.0, 90 }, "COLUMN_LENGTHS_DIFFER", null)]
    public void A_bad_table_is_refused_with_its_row(double[] ages, double[] survivors, string reason, int? row) =>
        Assert.Equal(row, Refused(reason, () => Printed.Table(ages, survivors, [3, 2, 1])).Row);

    [Fact]
    public void A_table_does_not_change_with_the_arrays_it_was_made_from()
    {
        double[] survivors = [100, 50],
            rates = [0.6, 1];
        var table = LifeTable.Build(
            new()
            {
                Ages = new[] { 0.0, 1 },
                Survivors = survivors,
                Expectancies = new[] { 1.25, 1 },
                DeathRates = rates,
            }
        );
        (survivors[1], rates[0]) = (1, 9);
        Assert.Equal((50, 0.6), (table.Survivors[1], table.Rows[0].DeathRate));
    }

    [Fact]
    public void Expectancy_between_ages_follows_a_smooth_curve()
    {
        var curve = new Siler();
        Check.All([2.5, 30.25, 77.7], age =>
            Assert.Equal(curve.Expectancy(age), curve.Table().ExpectancyAt(age).Value, 0.02)
        );
    }

    [Fact]
    public void Abridging_keeps_survivors_and_expectancy_and_sums_the_rest()
    {
        var curve = new Siler();
        var rows = curve.Table().Abridge().Rows;
        Assert.Equal([0, 1, 5, 10], rows.Take(4).Select(row => row.Age));
        Assert.Equal(curve.Expectancy(5), rows[2].Expectancy.Value, 1e-9);
        Assert.Equal(1 - curve.Survival(10) / curve.Survival(5), rows[2].DeathProbability.Value, 1e-12);
        Assert.Equal(MathNet.Numerics.Integrate.GaussLegendre(curve.Survival, 5, 10, 16), rows[2].PersonYears, 1e-7);
        Refused("AGE_NOT_IN_TABLE", () => curve.Table().Abridge([0, 2.5]));
    }
}
