using MathNet.Numerics;
using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class CriticalAgesTests
{
    [Theory]
    [InlineData(0.15, 0.7)]
    [InlineData(0.3, 0.5)]
    [InlineData(0.08, 1.0)]
    public void Single_years_find_a_Siler_curves_exact_roots(double infancy, double decline)
    {
        var curve = new Siler(infancy, decline);
        var ages = CriticalAges.Of(curve.Table(), CriticalAgeMethod.SingleYear);
        double peak = FindRoots.OfFunction(x => curve.Expectancy(x) * curve.Hazard(x) - 1, 0, 10);
        Assert.Equal(peak, ages.MaxExpectancy.Age.Value, 0.1);
        Assert.Equal(curve.Expectancy(peak), ages.GreatestExpectancy.Value, 0.02);
        Assert.Equal(FindRoots.OfFunction(curve.HazardSlope, 3, 25), ages.MinHazard.Age.Value, 0.2);
        Assert.Equal(
            FindRoots.OfFunction(x => curve.HazardSlope(x) - Math.Pow(curve.Hazard(x), 2), 3, 25),
            ages.FlattestSurvival.Age.Value,
            0.2
        );
        Assert.True(ages.InOrder);
    }

    [Theory]
    [InlineData(1816, 13.8757, 14.0661)]
    [InlineData(1900, 12.0894, 12.2782)]
    [InlineData(2015, 9.1655, 9.1667)]
    public void Five_year_differences_give_the_independently_computed_ages(
        int year,
        double leastHazard,
        double flattest
    )
    {
        var ages = CriticalAges.Of(Published("hmd/FRATNP.fltper_1x1.txt", year));
        Assert.Equal(leastHazard, ages.MinHazard.Age.Value, 5e-5);
        Assert.Equal(flattest, ages.FlattestSurvival.Age.Value, 5e-5);
    }

    [Fact]
    public void Across_the_UN_model_tables_all_three_fall_as_life_expectancy_rises_over_the_papers_range()
    {
        var families = LifeTableReader
            .Read(Files.Data("publishers/un-model-tables.csv"))
            .OfType<NamedTable>()
            .Where(named => named.Id.Sex == Sex.Male && named.Table.ExpectancyAt(0) is 25 or 45 or 65)
            .GroupBy(named => named.Id.Keys[2].Value)
            .ToArray();
        Assert.Equal(9, families.Length);
        foreach (
            var ages in families.Select(family =>
                family.Where(named => named.Id.Sex == Sex.Male).Select(named => CriticalAges.Of(named.Table)).ToArray()
            )
        )
        {
            Check.All(ages, table => Assert.True(table.InOrder));
            Assert.True(
                ages[0].MaxExpectancy.Age > ages[2].MaxExpectancy.Age
                    && ages[0].MinHazard.Age > ages[2].MinHazard.Age
                    && ages[0].FlattestSurvival.Age > ages[2].FlattestSurvival.Age
            );
        }
    }

    [Fact]
    public void An_age_that_cannot_be_placed_is_absent_with_a_reason()
    {
        var constant = CriticalAges.Of(Exponential(0.02));
        Assert.Equal(
            (NotPlaced.InFirstInterval, NotPlaced.NoMinimum, null),
            (constant.MaxExpectancy.Reason, constant.MinHazard.Reason, constant.InOrder)
        );
        Assert.Equal(
            NotPlaced.InLastInterval,
            CriticalAges.Of(new StageMatrix([0.1, 0, 0.3, 0.8]).ToLifeTable(0)).MaxExpectancy.Reason
        );
        Assert.Equal(NotPlaced.OutsideRange, constant.FlattestSurvival.Reason);
        Assert.Equal(
            NotPlaced.NoMinimum,
            CriticalAges.Of(Exponential(0.02), CriticalAgeMethod.SingleYear).MinHazard.Reason
        );
        Assert.Equal(NotPlaced.AgesMissing, CriticalAges.Of(Exponential(0.02, 12)).MinHazard.Reason);
        Assert.Equal(
            NotPlaced.AgesMissing,
            CriticalAges.Of(new Siler().Table().Abridge(), CriticalAgeMethod.SingleYear).MinHazard.Reason
        );
    }
}
