using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class SurvivalFunctionsTests
{
    [Theory]
    [InlineData(Interpolation.Linear)]
    [InlineData(Interpolation.Spline)]
    public void Constant_hazard_gives_one_over_K_throughout(Interpolation interpolation)
    {
        var functions = new SurvivalFunctions(Exponential(0.04), interpolation);
        foreach (double survival in new[] { 1, 0.9, 0.5, 0.123, 0.02 })
        {
            var point = functions.At(survival).Value;
            Check.All([point.Expectancy, point.Identity, point.JensenLower, 1 / point.Hazard], years =>
                Assert.Equal(25, years, 1e-9)
            );
            Assert.Equal(-25 * Math.Log(survival), point.Age, 0.006);
        }

        Assert.Null(functions.At(0.01));
    }

    // Cohen 2010, section 4.4 and Table 1. The females' 7.9 came from e(x) printed to one decimal.
    [Theory]
    [InlineData("us-2004-total.csv", Interpolation.Linear, 8.4704, 0.005, 81)]
    [InlineData("us-2004-total.csv", Interpolation.Spline, 8.4708, 0.005, 81)]
    [InlineData("nchs-2004-males.xls", Interpolation.Spline, 8.7, 0.05, 78)]
    [InlineData("nchs-2004-females.xls", Interpolation.Linear, 7.85, 0.005, 83)]
    public void The_United_States_in_2004_is_as_in_the_paper(
        string file,
        Interpolation interpolation,
        double expectancy,
        double tolerance,
        int median
    )
    {
        var point = new SurvivalFunctions(Published($"publishers/{file}"), interpolation).At(0.5).Value;
        Assert.Equal(expectancy, point.Expectancy, tolerance);
        Assert.Equal(median, Math.Floor(point.Age));
    }

    [Fact]
    public void The_Jensen_bound_is_weak_for_French_females_and_the_identity_close()
    {
        var start = new SurvivalFunctions(Published("hmd/FRATNP.fltper_1x1.txt", 2015)).At(1).Value;
        Assert.Equal(8.1, start.JensenLower, 0.05);
        Assert.Equal(85.17, start.Identity, 0.01);
    }

    [Theory]
    [InlineData(0.15, 0.003, 0.08)]
    [InlineData(0.01, 0.0001, 0.1)]
    [InlineData(0.001, 0.05, 0.01)]
    public void The_Jensen_bound_lies_below_the_true_expectancy(double infant, double constant, double ageing)
    {
        var curve = new Siler(A: infant, C: constant, G: ageing);
        var functions = new SurvivalFunctions(curve.Table());

        Check.All([0.0, 10, 40, 70], age =>
            Assert.InRange(functions.At(curve.Survival(age)).Value.JensenLower, 1, curve.Expectancy(age) + 1e-9)
        );
    }

    [Fact]
    public void The_hazard_is_the_true_one_or_on_request_the_papers_qx()
    {
        var curve = new Siler();
        Assert.Equal(curve.Hazard(80), new SurvivalFunctions(curve.Table()).At(curve.Survival(80)).Value.Hazard, 3e-4);
        Assert.Equal(
            1 - curve.Survival(81) / curve.Survival(80),
            new SurvivalFunctions(curve.Table(), hazard: Hazard.DeathProbability).At(curve.Survival(80)).Value.Hazard,
            1e-12
        );
    }

    [Theory]
    [InlineData(Interpolation.Linear)]
    [InlineData(Interpolation.Spline)]
    public void Flat_stretches_and_extinction_give_finite_values_with_the_bound_below_the_identity(
        Interpolation interpolation
    )
    {
        foreach (var functions in Tables.Seeded(300).Select(table => new SurvivalFunctions(table, interpolation)))
        {
            foreach (var point in new[] { 1, 0.7, 0.5, 0.1, 0.001 }.Select(functions.At).OfType<SurvivalPoint>())
            {
                Assert.True(double.IsFinite(point.Age + point.Hazard + point.Expectancy + point.Identity));
                Assert.InRange(point.JensenLower, 0, point.Identity * (1 + 1e-9));
                Assert.InRange(point.JensenLower, 0, point.Expectancy);
            }
        }

        Assert.Equal(
            1,
            new SurvivalFunctions(Printed.Table([0, 1, 2, 3], [2, 1, 1, 0], [1.5, 1.5, 0.5, 0]), interpolation)
                .At(0.5)
                .Value.Age
        );
    }

    [Fact]
    public void Across_exponential_tables_the_median_and_its_expectancy_are_proportional()
    {
        var association = new MedianAssociation();
        foreach (double hazard in new[] { 0.01, 0.02, 0.05 })
        {
            Assert.Null(association.Correlation);
            association.Add(Math.Log(2) / hazard, 1 / hazard);
        }

        Assert.Equal(1, association.Correlation.Value, 1e-12);
        Assert.Equal(1 / Math.Log(2), association.Slope.Value, 1e-12);
    }
}
