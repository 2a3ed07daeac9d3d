namespace LifeGrpc.Engine;

/// <summary>A Kaplan-Meier curve: level between its ages, and at each of them what is left after the deaths there.</summary>
internal sealed record SurvivalSteps
{
    /// <summary>A table's first row has everyone alive, so deaths at birth come just after it.</summary>
    public const double JustAfterBirth = 1e-9;

    // Turnbull's shares fade without ever reaching 0.
    private const double LeastSharedDeaths = 1e-12;

    private readonly FollowUp _seen;

    // The risk set behind each step but the first.
    private readonly int[] _sets;
    private readonly double[] _alive;
    private readonly double[] _yearsAbove;

    private SurvivalSteps(FollowUp seen, double radix, Func<int, double> ageOf)
    {
        _seen = seen;
        List<int> sets = [-1];
        List<double> alive = [radix];
        int last = Array.FindLastIndex(seen.Sets, set => set.AtRisk > 0);
        double least = seen.Visits is null ? 0 : LeastSharedDeaths;
        for (int set = 0; set <= last && alive[^1] > 0; set++)
        {
            if (seen.Sets[set].Deaths > least || set == last)
            {
                sets.Add(set);
                alive.Add(alive[^1] * (1 - seen.Sets[set].Deaths / seen.Sets[set].AtRisk));
            }
        }

        List<double> ages = sets.ConvertAll(set => set < 0 ? 0 : Math.Max(ageOf(set), JustAfterBirth));

        // Those who outlive the last span are known to be alive at its end.
        if (alive[^1] > 0 && ages[^1] < seen.Sets[last].Age)
        {
            sets.Add(-1);
            alive.Add(alive[^1]);
            ages.Add(seen.Sets[last].Age);
        }

        _sets = [.. sets];
        _alive = [.. alive];
        Ages = [.. ages];
        _yearsAbove = YearsAbove(Ages, _alive);
    }

    /// <summary>Rising from 0 to the end of the curve.</summary>
    public double[] Ages { get; }

    public double End => Ages[^1];

    /// <summary>Whether the longest life is censored, so that means count only up to the end.</summary>
    public bool IsRestricted => _alive[^1] > 0;

    /// <summary>The life expectancy of those alive at the end, where a law gives one. No bound rests on it.</summary>
    public double YearsAfterEnd { get; init; }

    public FollowUp Seen => _seen;

    /// <summary>Pairs of curves between which the true one lies: with deaths between visits as early, and as late, as can be.</summary>
    private (SurvivalSteps Early, SurvivalSteps Late)[] Extremes
    {
        get => field ?? [(this, this)];
        init;
    }

    /// <summary>Deaths between visits stand at the middle of their span.</summary>
    public static SurvivalSteps Of(FollowUp seen, double radix)
    {
        double Found(int set) => seen.Sets[set].Age;
        if (seen.Visits is not { } visits)
        {
            return new(seen, radix, Found);
        }

        double JustAfterVisit(int set) => Math.Min(Math.BitIncrement(visits.Earliest(set)), Found(set));
        (FollowUp early, FollowUp late) = seen.AtEitherEnd();

        // Among censored lives, Turnbull's curve need not lie within the second pair.
        return new(seen, radix, visits.Middle)
        {
            Extremes =
            [
                (new(seen, radix, JustAfterVisit), new(seen, radix, Found)),
                (Of(early, radix), Of(late, radix)),
            ],
        };
    }

    public bool Covers(double age) => age >= 0 && (age <= End || !IsRestricted);

    public double At(double age) => _alive[StepOf(age)];

    public double DeathsAt(double age) => SetAt(age) is >= 0 and var set ? _seen.DeathsAt(set) : 0;

    /// <summary>The variance of the share of the living who die at an age.</summary>
    public double VarianceAt(double age) => SetAt(age) is >= 0 and var set ? _seen.VarianceAt(set) : 0;

    /// <summary>The area under the curve from an age to its end.</summary>
    public double AreaAbove(double age) =>
        age >= End ? 0 : _yearsAbove[StepOf(age)] - At(age) * (age - Ages[StepOf(age)]);

    /// <summary>NaN where nobody is alive.</summary>
    public double ExpectancyAt(double age) => (AreaAbove(age) + _alive[^1] * YearsAfterEnd) / At(age);

    /// <summary>The first age at which survival has fallen to a share; null if it never does.</summary>
    public double? Quantile(double share) => Crossing(Array.ConvertAll(_alive, left => left / _alive[0]), share);

