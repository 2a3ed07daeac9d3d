using MathNet.Numerics.Statistics;

namespace LifeGrpc.Engine;

/// <summary>Finds wars and pandemics near the end of a history, which a trend would take for the way things are going.</summary>
internal static class Shocks
{
    // A shock longer ago than this has lost most of its weight, but is still kept out of what later years are held against.
    private const int YearsThatMatter = 8;
    private const int YearsSearched = 14;

    // The usual trend and variation come from so many periods before, and the usual level from the last few of them.
    private const int PeriodsOfTrend = 10;
    private const int PeriodsOfLevel = 3;

    // A normal distribution's standard deviation over its median absolute deviation.
    private const double DeviationsPerMedian = 1.48;

    // A year stands out by so many of the usual yearly changes. Since 1974, HMD has only Eastern Europe's crises and
    // a few years of one small population past the first. Less will do in the years of a worldwide shock.
    private const double Deviations = 4;
    private const double DeviationsWhenKnown = 1;

    // Hardly any population's death rates fall by so much at once, beyond their trend, but by recovering from a crisis.
    private const double SuddenFall = 0.07;
    private const double DeviationsOfFall = 3;

    // Those whose deaths are most of all, and are counted well.
    private const int OldestSound = 90;

    private const int YoungAdult = 15;
    private const int MiddleAged = 45;

    // The world wars with the influenza of 1918, and Covid-19.
    private static readonly (int First, int Last)[] Worldwide = [(1914, 1919), (1939, 1945), (2020, 2022)];

    // Life expectancy shows most shocks. War and the influenza of 1918 show first in young adults' log hazard.
    private static readonly Sign[] Signs =
    [
        new((period, firstAge) => -Expectancy(period, firstAge), Least: 0.6, LeastWhenKnown: 0.2),
        new(
            (period, firstAge) => firstAge > YoungAdult ? 0 : Math.Log(period.Rates[YoungAdult..MiddleAged].Sum()),
            0.4,
            0.2
        ),
    ];

    public static IReadOnlySet<int> WorldwideYears { get; } =
        Worldwide.SelectMany(years => Enumerable.Range(years.First, years.Last - years.First + 1)).ToHashSet();

    /// <summary>The years of the late periods that stand out, as long as so many other periods are left.</summary>
    public static int[] YearsIn(History history, int leastLeft)
    {
        PeriodRates[] standing = [.. Signs.SelectMany(sign => StandingOut(history, sign)).Distinct()];
        if (!standing.Any(period => period.LastYear > history.LastYear - YearsThatMatter))
        {
            return [];
        }

        PeriodRates[] shocks = Array.FindAll(history.Periods, period =>
            standing.Any(shock => shock == period || IsWithin(period, shock, standing))
        );
        return history.Periods.Length - shocks.Length < leastLeft ? [] : [.. shocks.SelectMany(YearsOf)];
    }

    /// <summary>Whether the last period has far fewer deaths than those before it lead one to expect.</summary>
    /// <param name="history">All its periods.</param>
    /// <param name="shocks">The years that are no guide to the trend.</param>
    public static bool FallsSuddenly(History history, IEnumerable<int> shocks)
    {
        PeriodRates last = history.Periods[^1];
        History calm = history.Without(shocks.Except(YearsOf(last)).ToHashSet());
        return calm.Periods.Length > PeriodsOfLevel && FallsSuddenly(calm, history.Periods[^2]);
    }

    private static bool FallsSuddenly(History history, PeriodRates previous)
    {
        PeriodRates[] periods = [.. history.Periods.TakeLast(PeriodsOfTrend + 1)];
        double[] people = StationaryPeople(periods[^2], history.FirstAge);
        double Level(PeriodRates period) => Math.Log(people.Select((weight, age) => weight * period.Rates[age]).Sum());
        (double Time, double Value)[] levels = Array.ConvertAll(periods, period => (period.Middle, Level(period)));
        var usual = new Usual(levels[..^1], periods[^1].Years);
        double steps = (levels[^1].Time - levels[^2].Time + periods[^1].Years - 1) / 2 + 0.5;
        double fall = usual.At(levels[^1].Time, Math.Min(0, usual.Slope)) - levels[^1].Value;
        // After a pandemic, mortality may stay above its old trend.
        bool followsShock =
            !IsWorldwide(previous)
            && periods[^1].FirstYear - previous.LastYear == 1
            && Worldwide.Any(years => previous.FirstYear - years.Last is > 0 and <= PeriodsOfLevel);
        if (followsShock)
        {
            fall = Math.Max(fall, Level(previous) + Math.Min(0, usual.Slope) - levels[^1].Value);
            steps = 1;
        }

        return fall > Math.Max(DeviationsOfFall * usual.Deviation, SuddenFall * Math.Sqrt(Math.Max(1, steps)));
    }

