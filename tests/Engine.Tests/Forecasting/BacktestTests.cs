using LifeGrpc.Studies;

namespace LifeGrpc.Engine.Tests;

public class BacktestTests
{
    // The root-mean-square errors of an independent prototype in the same backtest.
    private static readonly (int Age, int Ahead, double Error)[] Prototype =
    [
        (0, 10, 1.53),
        (0, 20, 2.20),
        (0, 30, 2.20),
        (65, 10, 0.71),
        (65, 20, 1.22),
        (65, 30, 1.54),
    ];

    [Fact]
    public void The_forecast_is_no_worse_than_its_prototype_and_its_interval_holds()
    {
        var trials = new ForecastStudy(Archive.PeriodTables(Files.Archive)).Backtest(ForecastMethod.Converging);

        Check.All(Prototype, cell =>
        {
            ForecastTrial[] some = [.. trials.Where(trial => trial.Age == cell.Age && trial.Ahead == cell.Ahead)];
            Assert.InRange(Math.Round(some.Select(trial => trial.Error).Rms(), 2), 0, cell.Error);
            Assert.InRange(ForecastStudy.Coverage(some), 90, 100);
        });
        ForecastTrial[] turbulent =
        [
            .. trials.Where(trial => trial.Age == 0 && ForecastStudy.FormerUssr.Contains(trial.Population)),
        ];
        Assert.All(turbulent.GroupBy(trial => trial.Ahead), some =>
            Assert.InRange(ForecastStudy.Coverage(some), 88, 100)
        );
    }
}
