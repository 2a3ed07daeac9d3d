namespace LifeGrpc.Engine;

/// <summary>The single-year life table of a future year or of a cohort, with how sure each life expectancy is.</summary>
public sealed class ForecastTable
{
    private readonly double _maxAge;

    internal ForecastTable(LifeTable table, ForecastSpread? spread, double maxAge)
    {
        Table = table;
        Spread = spread;
        _maxAge = maxAge;
    }

    /// <summary>The table. Its method's assumptions are those of this year or cohort alone.</summary>
    public LifeTable Table { get; }

    /// <summary>By row, an interval for e(x). Not a guarantee. Null for Lee-Carter, on a path, and if nothing had to be forecast.</summary>
    public IReadOnlyList<Interval>? EmpiricalIntervals =>
        field ??= Spread is null ? null : [.. Enumerable.Range(0, Table.Ages.Length).Select(IntervalAt)];

    /// <summary>For a cohort, by row: where e(x) lies whatever happens after the years that were observed.</summary>
    public IReadOnlyList<Interval>? SafeBounds { get; internal init; }

    /// <summary>For a cohort: the age at which its history ends and the forecast begins.</summary>
    public int? ObservedToAge { get; internal init; }

    internal ForecastSpread? Spread { get; }

    /// <summary>By row, the same for <see cref="Annuity.Due"/>. A row has none where that has no limit.</summary>
    /// <exception cref="InputException">The rate is out of range.</exception>
    public IReadOnlyList<Interval?>? AnnuityIntervals(double interest)
    {
        if (Spread is not { } spread)
        {
            return null;
        }

        double?[] worst = Annuity.DueByRow(spread.Worst, interest);
        double?[] best = Annuity.DueByRow(spread.Best, interest);
        Interval? At(double? central, int row) =>
            (worst[row], central, best[row]) is ({ } low, { } value, { } high)
                ? spread.Of(row, low, value, high)
                : null;
        return [.. Annuity.DueByRow(Table, interest).Select(At)];
    }

    private Interval IntervalAt(int row)
    {
        Interval interval = Spread!
            .Expectancy(row)
            .AtMost(_maxAge - Table.Ages[row])
            .Including(Interval.Around(Table.Expectancies[row], 0));
        return SafeBounds?[row] is { } safe ? new(safe.Clamp(interval.Lower), safe.Clamp(interval.Upper)) : interval;
    }
}
