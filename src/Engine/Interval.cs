namespace LifeGrpc.Engine;

/// <summary>The values from <paramref name="Lower"/> to <paramref name="Upper"/>, both included.</summary>
/// <param name="Lower">The least value.</param>
/// <param name="Upper">The greatest value.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>The distance between the ends.</summary>
    public double Width => Upper - Lower;

    /// <summary>Every value that is not negative.</summary>
    internal static Interval Anything => new(0, double.PositiveInfinity);

    internal Interval Including(Interval other) => new(Math.Min(Lower, other.Lower), Math.Max(Upper, other.Upper));

    /// <summary>Every quotient of two values that are not negative.</summary>
    internal Interval Over(Interval divisor) =>
        new(Lower > 0 ? Lower / divisor.Upper : 0, Upper > 0 ? Upper / divisor.Lower : 0);

    internal Interval AtMost(double most) => new(Math.Min(Lower, most), Math.Min(Upper, most));

    internal bool Contains(double value) => value >= Lower && value <= Upper;

    internal double Clamp(double value) => Math.Max(Lower, Math.Min(Upper, value));

    internal static Interval Around(double value, double rounding) =>
        new(Math.Max(0, value - rounding), value + rounding);
}
