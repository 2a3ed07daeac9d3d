namespace LifeGrpc.Engine;

/// <summary>What one printed column says of survival from row to row, and of the years lived on the way.</summary>
internal abstract class PrintedSurvival(LifeTableColumns given)
{
    private readonly PrintedColumn _yearsOfDying = new(given.YearsLivedByDying, given.Rounding.YearsLivedByDying);

    protected LifeTableColumns Given { get; } = given;

    protected int Last => Given.Ages.Length - 1;

    /// <summary>Survival from one row to a later one.</summary>
    public abstract Interval Ratio(int from, int to);

    /// <summary>e(x) at a row, given that at a later one: Cohen's bounds over all the rows between.</summary>
    public virtual Interval Expectancy(int row, int end, Interval beyond)
    {
        double least = 0;
        double most = 0;
        var alive = new Interval(1, 1);
        for (int i = row; i < end; i++)
        {
            Interval next = Next(alive, row, i + 1);
            Interval lived = Lived(row, i, alive, next);
            least += lived.Lower;
            most += lived.Upper;
            alive = next;
        }

        return new(least + alive.Lower * beyond.Lower, most + alive.Upper.Times(beyond.Upper));
    }

    /// <summary>e(x) at the last row, where none is published.</summary>
    public virtual Interval LastExpectancy()
    {
        if (Given.EndsAllLives)
        {
            return YearsOfDying(Last, Given.LastWidth);
        }

        if (!Given.IsSurelyOpen)
        {
            return Interval.Anything;
        }

        Interval? rate = new PrintedColumn(Given.DeathRates, Given.Rounding.DeathRate)[Last];
        return _yearsOfDying[Last] ?? (rate is { } known ? Reciprocal(known) : Interval.Anything);
    }

    protected static Interval Reciprocal(Interval rate) =>
        rate.Upper > 0 ? new Interval(1, 1).Over(rate) : Interval.Anything;

    protected double Width(int row) => row < Last ? Given.Ages.Span[row + 1] - Given.Ages.Span[row] : Given.LastWidth;

    /// <summary>a(x) as printed, or else anywhere in the interval.</summary>
    protected Interval YearsOfDying(int row, double width) => _yearsOfDying[row]?.AtMost(width) ?? new(0, width);

    /// <summary>Survival from a first row to the next after one that it is known to.</summary>
    protected virtual Interval Next(Interval alive, int first, int next) => Ratio(first, next);

    /// <summary>The years lived in an interval, for each one alive at a first row.</summary>
    protected virtual Interval Lived(int first, int row, Interval start, Interval end)
    {
        double n = Width(row);
        Interval a = YearsOfDying(row, n);
        return new(
            a.Lower * start.Lower + (n - a.Lower) * end.Lower,
            a.Upper * start.Upper + (n - a.Upper) * end.Upper
        );
    }
}

/// <summary>l(x), whose roundings do not add up from row to row.</summary>
internal sealed class PrintedSurvivors(LifeTableColumns given) : PrintedSurvival(given)
{
    private readonly PrintedColumn _survivors = new(given.Survivors, given.Rounding.Survivors);
    private readonly Interval? _radix = RadixOf(given);
    private readonly PrintedColumn _personYears = new(given.PersonYears, given.Rounding.PersonYears);

    public Interval At(int row) =>
        row == 0 && _radix is { } radix
            ? radix
            : _survivors[row]!.Value.AtMost(_radix?.Upper ?? double.PositiveInfinity);

    public override Interval Ratio(int from, int to) => At(to).Over(At(from)).AtMost(1);

    public override Interval LastExpectancy()
    {
        bool alive = Given.Survivors.Span[Last] > 0;
        if (alive && _personYears[Last] is { } lived)
        {
            Interval years = lived.Over(At(Last));
            return Given.LastPersonYearsAreAll ? years : years with { Upper = double.PositiveInfinity };
        }

        return alive ? base.LastExpectancy() : Interval.Anything;
    }

    protected override Interval Lived(int first, int row, Interval start, Interval end) =>
        _personYears[row] is { } lived && At(first).Lower > 0
            ? lived.Over(At(first))
            : base.Lived(first, row, start, end);

    /// <summary>A table from birth starts at its radix, which is exact. A later power of ten has lost no digits.</summary>
    private static Interval? RadixOf(LifeTableColumns columns)
    {
        double first = columns.Survivors.Span[0];
        if (columns.Ages.Span[0] == 0)
        {
            return Interval.Around(first, 0);
        }

        return PrintedColumn.IsPowerOfTen(first) ? Interval.Around(first, columns.Rounding.Survivors) : null;
    }
}

/// <summary>d(x), of which the survivors are sums.</summary>
internal sealed class PrintedDeaths : PrintedSurvival
{
    // The least and most deaths from each row on.
    private readonly Interval[] _after;
    private readonly bool _complete;

