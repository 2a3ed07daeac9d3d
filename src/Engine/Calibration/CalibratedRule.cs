using System.Collections.Concurrent;

namespace LifeGrpc.Engine;

/// <summary>Estimates by least squares on the reference tables that are most like the known numbers.</summary>
internal sealed class CalibratedRule(Lazy<ReferenceMoments> reference) : QuadratureRule
{
    private const double Z95 = 1.959964;
    private const double FarDistance = 12;

    // HMD prints e(x) to two decimals, which its moments do not show: the variance of two such roundings.
    private const double RoundingVariance = 2 * 0.01 * 0.01 / 12;

    private const int MostAges = 128;
    private const int MostCachedCells = 100_000;
    private readonly ConcurrentDictionary<double[], ProjectedMoments> _projections = new(new SameAges());
    private int _cachedCells;

    internal override RuleResult? Apply(Partition known)
    {
        if (known.To > ReferenceMoments.Knots[^1] || known.Ages.Length > MostAges)
        {
            return new RuleResult(known.Bounds.Upper - known.Bounds.Width / 2, EstimateNotes.OutsideCalibration);
        }

        if (known.Bounds.Width == 0)
        {
            return new RuleResult(known.Bounds.Upper, Margin: 0);
        }

        double start = SurvivalFromBirth(known);
        double[] widths = [.. Enumerable.Range(0, known.Ages.Length - 1).Select(i => start * known.WidthOf(i))];
        double[] observed = [.. widths, start * known.Tail, start];
        (double excess, double deviation, double distance) = ProjectionFor(known.Ages).Predict(observed);

        bool familiar = known.Curve.Ages[0] == 0 && distance < FarDistance && HasBeenSeen(known, start);
        double belowUpper = (excess / start).OrNull() ?? known.Bounds.Width / 2;
        double margin = Z95 * Math.Sqrt(Math.Pow(deviation / start, 2) + RoundingVariance);
        return new RuleResult(
            known.Bounds.Upper - belowUpper,
            familiar ? EstimateNotes.None : EstimateNotes.OutsideCalibration,
            margin.OrNull()
        );
    }

    /// <summary>The reference is per newborn; a table that starts later borrows a middling survival to its first age.</summary>
    private double SurvivalFromBirth(Partition known)
    {
        SurvivalCurve curve = known.Curve;
        double withinTable = curve.At(known.From) / curve.Survivors[0];
        if (curve.Ages[0] == 0)
        {
            return withinTable;
        }

        Interval seen = SeenAt(curve.Ages[0]);
        return withinTable * ((seen.Lower + 3 * seen.Upper) / 4);
    }

    /// <summary>Whether survival at every known age lies within that of the reference tables.</summary>
    private bool HasBeenSeen(Partition known, double start) =>
        known.Ages.Zip(known.Survival).All(at => SeenAt(at.First).Contains(start * at.Second));

    private Interval SeenAt(double age)
    {
        int found = Array.BinarySearch(ReferenceMoments.Knots, age);
        Interval[] seen = reference.Value.Survival;
        return found >= 0
            ? new(seen[found].Lower - Tolerances.Accumulated, seen[found].Upper + Tolerances.Accumulated)
            : new(seen[~found].Lower, seen[~found - 1].Upper);
    }

    private ProjectedMoments ProjectionFor(double[] ages)
    {
        if (_projections.TryGetValue(ages, out ProjectedMoments? found))
        {
            return found;
        }

        // Callers choose the ages, so the cache must not grow with them.
        int cells = (ages.Length + 2) * (ages.Length + 2);
        if (Interlocked.Add(ref _cachedCells, cells) > MostCachedCells)
        {
            _projections.Clear();
            _cachedCells = cells;
        }

        return _projections[ages] = new(reference.Value, ages);
    }

    private sealed class SameAges : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
