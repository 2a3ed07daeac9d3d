namespace LifeGrpc.Engine;

/// <summary>What can be measured of a curve of mortality.</summary>
internal enum Quantity
{
    /// <summary>The sum of hazards, −ln(1 − q).</summary>
    Hazard,

    Expectancy,

    /// <summary>Deaths over person-years.</summary>
    Rate,
}

/// <summary>One number that is known of the ages from one up to, but not at, another.</summary>
internal sealed record Measurement(Quantity Quantity, int From, int To, double Value)
{
    /// <summary>The person-years behind a counted rate. Without them the value is to be met, not weighed.</summary>
    public double? Exposure { get; init; }

    /// <summary>How far a printed value may be off.</summary>
    public double Rounding { get; init; }

    /// <summary>For an open group: an earlier age, and the group's exposure over that of the ages between.</summary>
    public (int From, double Ratio)? Growth { get; init; }

    /// <summary>A probability is taken to be as rough as if it had been counted in a cohort of this size.</summary>
    public double Cohort { get; init; } = 2e5;

    public bool IsOpen => To == AgeSplines.Ages;

    /// <summary>The variance of the log value about a smooth curve, apart from any count's own chance.</summary>
    public double Roughness =>
        (Quantity, Exposure) switch
        {
            (Quantity.Expectancy, _) => 2.5e-5,
            // The wider an open group, the less its age structure is like a stable population's.
            (Quantity.Rate, not null) when IsOpen => Square(0.025 + 0.0028 * Math.Max(0, 85 - From)),
            (Quantity.Rate, not null) => Square(0.035) / (To - From) + WideGroups.Variance(From, To),

            _ => Square(0.03) / (To - From) + 1 / (Cohort * Value * (Quantity == Quantity.Rate ? To - From : 1)),
        };

    public override string ToString() =>
        Quantity switch
        {
            Quantity.Hazard => FormattableString.Invariant(
                $"the probability {1 - Math.Exp(-Value):G6} of dying from {From} to {To}"
            ),
            Quantity.Expectancy => FormattableString.Invariant($"the life expectancy {Value:G6} at {From}"),
            _ => FormattableString.Invariant($"the death rate {Value:G6} from age {From}"),
        };

    private static double Square(double value) => value * value;
}
