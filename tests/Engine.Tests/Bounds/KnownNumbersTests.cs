using static LifeGrpc.Engine.Tests.Generated;
using Known = System.Collections.Generic.Dictionary<double, double>;

namespace LifeGrpc.Engine.Tests;

public class KnownNumbersTests
{
    [Fact]
    public void A_few_numbers_give_what_the_table_gives_from_the_same_ones()
    {
        var curve = new Siler();
        QuadratureRule[] rules =
        [
            QuadratureRule.Trapezoid,
            QuadratureRule.Exponential,
            QuadratureRule.Stretched,
            QuadratureRule.Calibrated,
            QuadratureRule.Lobatto(3),
        ];
        double[] ages = [1, 5, 30, 60];
        var few = LifeExpectancy.Bounds(
            ages.ToDictionary(age => age, curve.Survival),
            new Known { [60] = curve.Expectancy(60) },
            rules: rules
        );
        var whole = LifeExpectancy.Estimate(curve.Table(), 0, 60, ages, rules);
        Assert.Equal((whole.Bounds, whole.SafeBounds), (few.Bounds, few.SafeBounds));
        Assert.Equal(whole.Rules, few.Rules);
    }

    [Fact]
    public void The_nearest_expectancy_gives_the_best_of_all_bounds()
    {
        var estimate = LifeExpectancy.Bounds(new Known { [10] = 0.9, [50] = 0.6 }, new Known { [10] = 45, [50] = 20 });
        Assert.Equal(new Interval((10 + 45) * 0.9, 10 + 45 * 0.9), estimate.Bounds);
    }

    [Fact]
    public void An_earlier_expectancy_bounds_a_later_one()
    {
        // 50 years at birth, of which 9 to 10 are lived before age 10.
        var bounds = LifeExpectancy
            .Bounds(new Known { [10] = 0.9, [50] = 0.6 }, new Known { [0] = 50, [50] = 20 }, fromAge: 10)
            .Bounds.Value;
        Assert.Equal(40 / 0.9, bounds.Lower, 1e-12);
        Assert.Equal(41 / 0.9, bounds.Upper, 1e-12);
    }

    [Fact]
    public void An_age_that_nobody_reaches_needs_no_expectancy() =>
        Assert.Equal(new Interval(1, 6), LifeExpectancy.Bounds(new Known { [2] = 0.5, [10] = 0 }, new Known()).Bounds);

    [Theory]
    [InlineData(0.7, 0.8, 50, 20, "SURVIVORS_RISE")]
    [InlineData(0.9, 0.8, 90, 20, "CONTRADICTORY_INPUT")]
    [InlineData(0.9, 0.8, 30, 20, "CONTRADICTORY_INPUT")]
    public void Contradictions_are_refused_with_both_ages(double at5, double at60, double e5, double e60, string reason)
    {
        var message = Refused(reason, () =>
            LifeExpectancy.Bounds(new Known { [5] = at5, [60] = at60 }, new Known { [5] = e5, [60] = e60 })
        ).Message;
        Assert.Contains("age 5", message);
        Assert.Contains("age 60", message);
    }

    [Fact]
    public void Every_rule_is_exact_on_its_own_curve_whichever_side_the_expectancy_is_on()
    {
        var survival = new Known { [10] = Math.Exp(-0.5), [30] = Math.Exp(-1.5) };

        Check.All([new Known { [0] = 20 }, new Known { [30] = 20 }, new Known { [0] = 20, [30] = 20 }], expectancy =>
            Assert.Equal(
                20,
                LifeExpectancy.Bounds(survival, expectancy, 10, [QuadratureRule.Exponential]).Value(),
                1e-9
            )
        );
    }

    [Fact]
    public void A_concave_curve_keeps_an_unknown_survival_above_its_chord()
    {
        // s(5) is at least 0.8, so e(5) is least on a straight fall from 1 to 0.6.
        var bounds = LifeExpectancy
            .Bounds(new Known { [10] = 0.6 }, new Known { [10] = 5 }, 5, shape: new() { Concave = [new(0, 10)] })
            .Bounds.Value;

        Assert.Equal(5 * 0.8 + 3, bounds.Lower, 1e-12);
        Assert.Equal(5 + 3 / 0.8, bounds.Upper, 1e-12);
    }

    [Fact]
    public void Impossible_numbers_are_refused()
    {
        var bent = new Known { [5] = 0.5, [10] = 0.4 };
        Refused("CONTRADICTORY_INPUT", () =>
            LifeExpectancy.Bounds(bent, new Known(), shape: new() { Concave = [new(0, 10)] })
        );
        Refused("CONTRADICTORY_INPUT", () => LifeExpectancy.Bounds(bent, new Known(), shape: new() { MaxAge = 8 }));
        Refused("CONTRADICTORY_INPUT", () =>
            LifeExpectancy.Bounds(bent, new Known { [10] = 3 }, shape: new() { MaxAge = 12 })
        );
        Refused("CONTRADICTORY_INPUT", () => LifeExpectancy.Bounds(new Known(), new Known { [50] = 30, [51] = 5 }));
        Refused("NO_SURVIVORS", () => LifeExpectancy.Bounds(new Known { [5] = 0 }, new Known(), 7));
        Refused("VALUE_OUT_OF_RANGE", () => LifeExpectancy.Bounds(new Known { [5] = 96 }, new Known { [5] = 50 }));
        Refused("CONTRADICTORY_INPUT", () => LifeExpectancy.Bounds(new Known { [5] = 0 }, new Known { [5] = 50 }));
        Refused("CONTRADICTORY_INPUT", () =>
            LifeExpectancy.Bounds(new Known { [5] = 0.9, [60] = 0.8 }, new Known { [5] = 10 })
        );
    }
}
