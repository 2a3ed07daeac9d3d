namespace LifeGrpc.Engine.Tests;

public class LifespanWeightTests
{
    [Fact]
    public void The_default_lifespan_is_one_life()
    {
        Assert.Equal(1, default(Lifespan).Weight);
        Assert.Equal(new Lifespan(3), new Lifespan(3) { Weight = 1 });
    }

    [Fact]
    public void Weights_give_the_weighted_mean_and_leave_nobody_alive()
    {
        LifeTable table = KaplanMeier.FromLifespans([
            new(1) { Weight = 0.1 },
            new(2) { Weight = 0.2 },
            new(5) { Weight = 0.7 },
            new(9) { Weight = 0 },
        ]);
        Assert.Equal(0.1 + 0.4 + 3.5, table.ExpectancyAt(0).GetValueOrDefault(), 12);
        Assert.Equal(0, table.Survivors[^1]);
    }

    [Fact]
    public void A_negative_weight_is_refused_by_its_row()
    {
        var refusal = Assert.Throws<InputException>(() => KaplanMeier.FromLifespans([new(1), new(2) { Weight = -1 }]));
        Assert.Equal(1, refusal.Row);
    }
}
