using MathNet.Numerics.Integration;
using MathNet.Numerics.Optimization;

namespace LifeGrpc.Engine;

/// <summary>Weon and Je's s(x) = exp(−(x/α)^β(x)), with β linear in age.</summary>
internal sealed class StretchedRule : QuadratureRule
{
    // The search for α stops far below what could show in a result.
    private const double SearchTolerance = 1e-10;

    private static readonly GaussLegendreRule Unit = new(0, 1, 32);

    internal override RuleResult? Apply(Partition known)
    {
        // The model counts age and survival from the start of the table.
        double origin = known.Curve.Ages[0];
        double start = known.Curve.At(known.From) / known.Curve.Survivors[0];
        (double Age, double LogHazard)[] points =
        [
            .. known
                .Ages.Select((age, i) => (Age: age - origin, LogHazard: Math.Log(-Math.Log(start * known.Survival[i]))))
                .Where(point => point.Age > 0 && double.IsFinite(point.LogHazard)),
        ];
        Func<double, double> logHazard = Model(points);
        double Survival(double age) => age > origin ? Math.Exp(-Math.Exp(logHazard(age - origin))) : 1;

        double expectancy = known.Bounds.Upper;
        for (int i = 0; i + 1 < known.Ages.Length; i++)
        {
            double from = known.Ages[i];
            double span = known.Ages[i + 1] - from;
            double first = Survival(from);
            double drop = first - Survival(from + span);
            double share = 0;
            for (int node = 0; node < Unit.Order; node++)
            {
                // Where the fitted curve does not fall it has no shape to lend, and a straight line stands in.
                double place = Unit.GetAbscissa(node);
                double fallen =
                    drop > Tolerances.Arithmetic
                        ? Math.Clamp((first - Survival(from + span * place)) / drop, 0, 1)
                        : place;
                share += Unit.GetWeight(node) * fallen;
            }

            expectancy -= (share.OrNull() ?? 0.5) * known.WidthOf(i);
        }

        return new RuleResult(expectancy);
    }

    /// <summary>The log of the cumulative hazard, with as many of the three parameters as the points can fix.</summary>
    private static Func<double, double> Model((double Age, double LogHazard)[] points)
    {
        switch (points)
        {
            case []:
                return _ => double.NegativeInfinity;
            case [var only]:
                return age => only.LogHazard + Math.Log(age / only.Age);
            case [var first, var second]:
                return age =>
                    first.LogHazard
                    + (second.LogHazard - first.LogHazard)
                        * Math.Log(age / first.Age)
                        / Math.Log(second.Age / first.Age);
        }

        // For a fixed α the model is linear in β, so only α is searched: on a grid first, as there are local minima.
        const double Step = 0.05;
        double Misfit(double logAlpha) => Solve(points, logAlpha).Misfit;
        double coarse = Enumerable.Range(-60, 221).Select(i => Math.Log(points[^1].Age) + i * Step).MinBy(Misfit);
        double best = Refine(Misfit, coarse, Step);
        (double constant, double slope, _) = Solve(points, best);
        return age => (constant + slope * age) * (Math.Log(age) - best);
    }

    /// <summary>The minimum within a step of the best point of a grid.</summary>
    private static double Refine(Func<double, double> misfit, double coarse, double step)
    {
        // The search first tries the golden section of its bracket. Putting that on the grid's best point keeps it
        // in this valley, and the wall keeps it out of the next.
        double Walled(double at) => Math.Abs(at - coarse) <= step ? misfit(at) : double.MaxValue;
        double low = coarse - 2 * step;
        double high = coarse + 2 * step * MathNet.Numerics.Constants.GoldenRatio;
        return GoldenSectionMinimizer
            .Minimum(ObjectiveFunction.ScalarValue(Walled), low, high, xTolerance: SearchTolerance)
            .MinimizingPoint;
    }

    private static (double Constant, double Slope, double Misfit) Solve(
        (double Age, double LogHazard)[] points,
        double logAlpha
    )
    {
        double uu = 0;
        double uv = 0;
        double vv = 0;
        double uy = 0;
        double vy = 0;
        double misfit = 0;
        foreach ((double age, double y) in points)
        {
            double u = Math.Log(age) - logAlpha;
            double v = age * u;
            uu += u * u;
            uv += u * v;
            vv += v * v;
            uy += u * y;
            vy += v * y;
        }

        double determinant = uu * vv - uv * uv;
        double constant = (vv * uy - uv * vy) / determinant;
        double slope = (uu * vy - uv * uy) / determinant;
        foreach ((double age, double y) in points)
        {
            misfit += Math.Pow(y - (constant + slope * age) * (Math.Log(age) - logAlpha), 2);
        }

        return (constant, slope, misfit.OrNull() ?? double.MaxValue);
    }
}
