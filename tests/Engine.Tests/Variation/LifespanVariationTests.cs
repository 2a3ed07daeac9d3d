namespace LifeGrpc.Engine.Tests;

public class LifespanVariationTests
{
    [Fact]
    public void LifeIneqs_values_are_reproduced_at_every_age()
    {
        var table = Generated.Published("expected/lifespan-variation.csv");
        foreach (var row in Csv.Expected("lifespan-variation"))
        {
            var (deviation, lost, entropy, gini) = LifespanVariation.Of(table, row.Number("age")).Value;
            Check.All([(deviation, "sd"), (lost, "edag"), (entropy, "H_rl"), (gini, "gini_rl")], pair =>
                Assert.Equal(row.Number(pair.Item2), pair.Item1, 1e-3 * row.Number(pair.Item2) + 1e-12)
            );
        }
    }

    [Fact]
    public void Constant_hazard_has_its_closed_forms()
    {
        var (deviation, lost, entropy, gini) = LifespanVariation.Of(Generated.Exponential(0.02, 1000)).Value;
        Check.All([(deviation, 50), (lost, 50), (entropy, 1), (gini, 0.5)], pair =>
            Assert.Equal(pair.Item2, pair.Item1, 1e-4 * pair.Item2)
        );
    }
}
