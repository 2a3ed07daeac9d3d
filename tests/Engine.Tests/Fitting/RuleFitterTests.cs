using LifeGrpc.Studies;
using static LifeGrpc.Engine.Tests.Generated;

namespace LifeGrpc.Engine.Tests;

public class RuleFitterTests
{
    [Fact]
    public void French_females_give_the_independently_computed_weights_and_errors()
    {
        var tables = LifeTableReader
            .Read(Files.France)
            .OfType<NamedTable>()
            .Take(200)
            .Select(named => new ReferenceTable(named.Table, ""))
            .ToArray();
        var fits = RuleFitter.Fit(tables, new());
        Assert.Equal([0.818354, 0.726147, 0.629704, 0.454372], fits.Select(fit => Math.Round(fit.Xi, 6)));
        Assert.Equal([0.520, 4.421, 8.932, 39.768], fits.Select(fit => Math.Round(fit.Fitted.MaxErrorPercent, 3)));
        Assert.Equal(1918, 1816 + fits[0].Fitted.WorstTable);

        // Equation 24, from the paper's earlier download.
        Assert.Equal(3.6359, fits[0].Coefficients[0], 0.005);
        Assert.Equal(16.3641, fits[0].Coefficients[1], 0.005);
    }

    [Fact]
    public void Held_out_error_comes_from_the_other_blocks_alone()
    {
        // Both have bounds 10 to 20, with weights 0.2 and 0.6.
        ReferenceTable[] tables =
        [
            new(Printed.Table([0, 20], [1, 0.5], [18, 0]), "a"),
            new(Printed.Table([0, 20], [1, 0.5], [14, 0]), "b"),
        ];
        var fit = RuleFitter.Fit(tables, new() { ToAges = [20] })[0];
        Assert.Equal(0.4, fit.Xi, 1e-12);
        Assert.Equal(2, fit.Fitted.Rmse, 1e-12);
        Assert.Equal(4, fit.HeldOut.Value.Rmse, 1e-12);
        Assert.Equal(0.2, fit.Fitted.ShareOfWidth, 1e-12);
    }

    [Fact]
    public void Blocks_that_take_several_rounds_are_each_left_out_once()
    {
        // With one survival curve, leaving a table out of the mean makes its error n / (n - 1) times as large.
        double[] ages = [.. Enumerable.Range(0, 101).Select(age => (double)age)];
        double[] survival = [.. ages.Select(age => 1 - age / 200)];
        var tables = Enumerable
            .Range(0, 80)
            .Select(i => new ReferenceTable(
                Printed.Table(ages, survival, [.. ages.Select(age => (200 - age) / 2 + (age == 0 ? i / 400.0 : 0))]),
                $"{i}"
            ))
            .ToArray();

        var fit = RuleFitter.Fit(tables, new() { ToAges = [100], Nodes = 2 })[0];

        Assert.Equal(fit.Fitted.Rmse * 80 / 79, fit.HeldOut.Value.Rmse, 1e-9);
    }

    [Fact]
    public void The_corners_of_broken_lines_are_found_as_the_best_ages()
    {
        var random = new Random(7);
        double[] ages = [.. Enumerable.Range(0, 31).Select(age => (double)age)],
            corners = [0, 4, 11, 23, 30];
        var tables = Enumerable
            .Range(0, 40)
            .Select(i =>
            {
                var line = MathNet.Numerics.Interpolate.Linear(
                    corners,
                    corners.Select((_, k) => k == 0 ? 1 : 1 - 0.2 * (k - random.NextDouble())).ToArray()
                );
                return new ReferenceTable(
                    Printed.Table(
                        ages,
                        [.. ages.Select(line.Interpolate)],
                        [.. ages.Select(age => line.Integrate(age, 30) / line.Interpolate(age))]
                    ),
                    $"{i % 4}"
                );
            })
            .ToArray();
        Check.All(RuleFitter.Fit(tables, new() { ToAges = [30], ViaAges = corners })[0].Weights, weight =>
            Assert.Equal(0.5, weight, 1e-6)
        );

        // Any ages that pin down the three inner corners fit exactly.
        Assert.Equal(0, RuleFitter.Fit(tables, new() { ToAges = [30], Nodes = 5 })[0].HeldOut.Value.Rmse, 1e-5);
    }

    [Fact]
    public void The_best_four_ages_of_the_archive_are_those_found_independently()
    {
        var fits = RuleFitter.Fit(
            [.. Archive.PeriodTables(Files.Archive).Select(named => new ReferenceTable(named.Table, ""))],
            new() { ToAges = [60, 80], Nodes = 4 }
        );
        Assert.Equal([0, 9, 40, 60], fits[0].Ages);
        Assert.Equal([0, 24, 62, 80], fits[1].Ages);
    }

    [Fact]
    public void Nothing_is_fitted_where_no_table_reaches()
    {
        Assert.Null(RuleFitter.Fit([new(Exponential(0.1, 10), "")], new() { ToAges = [20] })[0]);
        Refused("INVALID_NODES", () => RuleFitter.Fit([], new() { Nodes = 3, ViaAges = [5] }));
    }
}
