namespace LifeGrpc.Engine;

/// <summary>Survival s and the years T lived above an age, both for each newborn.</summary>
internal readonly record struct State(double Survival, double Years);

/// <summary>The convex set of states that are possible at one age. It may be a line, a point or empty.</summary>
internal sealed class Region
{
    // Numbers that lie on a bound must not be put outside it by their last digits.
    private const double Slack = 1e-10;
    private const double Noise = 1e-13;

    // Anticlockwise.
    private readonly List<State> _corners;

    private Region(List<State> corners) => _corners = corners;

    public IReadOnlyList<State> Corners => _corners;

    /// <summary>Whether anybody can be alive.</summary>
    public bool HasSurvivors => _corners.Exists(corner => corner.Survival > 0);

    /// <summary>The convex hull, by Andrew's monotone chain.</summary>
    public static Region Around(IEnumerable<State> states)
    {
        List<State> sorted = [];
        foreach (State state in states.OrderBy(state => state.Survival).ThenBy(state => state.Years))
        {
            if (!sorted.Exists(other => AreSame(other, state)))
            {
                sorted.Add(state);
            }
        }

        if (sorted.Count < 3)
        {
            return new(sorted);
        }

        List<State> lower = Chain(sorted);
        sorted.Reverse();
        return new([.. lower, .. Chain(sorted)]);
    }

    /// <summary>The range of T/s, with no upper end where s can vanish while T does not.</summary>
    public Interval Expectancy()
    {
        double least = double.PositiveInfinity;
        double most = 0;
        foreach (State corner in _corners.Where(corner => corner != default))
        {
            least = Math.Min(least, corner.Years / corner.Survival);
            most = Math.Max(most, corner.Years / corner.Survival);
        }

        return new(Math.Max(0, least), most);
    }

    public Region WithSurvival(Interval survival) => Where(1, 0, -survival.Lower).Where(-1, 0, survival.Upper);

    public Region WithExpectancy(Interval expectancy) => Where(-expectancy.Lower, 1, 0).Where(expectancy.Upper, -1, 0);

    public Region WithYears(Interval years) => Where(0, 1, -years.Lower).Where(0, -1, years.Upper);

    public Region Within(Region other)
    {
        if (other._corners.Count == 0)
        {
            return other;
        }

        // A line has no edges at its ends, so its box stands in for them.
        Region common = WithSurvival(
                new(other._corners.Min(corner => corner.Survival), other._corners.Max(corner => corner.Survival))
            )
            .WithYears(new(other._corners.Min(corner => corner.Years), other._corners.Max(corner => corner.Years)));
        foreach ((State from, State to) in other.Edges())
        {
            double perSurvival = from.Years - to.Years;
            double perYear = to.Survival - from.Survival;
            State anchor = from.Survival < to.Survival ? from : to;
            common = common.Where(perSurvival, perYear, -(perSurvival * anchor.Survival + perYear * anchor.Years));
        }

        return common;
    }

    private static bool AreSame(State left, State right) =>
        Math.Abs(left.Survival - right.Survival) <= Noise * Math.Abs(left.Survival)
        && Math.Abs(left.Years - right.Years) <= Noise * Math.Abs(left.Years);

    /// <summary>One side of the hull, without its last corner.</summary>
    private static List<State> Chain(List<State> sorted)
    {
        List<State> chain = [];
        foreach (State next in sorted)
        {
            while (chain.Count >= 2 && !TurnsLeft(chain[^2], chain[^1], next))
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(next);
        }

        return chain[..^1];
    }

    private static bool TurnsLeft(State first, State second, State third) =>
        (second.Survival - first.Survival) * (third.Years - first.Years)
        > (second.Years - first.Years) * (third.Survival - first.Survival);

    /// <summary>Measuring from the nearer end keeps the digits of a small value.</summary>
    private static State Crossing(State from, double fromExcess, State to, double toExcess)
    {
        if (Math.Abs(toExcess) < Math.Abs(fromExcess))
        {
            return Crossing(to, toExcess, from, fromExcess);
        }

        double share = fromExcess / (fromExcess - toExcess);
        return new(Between(from.Survival, to.Survival, share), Between(from.Years, to.Years, share));
    }

    private static double Between(double from, double to, double share)
    {
        double value = from + share * (to - from);
        return Math.Abs(value) <= Noise * Math.Abs(from) ? 0 : value;
    }

    private IEnumerable<(State From, State To)> Edges() =>
        _corners.Select((corner, i) => (corner, _corners[(i + 1) % _corners.Count]));

    /// <summary>The part where perSurvival·s + perYear·T + constant is not negative.</summary>
    private Region Where(double perSurvival, double perYear, double constant)
    {
        double Excess(State state)
        {
            double excess = perSurvival * state.Survival + perYear * state.Years + constant;
            double size = Math.Abs(perSurvival * state.Survival) + Math.Abs(perYear * state.Years) + Math.Abs(constant);
            return Math.Abs(excess) <= Slack * size ? 0 : excess;
        }

        List<State> kept = [];
        foreach ((State from, State to) in Edges())
        {
            if (Excess(from) >= 0)
            {
                kept.Add(from);
            }

            if (Math.Sign(Excess(from)) * Math.Sign(Excess(to)) < 0)
            {
                kept.Add(Crossing(from, Excess(from), to, Excess(to)));
            }
        }

        return Around(kept);
    }
}
