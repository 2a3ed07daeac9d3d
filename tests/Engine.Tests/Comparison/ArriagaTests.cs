namespace LifeGrpc.Engine.Tests;

public class ArriagaTests
{
    [Fact]
    public void United_States_females_in_1935_and_1995_decompose_as_computed_from_Prestons_box()
    {
        var parts = Arriaga.Decompose(
            Generated.Published("expected/arriaga-us-females.csv", 1935),
            Generated.Published("expected/arriaga-us-females.csv", 1995)
        );
        Check.All(Csv.Expected("arriaga-us-females").PairedWith(parts), pair =>
            Assert.Equal(pair.First.Number("arriaga_derived"), pair.Second.Years, 1e-4)
        );
    }

    [Fact]
    public void The_parts_sum_to_the_gap_even_on_different_grids()
    {
        Siler before = new(),
            after = new(A: 0.02, D: 0.0001);
        var parts = Arriaga.Decompose(before.Table(), after.Table(0, 1, 5, 40, 85));
        Assert.Equal([0, 1, 5, 40, 85], parts.Select(part => part.Age));
        Assert.Equal(after.Expectancy(0) - before.Expectancy(0), parts.Sum(part => part.Years), 1e-10);
    }
}
