namespace LifeGrpc.Engine;

/// <summary>What is taken as known from age a to age b, with survival relative to s(a).</summary>
internal sealed class Partition
{
    /// <param name="curve">Survival, positive at the first age.</param>
    /// <param name="ages">The known ages, from a to b.</param>
    /// <param name="expectancy">e(b).</param>
    public Partition(SurvivalCurve curve, double[] ages, double expectancy)
    {
        Curve = curve;
        Ages = ages;
        Survival = new double[ages.Length];
        double start = curve.At(ages[0]);
        double lower = 0;
        double upper = 0;
        Survival[0] = 1;
        for (int i = 1; i < ages.Length; i++)
        {
            // The interpolant is monotone, but its floating-point values need not be.
            Survival[i] = Math.Min(Survival[i - 1], curve.At(ages[i]) / start);
            lower += (ages[i] - ages[i - 1]) * Survival[i];
            upper += (ages[i] - ages[i - 1]) * Survival[i - 1];
        }

        Tail = Survival[^1] * expectancy;
        Bounds = new(lower + Tail, upper + Tail);
    }

    public SurvivalCurve Curve { get; }

    public double[] Ages { get; }

    public double[] Survival { get; }

    public double From => Ages[0];

    public double To => Ages[^1];

    /// <summary>The part of e(a) that is lived after b.</summary>
    public double Tail { get; }

    /// <summary>Cohen's (2), with Riemann sums over the known ages.</summary>
    public Interval Bounds { get; }

    public static double[] Between(double from, double to, IReadOnlyList<double>? via) =>
        via is null or { Count: 0 }
            ? [from, to]
            : [from, .. via.Where(age => age > from && age < to).Distinct().Order(), to];

    /// <summary>The part of the bounds' width that comes from one interval.</summary>
    public double WidthOf(int interval) =>
        (Ages[interval + 1] - Ages[interval]) * (Survival[interval] - Survival[interval + 1]);

    /// <summary>The extremes of the bounds over every value that the inputs could have.</summary>
    public Interval SafeBounds(Envelope envelope)
    {
        Interval expectancy = envelope.Expectancy(To);
        double lower = 0;
        double upper = 0;
        Interval ratio = new(1, 1);
        for (int i = 1; i < Ages.Length; i++)
        {
            upper += (Ages[i] - Ages[i - 1]) * ratio.Upper;
            ratio = envelope.Ratio(From, Ages[i]);
            lower += (Ages[i] - Ages[i - 1]) * ratio.Lower;
        }

        return Bounds.Including(
            new(lower + ratio.Lower * expectancy.Lower, upper + ratio.Upper.Times(expectancy.Upper))
        );
    }
}
