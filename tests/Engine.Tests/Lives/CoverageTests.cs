namespace LifeGrpc.Engine.Tests;

/// <summary>Lifespans are Weibull's, of shape 2 and scale 20, whose mean is 10√π.</summary>
public sealed class LifespanCoverageTests
{
    private const int Trials = 500;
    private static readonly double Mean = 10 * Math.Sqrt(Math.PI);

    private static double Covered(Func<Random, double, Lifespan> life)
    {
        var random = new Random(41);
        bool Covers(int trial)
        {
            Lifespan[] lives =
            [
                .. Enumerable.Range(0, 200).Select(_ => life(random, 20 * Math.Sqrt(-Math.Log(random.NextDouble())))),
            ];
            Interval limits = SurvivalSummary.Of(KaplanMeier.FromLifespans(lives)).Mean.Limits.Value;
            return limits.Lower <= Mean && Mean <= limits.Upper;
        }

        return Enumerable.Range(0, Trials).Count(Covers) / (double)Trials;
    }

    [Fact]
    public void Limits_hold_where_lives_are_weighted_by_amounts() =>
        Assert.InRange(
            Covered((random, age) => new(age) { Amount = 5000 * -Math.Log(random.NextDouble()) }),
            0.92,
            0.98
        );

    [Fact]
    public void Limits_hold_where_each_life_has_its_own_visits()
    {
        static Lifespan Visited(Random random, double age)
        {
            double found = random.Next(1, 9);
            found += 8 * Math.Max(0, Math.Ceiling((age - found) / 8));
            return new(found) { AliveAt = Math.Max(0, found - 8) };
        }

        Assert.InRange(Covered(Visited), 0.92, 0.98);
    }
}
