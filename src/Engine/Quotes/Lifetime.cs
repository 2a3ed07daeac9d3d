namespace LifeGrpc.Engine;

/// <summary>One person's chances of being alive from now on. Deaths are even within each year of age.</summary>
public sealed class Lifetime
{
    private readonly double[] _alive;
    private readonly int[] _knownAges;
    private readonly double _sinceKnownAge;
    private readonly double _maxAge;
    private readonly double _sinceBirthday;
    private readonly double _aliveNow;

    /// <param name="age">The exact age.</param>
    /// <param name="alive">On each birthday from the last, down to 0.</param>
    /// <param name="knownAges">Those at which the basis itself says how many are alive.</param>
    /// <param name="sinceKnownAge">The chance of living from the last of those to the last birthday.</param>
    /// <param name="maxAge">What nobody lives past.</param>
    internal Lifetime(double age, double[] alive, int[] knownAges, double sinceKnownAge, double maxAge)
    {
        _sinceKnownAge = sinceKnownAge;
        Age = age;
        _alive = alive;
        _knownAges = knownAges;
        _maxAge = maxAge;
        _sinceBirthday = age - Math.Floor(age);
        _aliveNow = double.Lerp(alive[0], alive[1], _sinceBirthday);

        double years = (1 - _sinceBirthday) * (_aliveNow + alive[1]) / 2;
        for (int birthday = 1; birthday + 1 < alive.Length; birthday++)
        {
            years += (alive[birthday] + alive[birthday + 1]) / 2;
        }

        Expectancy = years / _aliveNow;
    }

    /// <summary>The exact age now.</summary>
    public double Age { get; }

    /// <summary>The years that the person can expect to live.</summary>
    public double Expectancy { get; }

    /// <summary>
    /// Where that lies however the deaths fall between the ages of the basis, by Cohen's inequality. It takes the basis
    /// as true. The upper end is infinite for an open group with no greatest age.
    /// </summary>
    public Interval SafeBounds => CohenBounds().Including(new(Expectancy, Expectancy));

    /// <summary>The chance of being alive in so many years.</summary>
    public double Survival(double years)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(years);
        double time = _sinceBirthday + years;
        if (!(time < _alive.Length - 1))
        {
            return 0;
        }

        int birthday = (int)time;
        return (_alive[birthday] + (_alive[birthday + 1] - _alive[birthday]) * (time - birthday)) / _aliveNow;
    }

    /// <summary>The value now of 1 a year. A partner's life is independent: ä(x) + s·(ä(y) − ä(xy)).</summary>
    /// <exception cref="InputException">A term is out of range.</exception>
    public double Annuity(AnnuityTerms terms, Lifetime? partner = null)
    {
        ArgumentNullException.ThrowIfNull(terms);
        terms.Validate();
        partner = terms.PartnerShare > 0 ? partner : null;
        double start = Math.Max(0, (terms.DeferredTo ?? 0) - Age);
        double longest = Math.Max(_alive.Length, partner?._alive.Length ?? 0);
        double end = Math.Min(longest, (terms.Until ?? double.PositiveInfinity) - Age);

        // A payment that falls on the last age, but for a rounding, is not made.
        double payments = Math.Ceiling((end - start) * terms.Payments - Tolerances.Accumulated);
        double interval = 1.0 / terms.Payments;
        double step = Math.Pow(1 + terms.Interest, -interval);
        double discount = Math.Pow(1 + terms.Interest, -start);
        double value = 0;
        for (int payment = 0; payment < payments; payment++)
        {
            double time = start + payment * interval;
            double own = Survival(time);
            double bereaved = partner is null ? 0 : partner.Survival(time) * (1 - own);
            value += discount * (own + terms.PartnerShare * bereaved);
            discount *= step;
        }

        return value / terms.Payments;
    }

    private double AliveAt(int age) => _alive[Math.Min(age - (int)Age, _alive.Length - 1)];

    /// <summary>At worst those who die between two known ages do so at the first, and at best at the second.</summary>
    private Interval CohenBounds()
    {
        int found = Array.BinarySearch(_knownAges, (int)Age);
        int next = found >= 0 ? found + 1 : ~found;
        if (next == _knownAges.Length)
        {
            return new(0, _maxAge - Age);
        }

        double least = 0;
        double most = 0;
        for (int known = next; known + 1 < _knownAges.Length; known++)
        {
            int width = _knownAges[known + 1] - _knownAges[known];
            least += width * AliveAt(_knownAges[known + 1]);
            most += width * AliveAt(_knownAges[known]);
        }

        double outliving = AliveAt(_knownAges[^1]);
        most += outliving > 0 ? outliving * (_maxAge - _knownAges[^1]) : 0;

        // Between two known ages, those alive may be as many as at the one, or as few as at the other.
        double toNext = _knownAges[next] - Age;
        double reaching = AliveAt(_knownAges[next]);
        double fewest = found >= 0 && _sinceBirthday == 0 ? 1 : reaching;
        return new(_sinceKnownAge * (toNext * reaching + least), toNext + (reaching > 0 ? most / fewest : 0));
    }
}
