namespace LifeGrpc.Engine.Tests;

public class LawCoverageTests
{
    // Of 200 draws at 95%, the binomial gives under 178 with chance 0.0002, and all 200 with chance 0.00004.
    private const int Draws = 200;
    private const int LeastCovered = 178;
    private const int MostCovered = 199;

    // A mean of unbiased estimates is further off than so many of its standard errors with chance 0.0002.
    private const double MostErrors = 3.7;

    [Theory]
    [InlineData("gompertz")]
    [InlineData("makeham")]
    [InlineData("kannisto")]
    [InlineData("weibull")]
    [InlineData("siler")]
    public void Counts_give_back_the_parameters_with_limits_that_cover_95_percent(string name)
    {
        var truth = TrueLaw.Named(name);
        LawFit[] fits = Drawn(random => truth.Law.Fit(truth.Counts(1, random)));
        for (int i = 0; i < truth.Parameters.Length; i++)
        {
            LawEstimate[] estimates = [.. fits.Select(fit => fit.Parameters[i])];
            AssertUnbiased(truth.Parameters[i], [.. estimates.Select(estimate => estimate.Value)]);
            AssertCovers(truth.Parameters[i], estimates);
        }
    }

    [Theory]
    [InlineData("gompertz")]
    [InlineData("weibull")]
    public void Censored_lives_with_late_entry_give_limits_that_cover_95_percent(string name)
    {
        var truth = TrueLaw.Named(name);
        LawFit[] fits = Drawn(random => truth.Law.Fit(KaplanMeier.FromLifespans(truth.Lives(random, 90))));
        AssertCovers(truth.Parameters[0], fits.Select(fit => fit.Parameters[0]));
        AssertCovers(truth.Parameters[1], fits.Select(fit => fit.Parameters[1]));
        AssertCovers(truth.Mean, fits.Select(fit => fit.Expectancy));
    }

    [Theory]
    [InlineData("gompertz", Closing.Gompertz)]
    [InlineData("weibull", Closing.Weibull)]
    public void A_mean_closed_by_the_true_law_is_unbiased_and_its_limits_cover_90_percent(string name, Closing closing)
    {
        // Between a quarter and two fifths outlive the experiment.
        const double End = 12;
        var truth = TrueLaw.Named(name);
        LifeTable[] tables = Drawn(random =>
            KaplanMeier.FromLifespans(
                [.. Enumerable.Range(0, 100).Select(_ => truth.Life(random, 0, End))],
                new BuildOptions { Closing = closing }
            )
        );
        Check.All(tables, table => Assert.Equal(closing, table.Method.Closing));
        AssertUnbiased(truth.Mean, [.. tables.Select(table => table.ExpectancyAt(0).Value)]);
        int covered = tables.Count(table => Holds(Chiang.ConfidenceIntervals(table)[0], truth.Mean));
        Assert.InRange(covered, Draws * 9 / 10, Draws);
    }

    private static T[] Drawn<T>(Func<Random, T> draw)
    {
        var random = new Random(1825);
        return [.. Enumerable.Range(0, Draws).Select(_ => draw(random))];
    }

    private static bool Holds(Interval? limits, double truth) => limits?.Lower <= truth && truth <= limits?.Upper;

    private static void AssertCovers(double truth, IEnumerable<LawEstimate> estimates) =>
        Assert.InRange(estimates.Count(estimate => Holds(estimate?.Limits, truth)), LeastCovered, MostCovered);

    private static void AssertUnbiased(double truth, double[] estimates)
    {
        double mean = estimates.Average();
        double variance = estimates.Sum(estimate => Math.Pow(estimate - mean, 2)) / (Draws - 1);
        Assert.Equal(truth, mean, MostErrors * Math.Sqrt(variance / Draws));
    }
}
