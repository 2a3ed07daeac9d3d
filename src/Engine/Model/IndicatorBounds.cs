using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>
/// What probabilities of dying and life expectancies guarantee of e(x) at each whole age, by Cohen's inequality from
/// one known age to the next.
/// </summary>
internal sealed class IndicatorBounds
{
    private const double Tolerance = 1e-7;

    // More would bury the message.
    private const int MostListed = 4;

    // Ages that known probabilities link form a chain, along which the cumulative hazard is known.
    private readonly int[] _chain = [.. Enumerable.Range(0, Ages)];
    private readonly double[] _hazard = new double[Ages];
    private readonly Measurement[] _probabilities;
    private readonly Interval[] _bounds = new Interval[Ages];

    /// <exception cref="InputException">The numbers contradict each other.</exception>
    public IndicatorBounds(Measurement[] measurements, double maxAge)
    {
        _probabilities = [.. measurements.Where(observed => observed.Quantity == Quantity.Hazard)];
        Array.ForEach(_probabilities, Link);
        RequireRisingHazard();
        Measurement[] expectancies = [.. measurements.Where(observed => observed.Quantity == Quantity.Expectancy)];
        WorkBack(expectancies, maxAge);
        Array.ForEach(expectancies, WorkOn);
    }

    public Interval this[int age] => _bounds[age];

    private static InputException Contradiction(Measurement observed, IEnumerable<Measurement> others) =>
        InputException.Of(
            Reasons.ContradictoryInput,
            $"Nothing can have {observed} and also {string.Join(" and ", others.Where(other => !ReferenceEquals(other, observed)).Take(MostListed))}."
        );

    private void Link(Measurement observed)
    {
        int joined = _chain[observed.To];
        double shift = _hazard[observed.From] + observed.Value - _hazard[observed.To];
        if (joined == _chain[observed.From] && Math.Abs(shift) > Tolerance)
        {
            throw Contradiction(observed, Overlapping(observed.From, observed.To));
        }

        for (int age = 0; age < Ages && joined != _chain[observed.From]; age++)
        {
            if (_chain[age] == joined)
            {
                _chain[age] = _chain[observed.From];
                _hazard[age] += shift;
            }
        }
    }

    private IEnumerable<Measurement> Overlapping(int from, int to) =>
        _probabilities.Where(other => other.From < to && other.To > from);

    private void RequireRisingHazard()
    {
        for (int age = 0; age < OpenAge; age++)
        {
            int next = Array.IndexOf(_chain, _chain[age], age + 1);
            if (next > 0 && _hazard[next] < _hazard[age] - Tolerance)
            {
                throw Contradiction(Overlapping(age, next).First(), Overlapping(0, next));
            }
        }
    }

    /// <summary>The survival from one age to a later: known, or at least that of a known span around them.</summary>
    private Interval Survival(int from, int to)
    {
        if (_chain[from] == _chain[to])
        {
            double known = Math.Exp(_hazard[from] - _hazard[to]);
            return new(known, known);
        }

        double least = 0;
        foreach (
            int start in _probabilities
                .SelectMany(observed => new[] { observed.From, observed.To })
                .Where(start => start <= from)
        )
        {
            int end = Array.IndexOf(_chain, _chain[start], to);
            least = end < 0 ? least : Math.Max(least, Math.Exp(_hazard[start] - _hazard[end]));
        }

        return new(least, 1);
    }

    private void WorkBack(Measurement[] expectancies, double maxAge)
    {
        List<int> later = [];
        for (int age = OpenAge; age >= 0; age--)
        {
            double lower = 0;
            double upper = maxAge - age;
            foreach (int next in later.TakeLast(4))
            {
                Interval survival = Survival(age, next);
                lower = Math.Max(lower, survival.Lower * (next - age + _bounds[next].Lower));
                upper = Math.Min(upper, next - age + survival.Upper * _bounds[next].Upper);
            }

            Measurement? given = Array.Find(expectancies, observed => observed.From == age);
            if (given is not null && (given.Value < lower - Tolerance || given.Value > upper + Tolerance))
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Nothing can have {given}: the other numbers, and a greatest age of {maxAge}, put it between {lower:0.###} and {upper:0.###}."
                );
            }

            _bounds[age] = given is null ? new(lower, upper) : new(given.Value, given.Value);
            if (given is not null || _probabilities.Any(observed => observed.From == age || observed.To == age))
            {
                later.Add(age);
            }
        }
    }

    /// <summary>An earlier life expectancy limits the later ones too.</summary>
    private void WorkOn(Measurement given)
    {
        for (int age = given.From + 1; age < Ages; age++)
        {
            int span = age - given.From;
            Interval survival = Survival(given.From, age);
            double lower = Math.Max(_bounds[age].Lower, (given.Value - span) / survival.Upper);
            double upper = Math.Min(_bounds[age].Upper, given.Value / survival.Lower - span);
            _bounds[age] = new(Math.Min(lower, upper), Math.Max(lower, upper));
        }
    }
}
