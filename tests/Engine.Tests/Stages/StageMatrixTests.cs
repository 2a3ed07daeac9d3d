using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class StageMatrixTests
{
    [Fact]
    public void Rages_means_and_variances_are_reproduced()
    {
        var expected = Csv.Expected("stage-matrix");
        var matrix = new StageMatrix([
            .. expected.SelectMany(to => expected.Select(from => to.Number($"from_{from["stage"]}"))),
        ]);
        Check.All(expected.Index(), row => Assert.Equal(row.Item.Number("mean"), matrix.Means[row.Index], 1e-6));
        Check.All(expected.Index(), row =>
            Assert.Equal(row.Item.Number("variance"), matrix.Variances[row.Index], 1e-6)
        );
    }

    [Fact]
    public void One_stage_is_the_geometric_distribution_and_the_bounds_apply_to_it()
    {
        var matrix = new StageMatrix([0.8]);
        Assert.Equal(5, matrix.Means[0], 1e-12);
        Assert.Equal(0.8 / 0.04, matrix.Variances[0], 1e-12);
        var estimate = LifeExpectancy.Estimate(matrix.ToLifeTable(0), 0, 3);
        Assert.Equal(8 * 0.512, estimate.Bounds.Value.Lower, 1e-12);
        Assert.Equal(5, estimate.Actual.Value, 1e-12);
    }

    [Theory]
    [InlineData(new[] { 0.5, 0, 0.3, 1 }, "IMMORTAL_STAGE", "stage 2,")]
    [InlineData(new[] { 0.5, 0, 0, 0.3, 0, 1, 0, 1, 0 }, "IMMORTAL_STAGE", "stage 2, 3")]
    [InlineData(new[] { 0, 4, 0.3, 0.5 }, "FERTILITY_IN_MATRIX", "stage 2")]
    [InlineData(new[] { 0.5, -0.1, 0.3, 0.5 }, "VALUE_OUT_OF_RANGE", "stage 2 to stage 1")]
    [InlineData(new[] { 0.5, 0.1, 0.3 }, "MATRIX_NOT_SQUARE", "3 values")]
    public void A_matrix_without_a_life_expectancy_is_refused_by_name(
        double[] transitions,
        string reason,
        string words
    ) => Assert.Contains(words, Refused(reason, () => new StageMatrix(transitions)).Message);

    [Fact]
    public void A_stage_that_all_survive_is_fine_if_it_leads_to_death() =>
        Assert.Equal([3, 2], new StageMatrix([0, 0, 1, 0.5]).Means);
}
