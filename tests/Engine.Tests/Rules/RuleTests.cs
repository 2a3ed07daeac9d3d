using MathNet.Numerics;
using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class RuleTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(8)]
    public void Lobatto_is_exact_to_degree_2n_minus_3_and_no_further(int nodes)
    {
        // s(x) = 1 - (x/10)^degree / 2, tabulated at the rule's own nodes.
        double Error(int degree)
        {
            double[] ages = [.. new LobattoRule(nodes).Places.Select(place => 10 * place)];
            var table = Printed.Table(
                ages,
                [.. ages.Select(x => 1 - Math.Pow(x / 10, degree) / 2)],
                [.. ages.Select(_ => 4.0)]
            );
            return Math.Abs(
                LifeExpectancy.Estimate(table, 0, 10, rules: [QuadratureRule.Lobatto(nodes)]).Value()
                    - (10 - 5.0 / (degree + 1) + 2)
            );
        }

        Check.All(Enumerable.Range(1, 2 * nodes - 3), degree => Assert.InRange(Error(degree), 0, 1e-13));
        Assert.True(Error(2 * nodes - 2) > 1e-9);
    }

    [Fact]
    public void Lobatto_has_the_textbook_nodes_and_weights()
    {
        var rule = new LobattoRule(4);
        Assert.Equal((1 - 1 / Math.Sqrt(5)) / 2, rule.Places[1], 1e-15);
        Assert.Equal(5.0 / 12, rule.Shares[1], 1e-15);
        Assert.Equal(1, new LobattoRule(64).Shares.Sum(), 1e-12);
    }

    [Theory]
    [InlineData("weight:0.8")]
    [InlineData("power:3")]
    [InlineData("exponential")]
    [InlineData("simpson")]
    [InlineData("lobatto:7")]
    [InlineData("stretched")]
    public void Each_rule_stays_inside_the_bounds_without_being_cut_to_them(string name)
    {
        var rule = QuadratureRule.Parse(name);
        foreach (var table in Tables.Seeded(300))
        {
            double[] via = name is "simpson" or "lobatto:7" ? null : table.Ages.ToArray();
            var known = LifeExpectancy.PartitionOf(table, Partition.Between(table.Ages[0] + 0.1, table.Ages[^1], via));
            Assert.InRange(rule.Apply(known).Value.Expectancy, known.Bounds.Lower - 1e-9, known.Bounds.Upper + 1e-9);
        }
    }

    [Fact]
    public void Every_rule_is_inside_the_tighter_bounds_of_more_ages()
    {
        QuadratureRule[] rules = [QuadratureRule.Lobatto(3), QuadratureRule.Lobatto(6), QuadratureRule.Calibrated];
        foreach (
            var estimate in Tables
                .Seeded(40)
                .Select(table =>
                    LifeExpectancy.Estimate(table, table.Ages[0], table.Ages[^1], table.Ages[..2].ToArray(), rules)
                )
        )
        {
            Check.All(estimate.Rules, rule =>
                Assert.InRange(rule.Value.Value, estimate.Bounds.Value.Lower, estimate.Bounds.Value.Upper)
            );
        }
    }

    [Fact]
    public void A_rule_is_exact_on_its_own_curve()
    {
        Assert.Equal(
            20,
            LifeExpectancy.Estimate(Exponential(0.05), 10, 70, [15], [QuadratureRule.Exponential]).Value(),
            1e-12
        );

        // Equation 22 with n = 3: s(x) = 1 - 0.4 (x/20)^3.
        var cubic = Printed.Table([0, 20], [1, 0.6], [1, 5]);
        Assert.Equal(
            20 - 0.4 * 20 / 4 + 3,
            LifeExpectancy.Estimate(cubic, 0, 20, rules: [QuadratureRule.Power(3)]).Value(),
            1e-12
        );

        static double WeonJe(double x) => Math.Exp(-Math.Pow(x / 85, 2 + 0.06 * x));
        double[] ages = [0, 20, 45, 70, 90];
        var stretched = LifeExpectancy.Estimate(
            Printed.Table(ages, [.. ages.Select(WeonJe)], [1, 1, 1, 1, 4]),
            0,
            90,
            ages,
            [QuadratureRule.Stretched]
        );
        Assert.Equal(Integrate.GaussLegendre(WeonJe, 0, 90, 128) + 4 * WeonJe(90), stretched.Value(), 1e-6);
    }

    [Fact]
    public void A_callers_rule_with_Simpsons_weights_is_Simpsons_rule()
    {
        var estimate = LifeExpectancy.Estimate(
            new Siler().Table(),
            0,
            60,
            rules: [QuadratureRule.Parse("nodes:0=10/30=40/60=10"), QuadratureRule.Parse("simpson")]
        );
        Assert.Equal(estimate.Value(1), estimate.Value(0), 1e-12);
        Assert.Equal(
            EstimateNotes.RuleNotApplicable,
            LifeExpectancy.Estimate(new Siler().Table(), 0, 40, rules: [QuadratureRule.Nodes([0, 60], [30, 30])]).Notes
        );
    }

    [Theory]
    [InlineData("nodes:0=-1/20=21", "negative")]
    [InlineData("nodes:0=5/20=5", "must sum to 20")]
    [InlineData("weight:1.5", "from 0 to 1")]
    [InlineData("weight:NaN", "from 0 to 1")]
    [InlineData("power:0", "above 0")]
    [InlineData("lobatto:1", "2 to 64")]
    [InlineData("midpoint", "not a rule")]
    public void A_rule_that_could_leave_the_bounds_is_refused(string rule, string words) =>
        Assert.Contains(words, Refused("INVALID_RULE", () => QuadratureRule.Parse(rule)).Message);
}
