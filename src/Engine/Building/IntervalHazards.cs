namespace LifeGrpc.Engine;

/// <summary>
/// The hazard, −ln p, of each closed interval as one column implies it, with how far rounding or chance may have moved
/// it. Any two columns can be compared in this form. A gap is NaN.
/// </summary>
internal sealed class IntervalHazards
{
    // A rate and a probability give one hazard to within this, but for infancy and the oldest groups.
    private const double Slack = 0.03;
    private const double ShareOfRows = 0.8;
    private const int LeastRows = 3;

    // Smoothing, or another year's counts, moves a table by far less than this.
    private const double GrossRatio = 1.25;

    // Not even insects die at this rate for a step or more.
    private const double MostRate = 10;

    // A slip spoils a row or two, and has a refusal of its own.
    private const int RowsPerSlip = 5;

    private IntervalHazards(double[] ages, Func<int, (double Value, double Doubt)> at)
    {
        (double Value, double Doubt)[] rows = [.. Enumerable.Range(0, Math.Max(0, ages.Length - 1)).Select(at)];
        Ages = ages;
        Values = Array.ConvertAll(rows, row => double.IsFinite(row.Value) && row.Value >= 0 ? row.Value : double.NaN);
        Doubts = Array.ConvertAll(rows, row => row.Doubt);
    }

    /// <summary>One more than there are intervals.</summary>
    public double[] Ages { get; }

    public double[] Values { get; }

    public double[] Doubts { get; }

    /// <summary>Null if the values are no probabilities.</summary>
    public static IntervalHazards? OfProbabilities(double[] ages, double[] q, double rounding) =>
        AreMostlyWithin(q, 1) ? new(ages, i => (-double.LogP1(-q[i]), rounding / (1 - q[i]))) : null;

    /// <summary>Null if the values are no rates.</summary>
    public static IntervalHazards? OfRates(double[] ages, double[] m, double rounding) =>
        AreMostlyWithin(m, MostRate) ? new(ages, i => (Width(ages, i) * m[i], Width(ages, i) * rounding)) : null;

    /// <summary>Null if the values do not fall.</summary>
    public static IntervalHazards? OfSurvivors(double[] ages, double[] l, double rounding)
    {
        double[] steps = [.. l.Zip(l.Skip(1), (before, after) => before > 0 ? 1 - after / before : double.NaN)];
        return AreMostlyWithin(steps, 1) ? new(ages, i => (-double.LogP1(-steps[i]), 2 * rounding / l[i + 1])) : null;
    }

    /// <summary>Null if the values are no deaths. They are taken to be all that there are.</summary>
    public static IntervalHazards? OfTableDeaths(double[] ages, double[] d, double rounding)
    {
        double[] l = new double[d.Length + 1];
        for (int i = d.Length - 1; i >= 0; i--)
        {
            l[i] = l[i + 1] + (double.IsNaN(d[i]) ? 0 : d[i]);
        }

        return OfSurvivors(ages, l[..^1], rounding);
    }

    /// <summary>Null if there are far more deaths than people.</summary>
    public static IntervalHazards? OfCounts(double[] ages, double[] deaths, double[] exposures)
    {
        double[] m = [.. deaths.Zip(exposures, (died, exposed) => exposed > 0 ? died / exposed : double.NaN)];
        double Chance(int i) => Width(ages, i) * Math.Sqrt(deaths[i] + 1) / exposures[i];
        return AreMostlyWithin(m, MostRate) ? new(ages, i => (Width(ages, i) * m[i], Chance(i))) : null;
    }

    /// <summary>Whether both are of one table. Null if too few rows stand clear of their doubt to tell.</summary>
    public bool? AgreesWith(IntervalHazards other)
    {
        double Doubt(int i) => Doubts[i] + other.Doubts[i];
        bool Tells(int i) => Values[i] + other.Values[i] > 4 * Doubt(i);
        bool Agrees(int i) => Math.Abs(Values[i] - other.Values[i]) <= Doubt(i) + Slack * Values[i] * (1 + Values[i]);

        int[] telling = [.. Enumerable.Range(0, Values.Length).Where(Tells)];
        return telling.Length < LeastRows ? null : telling.Count(Agrees) >= ShareOfRows * telling.Length;
    }

    /// <summary>Whether in most rows one is so far above the other that no smoothing explains it.</summary>
    public bool IsFarFrom(IntervalHazards other)
    {
        double Larger(int i) => Math.Max(Values[i], other.Values[i]);
        double Smaller(int i) => Math.Min(Values[i], other.Values[i]);
        double Doubt(int i) => Doubts[i] + other.Doubts[i];

        int[] telling = [.. Enumerable.Range(0, Values.Length).Where(i => Larger(i) > 2 * Doubt(i))];
        int far = telling.Count(i => Larger(i) > GrossRatio * Smaller(i) + Doubt(i));
        return telling.Length >= LeastRows && 2 * far > telling.Length;
    }

    private static double Width(double[] ages, int i) => ages[i + 1] - ages[i];

    private static bool AreMostlyWithin(double[] values, double most)
    {
        int present = values.Count(double.IsFinite);
        int outside = values.Count(value => value < 0 || value > most);
        return outside < present && outside <= Math.Max(1, present / RowsPerSlip);
    }
}
