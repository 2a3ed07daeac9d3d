using static LifeGrpc.Engine.AgeSplines;

namespace LifeGrpc.Engine;

/// <summary>
/// What probabilities of dying and life expectancies guarantee of e(x) at each whole age, by Cohen's inequality from
/// one known age to the next. Each stands for all that round to it.
/// </summary>
internal sealed class IndicatorBounds
{
    private const double Tolerance = 1e-7;

    // More would bury the message.
    private const int MostListed = 4;

    private readonly HazardRanges _hazards;
    private readonly Measurement[] _probabilities;
    private readonly Interval[] _bounds = new Interval[Ages];

    /// <exception cref="InputException">The numbers contradict each other.</exception>
    public IndicatorBounds(Measurement[] measurements, double maxAge)
    {
        _probabilities = [.. measurements.Where(observed => observed.Quantity == Quantity.Hazard)];
        _hazards = new(_probabilities);
        if (_hazards.Contradicted is { } contradicted)
        {
            throw Contradiction(contradicted, Overlapping(contradicted.From, contradicted.To));
        }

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

    private static Interval Printed(Measurement expectancy) => Interval.Around(expectancy.Value, expectancy.Rounding);

    private IEnumerable<Measurement> Overlapping(int from, int to) =>
        _probabilities.Where(other => other.From < to && other.To > from);

    private void WorkBack(Measurement[] expectancies, double maxAge)
    {
        List<int> later = [];
        for (int age = OpenAge; age >= 0; age--)
        {
            double lower = 0;
            double upper = maxAge - age;
            foreach (int next in later.TakeLast(4))
            {
                Interval survival = _hazards.Survival(age, next);
                lower = Math.Max(lower, survival.Lower * (next - age + _bounds[next].Lower));
                upper = Math.Min(upper, next - age + survival.Upper * _bounds[next].Upper);
            }

            Measurement? given = Array.Find(expectancies, observed => observed.From == age);
            Interval printed = given is null ? Interval.Anything : Printed(given);
            if (given is not null && (printed.Upper < lower - Tolerance || printed.Lower > upper + Tolerance))
            {
                throw InputException.Of(
                    Reasons.ContradictoryInput,
                    $"Nothing can have {given}: the other numbers, and a greatest age of {maxAge}, put it between {lower:0.###} and {upper:0.###}."
                );
            }

            _bounds[age] = new(printed.Clamp(lower), printed.Clamp(upper));
            if (given is not null || _probabilities.Any(observed => observed.From == age || observed.To == age))
            {
                later.Add(age);
            }
        }
    }

    /// <summary>An earlier life expectancy limits the later ones too.</summary>
    private void WorkOn(Measurement given)
    {
        Interval printed = Printed(given);
        for (int age = given.From + 1; age < Ages; age++)
        {
            int span = age - given.From;
            Interval survival = _hazards.Survival(given.From, age);
            double lower = Math.Max(_bounds[age].Lower, (printed.Lower - span) / survival.Upper);
            double upper = Math.Min(_bounds[age].Upper, printed.Upper / survival.Lower - span);
            _bounds[age] = new(Math.Min(lower, upper), Math.Max(lower, upper));
        }
    }
}
