using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>How much a series' level has swung, beyond its trend and beyond what passes within a year.</summary>
internal static class Turbulence
{
    // Swings show in the changes over so many years.
    private const double Years = 2;

    // In so many years a change's weight halves.
    private const double HalfLife = 20;

    // Working ages swing far more than old ones, in the populations that swing at all.
    private const int Young = 20;
    private const int Old = 65;
    private const int Oldest = 90;
    private const int YearsOfBlend = 20;

    /// <summary>By age, the standard deviation of what a year lastingly adds to a log death rate.</summary>
    public static double[] Of(History history)
    {
        double old = Within(history, Math.Max(Old, history.FirstAge), Math.Max(Oldest, history.FirstAge + 1));
        double working = history.FirstAge < Old ? Within(history, Math.Max(Young, history.FirstAge), Old) : old;
        return
        [
            .. Enumerable
                .Range(0, Ages)
                .Select(age => double.Lerp(working, old, Math.Clamp(0.5 + (double)(age - Old) / YearsOfBlend, 0, 1))),
        ];
    }

    private static double Within(History history, int fromAge, int toAge)
    {
        (double Time, double Log)[] levels =
        [
            .. history
                .Periods.Select(period => (period.Middle, Log: Math.Log(period.Rates[fromAge..toAge].Sum())))
                .Where(level => double.IsFinite(level.Log)),
        ];
        List<(double Span, double Change, double Weight)> changes = [];
        foreach ((double time, double log) in levels)
        {
            if (Array.FindLastIndex(levels, earlier => earlier.Time <= time - Years) is >= 0 and var before)
            {
                changes.Add(
                    (
                        time - levels[before].Time,
                        log - levels[before].Log,
                        Math.Pow(2, (time - levels[^1].Time) / HalfLife)
                    )
                );
            }
        }

        if (changes.Count == 0)
        {
            return 0;
        }

        double trend = changes.Sum(one => one.Weight * one.Change) / changes.Sum(one => one.Weight * one.Span);
        double passing = PassingVariance(levels);
        double lasting = changes.Sum(one =>
            one.Weight * (Math.Pow(one.Change - trend * one.Span, 2) - 2 * passing) / one.Span
        );
        return Math.Sqrt(Math.Max(0, lasting / changes.Sum(one => one.Weight)));
    }

    /// <summary>From how far each period lies off the middle of its neighbours. The median leaves the swings out of it.</summary>
    private static double PassingVariance((double Time, double Log)[] levels)
    {
        const double SquaresPerMedian = 2.2;
        const double VariancesInBend = 1.5;
        double[] squares =
        [
            .. levels
                .Skip(2)
                .Select((next, i) => Math.Pow(levels[i + 1].Log - (levels[i].Log + next.Log) / 2, 2))
                .Order(),
        ];
        return squares.Length == 0 ? 0 : SquaresPerMedian * squares[squares.Length / 2] / VariancesInBend;
    }
}
