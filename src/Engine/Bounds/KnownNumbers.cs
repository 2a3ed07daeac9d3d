namespace LifeGrpc.Engine;

/// <summary>Survival and life expectancy at a few ages, each of them valid.</summary>
internal sealed class KnownNumbers
{
    // Beyond a life in any unit, and low enough that sums keep their fractions.
    private const double MostYears = 1e12;

    private readonly Rounding _rounding;

    public KnownNumbers(
        IReadOnlyDictionary<double, double> survival,
        IReadOnlyDictionary<double, double> expectancy,
        Rounding rounding,
        SurvivalShape shape
    )
    {
        rounding.Validate();
        shape.Validate();
        _rounding = rounding;
        Shape = shape;
        Curve = CurveOf(survival);
        Expectancy = new(expectancy.ToDictionary());
        RequireValidExpectancies();
        RequireNobodyPastMaxAge();
        RequireBend(shape.Concave, "concave", 1);
        RequireBend(shape.Convex, "convex", -1);
    }

    public SurvivalCurve Curve { get; }

    public SortedDictionary<double, double> Expectancy { get; }

    public SurvivalShape Shape { get; }

    /// <summary>The tightest bounds on e(a), taking the numbers as exact, and allowing for their rounding.</summary>
    public (Interval Plain, Interval Safe) Bound(double from)
    {
        ColumnRules.RequireRising([from]);
        if (from >= Shape.MaxAge || (Curve.Covers(from) && Curve.Survivors[Curve.RowOf(from)] == 0))
        {
            throw InputException.Of(Reasons.NoSurvivors, $"Nobody survives to age {from}.");
        }

        var rounded = new TightestBounds(this, from, _rounding);
        if (rounded.Solve() is not { } safe)
        {
            throw rounded.Contradiction!;
        }

        // Numbers that agree only within their rounding have no exact reading but Cohen's own formula.
        Interval? exact = _rounding == default ? safe : new TightestBounds(this, from, default).Solve();
        Interval? cohen = Onward(from)?.Bounds;
        Interval plain = exact is { } solved ? Tidy(solved, cohen) : cohen ?? safe;
        return (plain, _rounding == default ? plain : safe.Including(plain));
    }

    /// <summary>The known ages from a to the nearest one after which the years lived are known.</summary>
    public Partition? Onward(double from)
    {
        if (!Curve.Has(from))
        {
            return null;
        }

        foreach (double age in Curve.Ages.Where(age => age >= from))
        {
            if (Expectancy.TryGetValue(age, out double years) || Curve.At(age) == 0)
            {
                return new(Curve, Partition.Between(from, age, Curve.Ages), years);
            }
        }

        if (Shape.MaxAge is not { } maxAge)
        {
            return null;
        }

        SurvivalCurve ended = maxAge > Curve.Ages[^1] ? new([.. Curve.Ages, maxAge], [.. Curve.Survivors, 0]) : Curve;
        return new(ended, Partition.Between(from, maxAge, Curve.Ages), 0);
    }

    /// <summary>The known ages up to a from the nearest earlier life expectancy, with no years counted past a.</summary>
    public Partition? Before(double from)
    {
        double earlier = Expectancy.Keys.LastOrDefault(age => age < from && Curve.Has(age), -1);
        return earlier >= 0 && Curve.Has(from) ? new(Curve, Partition.Between(earlier, from, Curve.Ages), 0) : null;
    }

    /// <summary>Age b: the nearest from a on that limits the years lived, or else the last that is known.</summary>
    public double ToAge(double from)
    {
        double nearest = Expectancy.Keys.FirstOrDefault(age => age >= from, double.PositiveInfinity);
        return Math.Min(nearest, Onward(from)?.To ?? Shape.MaxAge ?? double.PositiveInfinity).OrNull()
            ?? Math.Max(from, Curve.Ages[^1]);
    }

    public Interval SurvivalRange(double age, Rounding rounding) =>
        Interval.Around(Curve.At(age), age == 0 ? 0 : rounding.Survivors).AtMost(1);

