using MathNet.Numerics;

namespace LifeGrpc.Engine;

/// <summary>The ages of greatest life expectancy, least hazard and flattest survival.</summary>
public sealed record CriticalAges
{
    private const int LastYoungAge = 30;
    private const int HalfWindow = 4;

    // The years in the running mean that finds a trough.
    private const int SmoothedYears = 5;

    private CriticalAges() { }

    /// <summary>Where e(x)·μ(x) = 1.</summary>
    public CriticalAge MaxExpectancy { get; private init; }

    /// <summary>Life expectancy at that age.</summary>
    public double? GreatestExpectancy { get; private init; }

    /// <summary>Where the hazard is least.</summary>
    public CriticalAge MinHazard { get; private init; }

    /// <summary>Where survival falls most slowly in youth.</summary>
    public CriticalAge FlattestSurvival { get; private init; }

    /// <summary>
    /// Whether the three ages rise in that order, as the paper proves for smooth curves; null unless all are placed.
    /// </summary>
    public bool? InOrder =>
        (MaxExpectancy.Age, MinHazard.Age, FlattestSurvival.Age) is ({ } first, { } second, { } third)
            ? first < second && second < third
            : null;

    /// <summary>Places the three ages.</summary>
    public static CriticalAges Of(LifeTable table, CriticalAgeMethod method = CriticalAgeMethod.FiveYear)
    {
        ArgumentNullException.ThrowIfNull(table);
        int top = 0;
        for (int i = 1; i < table.Ages.Length && table.Survivors[i] > 0; i++)
        {
            // A constant e(x) must not peak on floating-point noise.
            if (table.Expectancies[i] > table.Expectancies[top] * (1 + Tolerances.Accumulated))
            {
                top = i;
            }
        }

        CriticalAge peak = Peak(table, top);
        bool fiveYear = method == CriticalAgeMethod.FiveYear;
        CriticalAge leastHazard = fiveYear
            ? ByFiveYears(table, (start, end) => (start - end) / start)
            : BySingleYears(table, (row, _) => row.DeathRate);
        CriticalAge flattest = fiveYear
            ? ByFiveYears(table, (start, end) => start - end)
            : BySingleYears(table, (row, l) => row.DeathProbability * l);
        bool noisy = ChildhoodNoise.HidesMinimum(table);
        return new()
        {
            MaxExpectancy = peak,
            GreatestExpectancy = peak.Age is { } age
                ? Math.Max(table.Expectancies[top], table.YearsLeftAt(age) ?? 0)
                : null,
            MinHazard = leastHazard with { IsNoisy = noisy },
            FlattestSurvival = flattest with { IsNoisy = noisy },
        };
    }

    /// <summary>
    /// Solves the paper's (2) between the middles of the intervals on either side of the largest tabulated e(x).
    /// </summary>
    private static CriticalAge Peak(LifeTable table, int top)
    {
        // Life expectancy that only levels off has no peak.
        bool fallsAgain = false;
        for (int i = top + 1; i < table.Ages.Length && table.Survivors[i] > 0; i++)
        {
            fallsAgain |= table.Expectancies[i] < table.Expectancies[top] * (1 - Tolerances.Negligible);
        }

        if (top == 0 || !fallsAgain)
        {
            return CriticalAge.Absent(top == 0 ? NotPlaced.InFirstInterval : NotPlaced.InLastInterval);
        }

        // By (1), e·μ averages 1 + Δe / n over an interval. It falls about exponentially, so its log is interpolated.
        double Product(int i) =>
            1 + (table.Expectancies[i + 1] - table.Expectancies[i]) / (table.Ages[i + 1] - table.Ages[i]);
        double before = Product(top - 1);
        double after = Math.Min(1, Product(top));
        double share = after > 0 ? Math.Log(before) / Math.Log(before / after) : (before - 1) / (before - after);
        return CriticalAge.At(
            (table.Ages[top - 1] + table.Ages[top] + share * (table.Ages[top + 1] - table.Ages[top - 1])) / 2
        );
    }

    private static CriticalAge ByFiveYears(LifeTable table, Func<double, double, double> measure)
    {
        SurvivalCurve curve = table.Curve;
        if (!(curve.Has(5) && curve.Has(10) && curve.Has(15) && curve.Has(20) && curve.At(15) > 0))
        {
            return CriticalAge.Absent(NotPlaced.AgesMissing);
        }

        double At(double age) => measure(curve.At(age), curve.At(age + 5));
        double first = At(10) - At(5);
        double second = At(15) - At(10) - first;
        double age = 10 - 5 * first / second;
        if (!(second > Tolerances.Accumulated * At(10)))
        {
            return CriticalAge.Absent(NotPlaced.NoMinimum);
        }

        return age is < 5 or > 20 ? CriticalAge.Absent(NotPlaced.OutsideRange) : CriticalAge.At(age);
    }

    private static CriticalAge BySingleYears(LifeTable table, Func<LifeTableRow, double, double?> measure)
    {
        LifeTableRow[] rows = table.CompleteRows;
        List<double> values = [];
        for (
            int i = 0;
            i + 1 < rows.Length
                && rows[i].Age < LastYoungAge
                && rows[i + 1].Age == rows[i].Age + 1
                && rows[i + 1].Survivors > 0;
            i++
        )
        {
            values.Add(measure(rows[i], rows[i].Survivors) ?? 0);
        }

        if (values.Count < SmoothedYears)
        {
            return CriticalAge.Absent(NotPlaced.AgesMissing);
        }

        // The first trough of a five-year mean: deaths fall again later, once few are left to die.
        double Smoothed(int i) => values[Math.Max(0, i - 2)..Math.Min(values.Count, i + 3)].Average();
        int least = 0;
        for (int i = 1; i < values.Count && i <= least + 2 * HalfWindow; i++)
        {
            if (Smoothed(i) < Smoothed(least) * (1 - Tolerances.Accumulated))
            {
                least = i;
            }
        }

        // Smooth values are best served by the three lowest; noisy ones by a wider least-squares parabola.
        int from = Math.Max(0, least - HalfWindow);
        int to = Math.Min(values.Count - 1, least + HalfWindow);
        int lowest = values.IndexOf(values[from..(to + 1)].Min(), from);
        if (
            lowest > from
            && lowest < to
            && Enumerable.Range(from + 1, to - from - 1).All(i => values[i - 1] + values[i + 1] > 2 * values[i])
        )
        {
            from = lowest - 1;
            to = lowest + 1;
        }

        double[] parabola = Fit.Polynomial(
            [.. Enumerable.Range(0, to - from + 1).Select(i => (double)i)],
            [.. values[from..(to + 1)]],
            2
        );
        double vertex = -parabola[1] / (2 * parabola[2]);
        if (!(parabola[2] > Tolerances.Accumulated * values[least]))
        {
            return CriticalAge.Absent(NotPlaced.NoMinimum);
        }

        return vertex < 0 || vertex > to - from
            ? CriticalAge.Absent(NotPlaced.OutsideRange)
            : CriticalAge.At(rows[from].Age + 0.5 + vertex);
    }
}