    /// <summary>Where the limits of log survival cross a share, as R's survfit has them. Either may never do so.</summary>
    public (double? Lower, double? Upper) QuantileLimits(double share, double standardErrors)
    {
        double?[] lower = Array.ConvertAll(Extremes, pair =>
            pair.Early.Crossing(pair.Early.Limit(-standardErrors), share)
        );
        double?[] upper = Array.ConvertAll(Extremes, pair =>
            pair.Late.Crossing(pair.Late.Limit(standardErrors), share)
        );
        return (lower.Min(), upper.Contains(null) ? null : upper.Max());
    }

    /// <summary>Every value that s(to) / s(from) could have. Any share may have died while nobody was at risk.</summary>
    public Interval Ratio(double from, double to) => Widest((early, late) => Ratio(early, late, from, to));

    /// <summary>Every value that e(age) could have: from the years that were watched to Cohen's upper bound.</summary>
    public Interval MeanBounds(double age, double maxAge) =>
        Widest((early, late) => MeanBounds(early, late, age, maxAge));

    private Interval Widest(Func<SurvivalSteps, SurvivalSteps, Interval> bounds)
    {
        Interval[] all = Array.ConvertAll(Extremes, pair => bounds(pair.Early, pair.Late));
        return new(all.Min(one => one.Lower), all.Max(one => one.Upper));
    }

    private Interval Ratio(SurvivalSteps early, SurvivalSteps late, double from, double to)
    {
        if (late.At(from) == 0)
        {
            return new(0, 0);
        }

        double least = WatchedUntil(from) < to ? 0 : early.At(to) / late.At(from);
        return new(Math.Min(1, least), late.At(to) == 0 ? 0 : Math.Min(1, late.At(to) / early.At(from)));
    }

    private Interval MeanBounds(SurvivalSteps early, SurvivalSteps late, double age, double maxAge)
    {
        double living = late.At(age);
        if (living == 0)
        {
            return new(0, 0);
        }

        double watched = early.AreaAbove(age) - early.AreaAbove(WatchedUntil(age));

        // Between two visits, all who are to die before the next may be dead already.
        int next = Math.Min(late.StepOf(age) + 1, late.Ages.Length - 1);
        double from = early.At(age) < living ? Math.Max(age, late.Ages[next]) : age;
        double afterEnd = late.IsRestricted ? late._alive[^1] * Math.Max(0, maxAge - late.End) : 0;
        double later = late.At(from) > 0 ? (late.AreaAbove(from) + afterEnd) / late.At(from) : 0;
        return new(watched / living, from - age + later);
    }

    private static double[] YearsAbove(double[] starts, double[] levels)
    {
        double[] years = new double[starts.Length];
        for (int i = starts.Length - 2; i >= 0; i--)
        {
            years[i] = years[i + 1] + levels[i] * (starts[i + 1] - starts[i]);
        }

        return years;
    }

    /// <summary>Survival at each step, moved by so many standard errors of its log. NaN once all have died.</summary>
    private double[] Limit(double standardErrors)
    {
        double[] limit = new double[Ages.Length];
        double variance = 0;
        limit[0] = 1;
        for (int step = 1; step < limit.Length; step++)
        {
            double surviving = _alive[step] / _alive[step - 1];
            variance += _sets[step] < 0 ? 0 : _seen.VarianceAt(_sets[step]) / (surviving * surviving);
            limit[step] = _alive[step] / _alive[0] * Math.Exp(standardErrors * Math.Sqrt(variance));
        }

        return limit;
    }

    /// <summary>Where a curve rests at just the share until a later death, it crosses in the middle of that stretch, as in R.</summary>
    private double? Crossing(double[] curve, double share)
    {
        int step = Array.FindIndex(curve, left => left < share + Tolerances.OfR);
        if (step <= 0)
        {
            return step == 0 ? 0 : null;
        }

        double age = Ages[step] == JustAfterBirth ? 0 : Ages[step];
        bool restsThere = curve[step] > 0 && curve[step] > share - Tolerances.OfR;
        bool fallsLater = curve[^1] < curve[step];
        return restsThere && fallsLater ? (age + Ages[step + 1]) / 2 : age;
    }

    /// <summary>The first age, from this one on, at which nobody is at risk.</summary>
    private double WatchedUntil(double age)
    {
        int next = Array.FindIndex(_seen.Unwatched, span => span.Upper > age && span.Lower < End);
        return next < 0 ? double.PositiveInfinity : Math.Max(age, _seen.Unwatched[next].Lower);
    }

    private int SetAt(double age) => Array.BinarySearch(Ages, age) is >= 0 and var step ? _sets[step] : -1;

    private int StepOf(double age)
    {
        int found = Array.BinarySearch(Ages, age);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }
}