    /// <summary>Years as a user would write them, such as 1915,1917-1919.</summary>
    public static string Spans(IEnumerable<int> years)
    {
        IEnumerable<IGrouping<int, int>> runs = years
            .Distinct()
            .Order()
            .Index()
            .GroupBy(year => year.Item - year.Index, year => year.Item);
        return string.Join(
            ',',
            runs.Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );
    }

    private static IEnumerable<int> YearsOf(PeriodRates period) => Enumerable.Range(period.FirstYear, period.Years);

    private static bool IsIn(PeriodRates period, (int First, int Last) years) =>
        period.FirstYear <= years.Last && period.LastYear >= years.First;

    private static bool IsWorldwide(PeriodRates period) => Worldwide.Any(years => IsIn(period, years));

    private static bool ShareWorldwide(PeriodRates one, PeriodRates other) =>
        Worldwide.Any(years => IsIn(one, years) && IsIn(other, years));

    /// <summary>A quiet year of a worldwide shock is no usual one if worse came before and after it.</summary>
    private static bool IsWithin(PeriodRates period, PeriodRates shock, PeriodRates[] standing) =>
        ShareWorldwide(period, shock)
        && shock.Middle < period.Middle
        && standing.Any(later => later.Middle > period.Middle && ShareWorldwide(period, later));

    /// <summary>The people by age of a period's own stationary population.</summary>
    private static double[] StationaryPeople(PeriodRates period, int firstAge)
    {
        double[] alive = new double[Math.Max(OldestSound, firstAge + 1)];
        alive[firstAge] = 1;
        for (int age = firstAge + 1; age < alive.Length; age++)
        {
            alive[age] = alive[age - 1] * Math.Exp(-period.Rates[age - 1]);
        }

        return alive;
    }

    private static double Expectancy(PeriodRates period, int age) => period.YearsFrom(age, aliveAt: age);

    private static IEnumerable<PeriodRates> StandingOut(History history, Sign sign)
    {
        List<(double Time, double Value)> usual = [];
        foreach (PeriodRates period in history.Periods.TakeLast(YearsSearched + PeriodsOfTrend))
        {
            double value = sign.Of(period, history.FirstAge);
            bool isSearched = usual.Count >= PeriodsOfLevel && period.LastYear > history.LastYear - YearsSearched;
            if (isSearched && StandsOut(period, value, new([.. usual.TakeLast(PeriodsOfTrend)], period.Years), sign))
            {
                yield return period;
            }
            else if (double.IsFinite(value))
            {
                usual.Add((period.Middle, value));
            }
        }
    }

    private static bool StandsOut(PeriodRates period, double value, Usual usual, Sign sign)
    {
        if (IsWorldwide(period))
        {
            double onTrend = usual.At(period.Middle, usual.Slope);
            return value - onTrend > Math.Max(DeviationsWhenKnown * usual.Deviation, sign.LeastWhenKnown);
        }

        // Progress that merely stalls is no shock, and nor is a steady worsening.
        double level = usual.At(period.Middle, Math.Max(0, usual.Slope));
        return value - level > Math.Max(Deviations * usual.Deviation, sign.Least);
    }

    /// <summary>Theil and Sen's slope and a median deviation, which an earlier shock does not move.</summary>
    private sealed class Usual
    {
        private readonly (double Time, double Value)[] _latest;

        public Usual((double Time, double Value)[] values, int yearsInPeriod)
        {
            (double Time, double Value)[] steps =
            [
                .. values.Zip(values[1..], (one, next) => (next.Time - one.Time, next.Value - one.Value)),
            ];
            _latest = values[^PeriodsOfLevel..];
            Slope = values
                .SelectMany(
                    (later, i) =>
                        values[..i].Select(earlier => (later.Value - earlier.Value) / (later.Time - earlier.Time))
                )
                .Median();

            // Rolling periods share most of their deaths, so one step shows only a part of their chance variation.
            double overlap = Math.Max(1, yearsInPeriod / steps.Select(step => step.Time).Median());
            Deviation =
                Math.Sqrt(overlap)
                * DeviationsPerMedian
                * steps.Select(step => Math.Abs(step.Value - Slope * step.Time)).Median();
        }

        public double Slope { get; }

        public double Deviation { get; }

        public double At(double time, double slope) =>
            _latest.Select(one => one.Value + slope * (time - one.Time)).Median();
    }

    /// <param name="Of">A number that a shock raises, from a period and the history's first age.</param>
    /// <param name="Least">The least rise that counts.</param>
    /// <param name="LeastWhenKnown">The same in the years of a worldwide shock.</param>
    private sealed record Sign(Func<PeriodRates, int, double> Of, double Least, double LeastWhenKnown);
}
