using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class RaoCareyTests
{
    [Fact]
    public void Table_1_is_reproduced_and_its_impossible_result_is_flagged()
    {
        var odd = RaoCarey.Estimate(
            new()
            {
                Births = 12,
                InfantDeaths = 1,
                Population = [10, 12, 14, 12, 6, 0],
            }
        );
        var even = RaoCarey.Estimate(
            new()
            {
                Births = 9,
                InfantDeaths = 3,
                Population = [12, 16, 18, 12, 0],
            }
        );
        Assert.Equal((4.5, 5, false), (odd.RaoCarey, odd.Omega, odd.EvenFormula));
        Assert.Equal((5.17, 4, Stationarity.Violated), (Math.Round(even.RaoCarey, 2), even.Omega, even.Stationarity));
    }

    [Theory]
    [InlineData(100, 69.0, 68.06)]
    [InlineData(90, 76.5, 75.57)]
    public void The_world_in_2010_is_as_in_the_paper(double births, double even, double odd)
    {
        var both = RaoCarey.FromTotal(6756, births, 4.801);
        Assert.Equal((even, odd), (Math.Round(both[0].RaoCarey, 1), Math.Round(both[1].RaoCarey, 2)));
        Check.All(both, estimate => Assert.Equal(Stationarity.Untested, estimate.Stationarity));
    }

    [Theory]
    [InlineData(0, Stationarity.Plausible)]
    [InlineData(0.02, Stationarity.Violated)]
    [InlineData(-0.01, Stationarity.Violated)]
    public void In_a_stable_population_survival_ratios_are_right_and_the_diagnostic_sees_growth(
        double growth,
        Stationarity verdict
    )
    {
        var table = new Siler().Table();
        double[] Count(int year) =>
            [.. table.Rows.Select(row => row.PersonYears * Math.Exp(growth * (year - row.Age - 1)))];
        var estimate = RaoCarey.Estimate(
            new()
            {
                Births = 1,
                InfantDeaths = table.Rows[0].Deaths,
                Population = Count(0),
                LaterPopulation = Count(1),
            }
        );
        Assert.Equal(table.ExpectancyAt(0).Value, estimate.SurvivalRatio.Value, 1e-4);
        Assert.Equal(verdict, estimate.Stationarity);
    }

    [Fact]
    public void Two_counts_are_weighted_and_give_ratios_only_a_year_apart()
    {
        var estimate = RaoCarey.Estimate(
            new()
            {
                Births = 10,
                InfantDeaths = 0,
                Population = [9, 4, 1],
                LaterPopulation = [9, 8, 1],
                LaterWeight = 0.75,
                YearsApart = 5,
            }
        );
        Assert.Equal((0.5 + 2 * 7 / 10.0, null), (estimate.RaoCarey, estimate.SurvivalRatio));
    }

    [Theory]
    [InlineData(0, 0, 5, "ZERO_BIRTHS")]
    [InlineData(5, 6, 5, "INFANT_DEATHS_EXCEED_BIRTHS")]
    [InlineData(5, -1, 5, "NEGATIVE_COUNT")]
    [InlineData(5, 1, -5, "NEGATIVE_COUNT")]
    [InlineData(5, 1, double.NaN, "MISSING_VALUE")]
    public void Impossible_counts_are_refused_by_name(double births, double deaths, double aged1, string reason) =>
        Refused(reason, () => RaoCarey.Estimate(
                new()
                {
                    Births = births,
                    InfantDeaths = deaths,
                    Population = [5, aged1, 2],
                }
            ));
}
