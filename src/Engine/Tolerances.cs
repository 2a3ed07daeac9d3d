namespace LifeGrpc.Engine;

/// <summary>Differences too small to mean anything, among numbers near 1 or as a share of larger ones.</summary>
internal static class Tolerances
{
    /// <summary>R takes numbers this close as equal: the square root of a double's precision.</summary>
    public const double OfR = 1.4901161193847656e-8;

    /// <summary>Covers the rounding of a short formula, since a double has about 16 digits.</summary>
    public const double Arithmetic = 1e-12;

    /// <summary>Covers the rounding that gathers over a whole table, or in a difference of near numbers.</summary>
    public const double Accumulated = 1e-9;

    /// <summary>More than any rounding, but finer than a life table is printed.</summary>
    public const double Negligible = 1e-6;
}
