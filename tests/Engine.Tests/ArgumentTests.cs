namespace LifeGrpc.Engine.Tests;

public class ArgumentTests
{
    [Fact]
    public void A_missing_argument_is_named()
    {
        var table = new Siler().Table();

        Assert.Throws<ArgumentNullException>("table", () => LifeExpectancy.Estimate(null, 0, 20));
        Assert.Throws<ArgumentNullException>("second", () => Arriaga.Decompose(table, null));
        Assert.Throws<ArgumentNullException>("text", () => QuadratureRule.Parse(null));
        Assert.Throws<ArgumentOutOfRangeException>("stage", () => new StageMatrix([0.5]).ToLifeTable(1));
    }
}
