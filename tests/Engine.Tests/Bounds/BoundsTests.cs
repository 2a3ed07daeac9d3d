using CsCheck;
using LifeGrpc.Studies;
using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class BoundsTests
{
    [Fact]
    public void The_bounds_hold_and_the_trapezoid_is_within_half_their_width()
    {
        foreach (var table in Tables.Seeded(300))
        {
            double[] ages = table.Ages.ToArray();
            foreach (
                var estimate in ages.SelectMany(a =>
                        ages.Where(b => b >= a).Select(b => LifeExpectancy.Estimate(table, a, b))
                    )
                    .Where(estimate => estimate.Bounds is not null)
            )
            {
                var (bounds, actual) = (estimate.Bounds.Value, estimate.Actual.Value);
                Assert.InRange(actual, bounds.Lower - 1e-9, bounds.Upper + 1e-9);
                Assert.InRange(Math.Abs(estimate.Value() - actual), 0, bounds.Width / 2 + 1e-9);
                Assert.Equal(bounds.Width / 2, estimate.Rules[0].Value.MaxError, 1e-9);
            }
        }
    }

    [Fact]
    public void More_known_ages_only_tighten_the_bounds()
    {
        foreach (var table in Tables.Seeded(300))
        {
            var wide = LifeExpectancy.Estimate(table, table.Ages[0], table.Ages[^1]).Bounds.Value;
            var narrow = LifeExpectancy.Estimate(table, table.Ages[0], table.Ages[^1], table.Ages.ToArray());
            Assert.InRange(narrow.Bounds.Value.Lower, wide.Lower - 1e-9, narrow.Actual.Value + 1e-9);
            Assert.InRange(narrow.Bounds.Value.Upper, narrow.Actual.Value - 1e-9, wide.Upper + 1e-9);
        }
    }

    [Fact]
    public void The_safe_bounds_hold_at_ages_that_a_thinned_and_rounded_table_has_lost()
    {
        foreach (var truth in Tables.Where(table => table.Ages.Length > 4 && table.Survivors[0] >= 100).Seeded(400))
        {
            double[] all = truth.Ages.ToArray(),
                kept = [.. all.Where((_, i) => i % 3 == 0)];
            var printed = Printed.Table(
                kept,
                [.. kept.Select(age => Math.Round(truth.Curve.At(age)))],
                [.. kept.Select(age => Math.Round(truth.ExpectancyAt(age) ?? double.NaN, 1))],
                new(0.5, 0.05)
            );
            foreach (
                var estimate in all.SelectMany(a =>
                    all.Where(b => b > a).Select(b => LifeExpectancy.Estimate(printed, a, b, all[..3]))
                )
            )
            {
                if (estimate.SafeBounds is { } safe && truth.ExpectancyAt(estimate.FromAge) is { } actual)
                {
                    Assert.InRange(actual, safe.Lower - 1e-9, safe.Upper + 1e-9);
                    Assert.True(kept.Contains(estimate.FromAge) || estimate.Notes.HasFlag(EstimateNotes.Interpolated));
                }
            }
        }
    }

    [Fact]
    public void The_safe_bounds_hold_every_published_value_on_every_pair_of_ages()
    {
        var tables = Archive.PeriodTables(Files.Archive);
        Assert.Equal(11_358 - 15, tables.Length);
        int outside = tables
            .AsParallel()
            .Sum(named =>
            {
                int count = 0;
                for (int a = 0; a <= 110; a++)
                {
                    for (int b = a + 1; b <= 110 && named.Table.Survivors[a] > 0; b++)
                    {
                        var estimate = LifeExpectancy.Estimate(named.Table, a, b, rules: []);
                        count +=
                            estimate.Actual + 0.005 >= estimate.SafeBounds?.Lower
                            && estimate.Actual - 0.005 <= estimate.SafeBounds?.Upper
                                ? 0
                                : 1;
                    }
                }

                return count;
            });
        Assert.Equal(0, outside);
    }

    [Fact]
    public void Constant_hazard_gives_the_closed_form_of_Cohens_section_4()
    {
        var bounds = LifeExpectancy.Estimate(Exponential(0.05), 0, 30).Bounds.Value;
        Assert.Equal((30 + 20) * Math.Exp(-1.5), bounds.Lower, 1e-12);
        Assert.Equal(30 + 20 * Math.Exp(-1.5), bounds.Upper, 1e-12);
    }

    [Fact]
    public void The_edges_are_ordinary_results()
    {
        var table = Printed.Table([0, 1, 2, 3, 4], [10, 10, 5, 0, 0], [2, 1, 0.5, double.NaN, double.NaN]);
        Estimate flat = LifeExpectancy.Estimate(table, 0, 1),
            extinct = LifeExpectancy.Estimate(table, 0, 9),
            nobody = LifeExpectancy.Estimate(table, 3, 4);
        Assert.Equal((new Interval(2, 2), null, EstimateNotes.FlatSurvival), (flat.Bounds, flat.Xi, flat.Notes));
        Assert.Equal((new Interval(0, 9), EstimateNotes.NoSurvivorsAtToAge), (extinct.Bounds, extinct.Notes));
        Assert.Equal((null, null, EstimateNotes.NoSurvivorsAtFromAge), (nobody.Bounds, nobody.Rules[0], nobody.Notes));
        Assert.Equal(EstimateNotes.AgeOutsideTable, LifeExpectancy.Estimate(Exponential(0.1, 10), 0, 20).Notes);
    }

    [Fact]
    public void A_weight_that_rounding_puts_out_of_range_is_reported_and_flagged()
    {
        var estimate = LifeExpectancy.Estimate(Printed.Table([0, 1], [1000, 999], [80, 79], new(0.5, 0.5)), 0, 1);
        Assert.Equal((1 + 79 * 0.999 - 80) / 0.001, estimate.Xi.Value, 1e-8);
        Assert.Equal(EstimateNotes.XiOutOfRange, estimate.Notes);
    }
}