    public PrintedDeaths(LifeTableColumns given, bool complete)
        : base(given)
    {
        var deaths = new PrintedColumn(given.TableDeaths, given.Rounding.Deaths);
        _complete = complete;
        _after = new Interval[Last + 2];
        for (int i = Last; i >= 0; i--)
        {
            Interval died = deaths[i]!.Value;
            _after[i] = new(_after[i + 1].Lower + died.Lower, _after[i + 1].Upper + died.Upper);
        }
    }

    public override Interval Ratio(int from, int to)
    {
        Interval later = _after[to];
        var between = new Interval(_after[from].Lower - later.Lower, _after[from].Upper - later.Upper);
        double least = later.Lower > 0 ? later.Lower / (later.Lower + between.Upper) : 0;
        double most = later.Upper > 0 ? later.Upper / (later.Upper + between.Lower) : 0;
        return new(least, _complete ? most : 1);
    }

    public override Interval LastExpectancy() => _complete ? base.LastExpectancy() : Interval.Anything;
}

/// <summary>A column that speaks of each interval alone, so that its roundings multiply.</summary>
internal abstract class PrintedSteps(LifeTableColumns given) : PrintedSurvival(given)
{
    public override Interval Ratio(int from, int to)
    {
        var alive = new Interval(1, 1);
        for (int next = from + 1; next <= to; next++)
        {
            alive = Next(alive, from, next);
        }

        return alive;
    }

    /// <summary>The chance of dying within a row's interval.</summary>
    protected abstract Interval Dying(int row);

    protected override Interval Next(Interval alive, int first, int next)
    {
        Interval q = Dying(next - 1);
        return new(alive.Lower * (1 - q.Upper), alive.Upper * (1 - q.Lower));
    }

    /// <summary>Those who outlive a last interval that ends have at least its years.</summary>
    protected Interval AfterClosedInterval() =>
        Given.EndAge is null ? Interval.Anything : new(Width(Last) * (1 - Dying(Last).Upper), double.PositiveInfinity);
}

internal sealed class PrintedProbabilities(LifeTableColumns given) : PrintedSteps(given)
{
    private readonly PrintedColumn _dying = new(given.DeathProbabilities, given.Rounding.DeathProbability);

    public override Interval LastExpectancy() =>
        Given.EndAge is null || Given.EndsAllLives ? base.LastExpectancy() : AfterClosedInterval();

    protected override Interval Dying(int row) => _dying[row]?.AtMost(1) ?? new(0, 1);
}

/// <summary>m(x), or deaths over exposure. A rate ties the years lived to the deaths: L = d/m.</summary>
internal sealed class PrintedRates : PrintedSteps
{
    private readonly Interval[] _rates;

    public PrintedRates(LifeTableColumns given, Basis basis)
        : base(given)
    {
        var rates = new PrintedColumn(given.DeathRates, given.Rounding.DeathRate);
        var deaths = new PrintedColumn(given.Deaths, given.Rounding.Deaths);
        var exposures = new PrintedColumn(given.Exposures, given.Rounding.PersonYears);
        _rates = new Interval[Last + 1];
        for (int i = 0; i <= Last; i++)
        {
            if (basis == Basis.DeathRates)
            {
                _rates[i] = rates[i]!.Value;
            }
            else
            {
                _rates[i] =
                    given.Exposures.Span[i] > 0 ? deaths[i]!.Value.Over(exposures[i]!.Value) : Interval.Anything;
            }
        }
    }

    /// <summary>At a given rate e(x) is linear in q, so its extremes lie at those of q; and it falls as the rate rises.</summary>
    public override Interval Expectancy(int row, int end, Interval beyond)
    {
        for (int i = end - 1; i >= row; i--)
        {
            Interval a = YearsOfDying(i, Width(i));
            Interval m = _rates[i];
            double least = Math.Min(Step(i, m.Upper, a.Lower, beyond.Lower), Step(i, m.Upper, a.Upper, beyond.Lower));
            double most = Math.Max(Step(i, m.Lower, a.Lower, beyond.Upper), Step(i, m.Lower, a.Upper, beyond.Upper));
            beyond = new(least, most);
        }

        return beyond;
    }

    public override Interval LastExpectancy()
    {
        if (!Given.IsSurelyOpen && !Given.EndsAllLives)
        {
            return AfterClosedInterval();
        }

        if (Given.Exposures.IsEmpty)
        {
            return Reciprocal(_rates[Last]);
        }

        // Deaths over exposure is one over the life expectancy only in a stationary population.
        return Given.EndsAllLives ? new(0, Given.LastWidth) : Interval.Anything;
    }

    protected override Interval Dying(int row)
    {
        Interval a = YearsOfDying(row, Width(row));
        return new(Probability(row, _rates[row].Lower, a.Lower), Probability(row, _rates[row].Upper, a.Upper));
    }

    private double Probability(int row, double m, double a)
    {
        double n = Width(row);
        return double.IsFinite(m) ? Math.Min(1, n * m / (1 + (n - a) * m)) : 1;
    }

    private double Step(int row, double m, double a, double next)
    {
        double q = Probability(row, m, a);
        double lived = m > 0 ? q / m : Width(row);
        return lived + (1 - q).Times(next);
    }
}