    /// <summary>What the curve's bend says of survival between two known ages.</summary>
    public Interval ChordRange(double age, Rounding rounding)
    {
        int row = Curve.RowOf(age);
        if (row == Curve.Ages.Length - 1)
        {
            return new(0, 1);
        }

        double start = Curve.Ages[row];
        double end = Curve.Ages[row + 1];
        Interval chord = Chord(start, age, end, rounding);
        Interval share = Shape.ShareLivedByDying(start, end);
        return new(share.Lower > 0 ? chord.Lower : 0, share.Upper < 1 ? chord.Upper : 1);
    }

    private static SurvivalCurve CurveOf(IReadOnlyDictionary<double, double> survival)
    {
        double[] ages = [.. survival.Keys.Append(0).Distinct().Order()];
        double[] shares = [.. ages.Select(age => survival.GetValueOrDefault(age, 1))];
        ColumnRules.RequireRising(ages);
        for (int i = 0; i < ages.Length; i++)
        {
            if (shares[i] is not (>= 0 and <= 1) || (i == 0 && shares[0] != 1))
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"Survival at age {ages[i]} is {shares[i]}; it is a share from 0 to 1, and 1 at age 0."
                );
            }
        }

        ColumnRules.RequireFalling(ages, shares);
        return new(ages, shares);
    }

    /// <summary>Where a bound is Cohen's own, it is given to the last digit as his formula has it.</summary>
    private static Interval Tidy(Interval solved, Interval? cohen)
    {
        static double Nearest(double value, double? formula) =>
            formula is { } near && Math.Abs(value - near) <= Tolerances.Arithmetic * near ? near : value;
        return new(Nearest(solved.Lower, cohen?.Lower), Nearest(solved.Upper, cohen?.Upper));
    }

    private Interval Chord(double start, double age, double end, Rounding rounding)
    {
        double along = (age - start) / (end - start);
        Interval first = SurvivalRange(start, rounding);
        Interval last = SurvivalRange(end, rounding);
        return new(double.Lerp(first.Lower, last.Lower, along), double.Lerp(first.Upper, last.Upper, along));
    }

    private void RequireValidExpectancies()
    {
        ColumnRules.RequireRising([.. Expectancy.Keys]);
        foreach ((double age, double years) in Expectancy)
        {
            if (years is not (>= 0 and < MostYears))
            {
                throw InputException.Of(Reasons.ValueOutOfRange, $"Life expectancy at age {age} cannot be {years}.");
            }

            bool nobody = age > Shape.MaxAge || SurvivalRange(Curve.Ages[Curve.RowOf(age)], _rounding).Upper == 0;
            if (years > 0 && nobody)
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Nobody survives to age {age}, yet life expectancy there is {years}."
                );
            }
        }
    }

    private void RequireNobodyPastMaxAge()
    {
        foreach (double age in Curve.Ages)
        {
            if (age > Shape.MaxAge && SurvivalRange(age, _rounding).Lower > 0)
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Nobody is to live past age {Shape.MaxAge}, but survival at age {age} is {Curve.At(age)}."
                );
            }
        }
    }

    /// <param name="ranges">Where the curve is said to bend one way.</param>
    /// <param name="name">That way.</param>
    /// <param name="side">1 if the curve must lie above its chords, -1 if below.</param>
    private void RequireBend(IReadOnlyList<Interval> ranges, string name, int side)
    {
        double[] ages = Curve.Ages;
        for (int i = 1; i + 1 < ages.Length; i++)
        {
            Interval chord = Chord(ages[i - 1], ages[i], ages[i + 1], _rounding);
            Interval own = SurvivalRange(ages[i], _rounding);
            double room = side > 0 ? own.Upper - chord.Lower : chord.Upper - own.Lower;
            if (
                room < -Tolerances.Arithmetic
                && ranges.Any(range => range.Lower <= ages[i - 1] && ages[i + 1] <= range.Upper)
            )
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Survival at ages {ages[i - 1]}, {ages[i]} and {ages[i + 1]} is not {name}."
                );
            }
        }
    }
}
