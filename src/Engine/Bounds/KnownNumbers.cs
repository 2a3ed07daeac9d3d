namespace LifeGrpc.Engine;

/// <summary>Survival and life expectancy at a few ages, checked against each other.</summary>
internal sealed class KnownNumbers
{
    private const double FloatingPointSlack = 1e-9;
    private readonly SurvivalCurve _curve;
    private readonly SortedDictionary<double, double> _expectancy = [];
    private readonly Rounding _rounding;

    public KnownNumbers(
        IReadOnlyDictionary<double, double> survival,
        IReadOnlyDictionary<double, double> expectancy,
        Rounding rounding
    )
    {
        rounding.Validate();
        _rounding = rounding;
        double[] ages = [.. survival.Keys.Append(0).Distinct().Order()];
        double[] shares = [.. ages.Select(age => survival.GetValueOrDefault(age, 1))];
        ColumnRules.RequireRising(ages);
        for (int i = 0; i < ages.Length; i++)
        {
            if (!(shares[i] is >= 0 and <= 1) || (i == 0 && shares[0] != 1))
            {
                throw InputException.Of(
                    Reasons.ValueOutOfRange,
                    $"Survival at age {ages[i]} is {shares[i]}; it is a share from 0 to 1, and 1 at age 0."
                );
            }
        }

        ColumnRules.RequireFalling(ages, shares);
        _curve = new(ages, shares, rounding.Survivors);
        foreach ((double age, double years) in expectancy)
        {
            if (!_curve.Has(age))
            {
                throw NoSurvival(age);
            }

            if (!(years is >= 0 and < 1e12))
            {
                throw InputException.Of(Reasons.ValueOutOfRange, $"Life expectancy at age {age} cannot be {years}.");
            }

            if (years > 0 && _curve.RangeAt(age).Upper == 0)
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Nobody survives to age {age}, yet life expectancy there is {years}."
                );
            }

            _expectancy[age] = years;
        }

        // Where nobody is left, nothing remains to be lived.
        if (Array.IndexOf(shares, 0) is >= 0 and var end)
        {
            _expectancy.TryAdd(ages[end], 0);
        }

        RequireConsistent();
    }

    public (Partition Known, Interval Bounds, Interval Safe) Bound(double from)
    {
        if (!_curve.Has(from) || _curve.At(from) == 0)
        {
            throw _curve.Has(from)
                ? InputException.Of(Reasons.NoSurvivors, $"Nobody survives to age {from}.")
                : NoSurvival(from);
        }

        // Of consistent expectancies the nearest gives the tightest bounds: the supremum and infimum of Cohen's (6).
        double to = _expectancy.Keys.FirstOrDefault(age => age >= from, double.NaN);
        if (double.IsNaN(to))
        {
            throw InputException.Of(
                Reasons.MissingExpectancy,
                $"Give life expectancy at an age from {from} on, or an age that nobody survives to."
            );
        }

        Partition known = Between(from, to, _expectancy[to]);
        Interval bounds = known.Bounds;
        Interval safe = known.SafeBounds(Range(to));
        if (_expectancy.Keys.LastOrDefault(age => age < from, -1) is >= 0 and var earlier && to > from)
        {
            // An earlier expectancy, less the years lived on the way, bounds e(a) as well.
            Partition way = Between(earlier, from, 0);
            Interval ratio = _curve.RatioRange(earlier, from);
            Interval lived = way.SafeBounds(default);
            Interval years = Range(earlier);
            double e = _expectancy[earlier];
            double r = way.Survival[^1];
            bounds = new(bounds.Clamp((e - way.Bounds.Upper) / r), bounds.Clamp((e - way.Bounds.Lower) / r));
            safe = new(
                Math.Min(bounds.Lower, safe.Clamp((years.Lower - lived.Upper) / ratio.Upper)),
                Math.Max(
                    bounds.Upper,
                    ratio.Lower > 0 ? safe.Clamp((years.Upper - lived.Lower) / ratio.Lower) : safe.Upper
                )
            );
        }

        return (known, bounds, safe);
    }

    private static InputException NoSurvival(double age) =>
        InputException.Of(Reasons.MissingSurvival, $"Give survival at age {age} too.");

    private Partition Between(double from, double to, double expectancy) =>
        new(_curve, Partition.Between(from, to, _curve.Ages), expectancy);

    private Interval Range(double age) => Interval.Around(_expectancy[age], _rounding.Expectancy);

    private void RequireConsistent()
    {
        double[] ages = [.. _expectancy.Keys];
        for (int i = 0; i < ages.Length && _curve.At(ages[i]) > 0; i++)
        {
            // Survival known past the last expectancy still sets a floor under it.
            bool last = i == ages.Length - 1;
            double from = ages[i];
            double to = last ? _curve.Ages[^1] : ages[i + 1];
            Interval given = Range(from);
            Interval allowed = Between(from, to, last ? 0 : _expectancy[to]).SafeBounds(last ? default : Range(to));
            bool low = given.Upper < allowed.Lower - FloatingPointSlack;
            if (low || (!last && given.Lower > allowed.Upper + FloatingPointSlack))
            {
                string side = low ? "at least" : "at most";
                double limit = low ? allowed.Lower : allowed.Upper;
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Life expectancy at age {from} is given as {_expectancy[from]}, but what is known up to age {to} makes it {side} {limit:0.####}."
                );
            }
        }
    }
}
