namespace LifeGrpc.Engine.Tests;

public class LimitsTests
{
    private static readonly double[] Ages = [0, 1, .. Enumerable.Range(1, 17).Select(i => 5.0 * i)];

    [Fact]
    public void Temporary_years_have_width_where_nobody_died()
    {
        // One death in 1,000 person-years makes q about 0.01 and takes 5 years; the Poisson limit of none is −ln 0.025.
        Interval limits = PartialExpectancy.Temporary(Decade(0, 1000), 10)[0].Value.Limits.Value;
        Assert.Equal(10 + 0.05 * Math.Log(0.025), limits.Lower, 1e-6);
        Assert.Equal(10, limits.Upper, 1e-9);
    }

    [Fact]
    public void Temporary_years_keep_Chiangs_limits_where_many_died()
    {
        // q = 0.2, and each death takes 5 years.
        Interval limits = PartialExpectancy.Temporary(Decade(100, 4500), 10)[0].Value.Limits.Value;
        Assert.Equal(2 * 1.959964 * Math.Sqrt(25 * 0.04 * 0.8 / 100), limits.Width, 1e-6);
    }

    [Fact]
    public void A_gap_between_areas_without_deaths_has_each_ones_margin_on_its_own_side()
    {
        Interval limits = ExpectancyGap.Between(Decade(0, 1000), Decade(0, 500), until: 10).Limits.Value;
        Assert.Equal(0.1 * Math.Log(0.025), limits.Lower, 1e-6);
        Assert.Equal(-0.05 * Math.Log(0.025), limits.Upper, 1e-6);
    }

    [Fact]
    public void No_limit_passes_the_greatest_age()
    {
        LifeTable table = LifeTable.Build(
            new()
            {
                Ages = new[] { 70.0, 80 },
                Deaths = new[] { 1.0, 1 },
                Exposures = new[] { 45.0, 20 },
            },
            new() { Closing = Closing.ConstantHazard }
        );
        Assert.Equal(new Interval(0, 125 - 80), Chiang.ConfidenceIntervals(table)[1].Value);
    }

    [Fact]
    public void A_modelled_tail_keeps_its_error_however_many_are_counted_and_without_a_cause()
    {
        LifeTable table = LifeTable.Build(Counts(Ages[..15], 1e9), new() { Closing = Closing.Model });
        Assert.InRange(Chiang.ConfidenceIntervals(table)[0].Value.Width, 0.2, 5);
        Assert.InRange(Chiang.ConfidenceIntervals(Causes.Without(table, ["rare"]))[0].Value.Width, 0.2, 5);
    }

    [Fact]
    public void Counts_without_a_cause_are_still_counts_to_the_model()
    {
        LifeTable table = LifeTable.Build(Counts(Ages, 2000));
        ModelledTable without = HumanModel.FromTable(Causes.Without(table, ["rare"]));
        Assert.Null(without.SafeBounds);
        Assert.InRange(
            without.EmpiricalIntervals[0].Width / HumanModel.FromTable(table).EmpiricalIntervals[0].Width,
            0.9,
            1.1
        );
    }

    private static LifeTable Decade(double deaths, double exposure) =>
        LifeTable.Build(
            new()
            {
                Ages = new[] { 0.0, 10 },
                Deaths = new[] { deaths, 50 },
                Exposures = new[] { exposure, 100 },
            }
        );

    /// <summary>Gompertz-Makeham deaths after infancy, one in a hundred of them of a rare cause.</summary>
    private static LifeTableColumns Counts(double[] ages, double exposure)
    {
        double Rate(double age) => age == 0 ? 0.005 : 0.0002 + 0.00004 * Math.Exp(0.09 * (age + 2.5));
        double[] deaths = [.. ages.Select(age => exposure * (age == ages[^1] ? Rate(age) + 0.04 : Rate(age)))];
        return new()
        {
            Ages = ages,
            Deaths = deaths,
            Exposures = ages.Select(_ => exposure).ToArray(),
            DeathsByCause = new Dictionary<string, ReadOnlyMemory<double>>
            {
                ["rare"] = deaths.Select(died => 0.01 * died).ToArray(),
                ["rest"] = deaths.Select(died => 0.99 * died).ToArray(),
            },
        };
    }
}
