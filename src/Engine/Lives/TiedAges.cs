namespace LifeGrpc.Engine;

/// <summary>The ages at which some lives enter or end. Those that differ only by rounding are one, as in R's <c>aeqSurv</c>.</summary>
internal sealed class TiedAges
{
    private readonly Dictionary<double, int> _slots = new() { [0] = 0 };

    /// <exception cref="InputException">An age or a weight is negative, or a life ends before its entry.</exception>
    public TiedAges(IEnumerable<IReadOnlyList<Lifespan>> groups)
    {
        foreach (IReadOnlyList<Lifespan> lives in groups)
        {
            for (int row = 0; row < lives.Count; row++)
            {
                Add(lives[row], row);
            }
        }

        double[] distinct = [.. _slots.Keys];
        Array.Sort(distinct);
        double tolerance = Tolerances.OfR * Math.Max(1, distinct.Sum() / Math.Max(1, distinct.Length - 1));
        List<double> ages = [0];
        for (int i = 1; i < distinct.Length; i++)
        {
            if (distinct[i] - distinct[i - 1] > tolerance)
            {
                ages.Add(distinct[i]);
            }

            _slots[distinct[i]] = ages.Count - 1;
        }

        Ages = [.. ages];
    }

    /// <summary>Rising from 0.</summary>
    public double[] Ages { get; }

    public bool HasAmounts { get; private set; }

    /// <summary>The place of one of the lives' ages among the <see cref="Ages"/>.</summary>
    public int SlotOf(double age) => age == 0 ? 0 : _slots[age];

    public static void Validate(in Lifespan life, int row)
    {
        // What rounding has put just before its entry is tied with it.
        double firstEnd = life.Entry - Tolerances.OfR;
        if (!(life.Entry >= 0 && life.Age >= Math.Max(0, firstEnd) && double.IsFinite(life.Age)))
        {
            FormattableString message =
                $"A life cannot be followed from age {life.Entry:G6} to {life.Age:G6}. Correct it, or leave it out.";
            throw InputException.Of(Reasons.ValueOutOfRange, message, row);
        }

        if (!(life.Earliest >= Math.Max(0, firstEnd) && life.Earliest <= life.Age))
        {
            FormattableString message =
                $"A life that is followed from age {life.Entry} to {life.Age} cannot be last seen alive at {life.AliveAt}.";
            throw InputException.Of(Reasons.ValueOutOfRange, message, row);
        }

        if (!(life.Weight >= 0 && life.Amount >= 0 && double.IsFinite(life.Weight * life.Amount)))
        {
            FormattableString message = $"A life cannot have the weight {life.Weight * life.Amount}.";
            throw InputException.Of(Reasons.ValueOutOfRange, message, row);
        }
    }

    private void Add(in Lifespan life, int row)
    {
        Validate(life, row);
        HasAmounts |= life.Amount != 1;
        _slots.TryAdd(life.Age, 0);
        if (life.Entry > 0)
        {
            _slots.TryAdd(life.Entry, 0);
        }

        if (life.Earliest < life.Age)
        {
            _slots.TryAdd(life.Earliest, 0);
        }
    }
}
