namespace LifeGrpc.Formats.Tests;

public class ScaleTests
{
    [Fact]
    public void Coarse_rates_beside_probabilities_keep_their_scale()
    {
        for (double level = 2e-5; level < 1e-4; level += 2e-6)
        {
            double Rate(int age) => 0.0003 + level * Math.Exp(0.09 * age);
            double Dying(int age) => Math.Round(Rate(age) / (1 + Rate(age) / 2), 3);
            var rows = Enumerable.Range(0, 85).Select(age => $"{age},{Rate(age):F3},{Dying(age):F3}\n");

            var table = Read.Text($"age,mx,qx\n{string.Concat(rows)}85+,0.144,1.000\n").Tables.Single().Table;

            double reaching = Enumerable.Range(0, 85).Aggregate(1.0, (alive, age) => alive * (1 - Dying(age)));
            Assert.Equal(reaching, table.Survivors[^1] / table.Survivors[0], 9);
        }
    }
}
