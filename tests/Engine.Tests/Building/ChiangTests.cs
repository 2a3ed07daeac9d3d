namespace LifeGrpc.Engine.Tests;

public class ChiangTests
{
    [Fact]
    public void The_intervals_of_PHEindicatormethods_are_reproduced()
    {
        var expected = Csv.Expected("chiang-intervals");
        var table = LifeTable.Build(
            new()
            {
                Ages = expected.Column("age"),
                Deaths = expected.Column("deaths"),
                Exposures = expected.Column("population"),
            },
            new() { FirstAx = 0.1 }
        );
        foreach (var (row, interval) in expected.PairedWith(Chiang.ConfidenceIntervals(table)))
        {
            Assert.Equal(row.Number("lower95"), interval.Value.Lower, 1e-4);
            Assert.Equal(row.Number("upper95"), interval.Value.Upper, 1e-4);
        }
    }

    [Fact]
    public void A_table_that_ends_at_80_has_intervals_like_any_other()
    {
        var table = LifeTable.Build(
            new()
            {
                Ages = new[] { 70.0, 80 },
                Deaths = new[] { 100.0, 400 },
                Exposures = new[] { 4500.0, 3200 },
            },
            new() { Closing = Closing.ConstantHazard }
        );

        // q = 0.2, a = 5, and e(80) = 8 with variance 64 / 400.
        double variance = Math.Pow(5 + 8, 2) * 0.04 * 0.8 / 100 + 0.64 * 0.16;
        Assert.Equal(2 * 1.644854 * Math.Sqrt(variance), Chiang.ConfidenceIntervals(table, 0.9)[0].Value.Width, 1e-6);
        Assert.Null(Chiang.ConfidenceIntervals(new Siler().Table()));
    }
}
