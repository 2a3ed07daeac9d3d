namespace LifeGrpc.Engine;

/// <summary>
/// The least and greatest e(a) over all survival curves that agree with some known numbers. This is a linear programme,
/// but each age speaks to the next only through s and T, so it is solved by carrying a polygon from each end to a.
/// </summary>
internal sealed class TightestBounds
{
    private readonly KnownNumbers _known;
    private readonly Rounding _rounding;
    private readonly double[] _ages;
    private readonly Interval[] _survival;
    private readonly int _from;

    // More years than any curve can hold once one life expectancy is known. It keeps the polygons finite.
    private readonly double _manyYears;

    public TightestBounds(KnownNumbers known, double fromAge, Rounding rounding)
    {
        _known = known;
        _rounding = rounding;
        SurvivalShape shape = known.Shape;
        IEnumerable<double> shapeAges = shape
            .Concave.Concat(shape.Convex)
            .SelectMany(ages => new[] { ages.Lower, ages.Upper });
        IEnumerable<double> all =
        [
            .. known.Curve.Ages,
            .. known.Expectancy.Keys,
            .. shapeAges,
            fromAge,
            shape.MaxAge ?? 0,
        ];
        _ages = [.. all.Distinct().Where(age => !(age > shape.MaxAge)).Order()];
        _from = Array.IndexOf(_ages, fromAge);
        _survival = SurvivalRanges();
        _manyYears = 2 * (_ages[^1] + known.Expectancy.Values.DefaultIfEmpty().Max() + rounding.Expectancy) + 1;
    }

    /// <summary>Why there are no bounds, once <see cref="Solve"/> has found none.</summary>
    public InputException? Contradiction { get; private set; }

    /// <summary>The upper end may be infinite.</summary>
    public Interval? Solve()
    {
        if (FromLaterAges() is not { } later)
        {
            return null;
        }

        Region possible = _from == 0 ? later : later.Within(FromEarlierAges());
        if (!possible.HasSurvivors)
        {
            Contradiction = InputException.Of(Reasons.NoSurvivors, $"Nobody survives to age {_ages[_from]}.");
            return null;
        }

        bool endless = _known.Expectancy.Count == 0 && _known.Shape.MaxAge is null && _survival[^1].Upper > 0;
        return endless ? possible.Expectancy() with { Upper = double.PositiveInfinity } : possible.Expectancy();
    }

    private Interval[] SurvivalRanges()
    {
        Interval[] ranges =
        [
            .. _ages
                .Select(_known.Curve.Has)
                .Select(
                    (has, i) => has ? _known.SurvivalRange(_ages[i], _rounding) : _known.ChordRange(_ages[i], _rounding)
                ),
        ];

        // Survival never rises, so each range limits those on either side.
        for (int i = 1; i < ranges.Length; i++)
        {
            ranges[i] = ranges[i].AtMost(ranges[i - 1].Upper);
        }

        for (int i = ranges.Length - 2; i >= 0; i--)
        {
            ranges[i] = ranges[i] with { Lower = Math.Max(ranges[i].Lower, ranges[i + 1].Lower) };
        }

        return ranges;
    }

    /// <summary>The states at a that the ages from a on allow. It goes on to birth, to find any contradiction.</summary>
    private Region? FromLaterAges()
    {
        Interval last = _survival[^1];
        double tail = _known.Shape.MaxAge is null && last.Upper > 0 ? _manyYears : 0;
        Region region = Region.Around([
            new(last.Lower, 0),
            new(last.Upper, 0),
            new(last.Lower, tail),
            new(last.Upper, tail),
        ]);
        Region? atFrom = null;
        for (int i = _ages.Length - 1; i >= 0; i--)
        {
            Region arrived = i == _ages.Length - 1 ? region : Back(region, i);
            region = WithExpectancy(arrived, i);
            if (region.Corners.Count == 0 || (!region.HasSurvivors && ExpectancyAt(i)?.Lower > 0))
            {
                Contradiction = Contradicted(arrived, i);
                return null;
            }

            if (i == _from)
            {
                atFrom = region;
            }
        }

        return atFrom;
    }

    /// <summary>The states at a that the ages before it allow.</summary>
    private Region FromEarlierAges()
    {
        Region region = Region.Around([new(1, 0), new(1, 2 * _manyYears)]);
        for (int i = 0; i < _from; i++)
        {
            region = Forward(WithExpectancy(region, i), i);
        }

        return region;
    }

    private Region Back(Region next, int i)
    {
        double width = _ages[i + 1] - _ages[i];
        Interval share = _known.Shape.ShareLivedByDying(_ages[i], _ages[i + 1]);
        List<State> states = [];
        foreach ((double alive, double years) in next.Corners)
        {
            double ofSurvivors = years + width * alive;
            double mostDeaths = Math.Max(0, _survival[i].Upper - alive);
            states.Add(new(alive, ofSurvivors));
            states.Add(new(_survival[i].Upper, ofSurvivors + share.Lower * width * mostDeaths));
            states.Add(new(_survival[i].Upper, ofSurvivors + share.Upper * width * mostDeaths));
        }

        return Region.Around(states).WithSurvival(_survival[i]);
    }

    private Region Forward(Region before, int i)
    {
        double width = _ages[i + 1] - _ages[i];
        Interval share = _known.Shape.ShareLivedByDying(_ages[i], _ages[i + 1]);
        double fewest = _survival[i + 1].Lower;
        List<State> states = [];
        foreach ((double alive, double years) in before.Corners)
        {
            double mostDeaths = Math.Max(0, alive - fewest);
            states.Add(new(alive, years - width * alive));
            states.Add(new(fewest, years - width * (fewest + share.Lower * mostDeaths)));
            states.Add(new(fewest, years - width * (fewest + share.Upper * mostDeaths)));
        }

        return Region.Around(states).WithSurvival(_survival[i + 1]);
    }

    private Interval? ExpectancyAt(int i) =>
        _known.Expectancy.TryGetValue(_ages[i], out double years) ? Interval.Around(years, _rounding.Expectancy) : null;

    private Region WithExpectancy(Region region, int i) =>
        ExpectancyAt(i) is { } years ? region.WithExpectancy(years) : region;

    private InputException Contradicted(Region arrived, int i)
    {
        double age = _ages[i];
        double to = _known.Expectancy.Keys.FirstOrDefault(later => later > age, _ages[^1]);
        if (!_known.Expectancy.TryGetValue(age, out double given) || !arrived.HasSurvivors)
        {
            return InputException.Of(
                Reasons.ContradictoryInput,
                $"What is known at age {age} contradicts what is known up to age {to}."
            );
        }

        Interval allowed = arrived.Expectancy();
        string side = given < allowed.Lower ? "at least" : "at most";
        return InputException.Of(
            Reasons.ContradictoryInput,
            $"Life expectancy at age {age} is given as {given}, but what is known up to age {to} makes it {side} {allowed.Clamp(given):0.####}."
        );
    }
}
