using LifeGrpc.Studies;
using Known = System.Collections.Generic.Dictionary<double, double>;

namespace LifeGrpc.Engine.Tests;

public class CalibratedRuleTests
{
    [Fact]
    public void On_countries_left_out_it_beats_one_global_fit_and_its_intervals_cover_92_to_98_percent()
    {
        var tables = Archive.PeriodTables(Files.Archive);
        foreach (var (ages, estimates) in CalibrationStudy.AgeSets.PairedWith(CalibrationStudy.HeldOut(tables)))
        {
            Assert.InRange(CalibrationStudy.Coverage(estimates), 92, 98);
            Assert.InRange(
                CalibrationStudy.Rmse(estimates),
                0,
                ages switch
                {
                    [1, 5, 20] => 0.022,
                    [1, 5, 15, 60] => 0.38,
                    _ => CalibrationStudy.PooledRmse(tables, ages),
                }
            );
        }
    }

    [Fact]
    public void The_shipped_statistics_are_small_credited_and_derived_from_the_archive()
    {
        var shipped = File.ReadAllBytes(Path.Combine(Files.Repository, "src/Engine/Calibration/human.bin"));
        Assert.InRange(shipped.Length, 1, 1_000_000);
        Assert.Contains("Human Mortality Database", System.Text.Encoding.UTF8.GetString(shipped, 0, 300));
        var derived = Calibrator.Derive([.. Archive.PeriodTables(Files.Archive).Select(named => named.Table)]);
        Check.All(derived.Strata.PairedWith(ReferenceMoments.Human().Strata), pair =>
            Assert.Equal(pair.First.Mean[^30], pair.Second.Mean[^30], 1e-8)
        );
    }

    [Theory]
    [InlineData(0, new[] { 1.0, 5, 20 })]
    [InlineData(0, new[] { 0.5, 12.5, 47.3 })]
    [InlineData(30, new[] { 50.0, 65 })]
    public void It_is_far_closer_than_the_trapezoid_on_tables_from_another_publisher(double from, double[] ages)
    {
        var estimates = LifeTableReader
            .Read(Files.Sample)
            .OfType<NamedTable>()
            .Select(named =>
                LifeExpectancy.Estimate(
                    named.Table,
                    from,
                    ages[^1],
                    ages,
                    [QuadratureRule.Calibrated, QuadratureRule.Trapezoid]
                )
            )
            .ToArray();
        double Error(int rule) => estimates.Select(estimate => estimate.Value(rule) - estimate.Actual.Value).Rms();
        Assert.InRange(Error(0), 0, Error(1) / 2);
        Assert.DoesNotContain(estimates, estimate => estimate.Notes.HasFlag(EstimateNotes.OutsideCalibration));
    }

    [Theory]
    [InlineData(2, 0.05, 4)]
    [InlineData(60, 0.8, 70)]
    [InlineData(150, 0.2, 30)]
    public void It_says_when_the_numbers_are_not_human(double age, double survival, double expectancy) =>
        Assert.Equal(
            EstimateNotes.OutsideCalibration,
            LifeExpectancy
                .Bounds(
                    new Known { [age] = survival },
                    new Known { [age] = expectancy },
                    rules: [QuadratureRule.Calibrated]
                )
                .Notes
        );
}
