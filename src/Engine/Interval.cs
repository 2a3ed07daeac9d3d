namespace LifeGrpc.Engine;

/// <summary>The values from <paramref name="Lower"/> to <paramref name="Upper"/>, both included.</summary>
/// <param name="Lower">The least value.</param>
/// <param name="Upper">The greatest value.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>The distance between the ends.</summary>
    public double Width => Upper - Lower;

    internal bool Contains(double value) => value >= Lower && value <= Upper;

    internal double Clamp(double value) => Math.Max(Lower, Math.Min(Upper, value));

    internal static Interval Around(double value, double rounding) =>
        new(Math.Max(0, value - rounding), value + rounding);
}
