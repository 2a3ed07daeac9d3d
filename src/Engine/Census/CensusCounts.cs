namespace LifeGrpc.Engine;

/// <summary>A year's births and infant deaths, with the population by single years of age from 0.</summary>
public sealed record CensusCounts
{
    /// <summary>Live births in the year.</summary>
    public required double Births { get; init; }

    /// <summary>Deaths under age one in the year.</summary>
    public required double InfantDeaths { get; init; }

    /// <summary>The year's average population, or the count at its start.</summary>
    public required IReadOnlyList<double> Population { get; init; }

    /// <summary>A second count, by the same ages.</summary>
    public IReadOnlyList<double>? LaterPopulation { get; init; }

    /// <summary>The later count's share in the mean of the two.</summary>
    public double LaterWeight { get; init; } = 0.5;

    /// <summary>Years between the two counts. Survival ratios need exactly one.</summary>
    public double YearsApart { get; init; } = 1;

    /// <summary>
    /// ω, the first age at which nobody is alive; by default the age after the oldest person counted.
    /// </summary>
    public int? Omega { get; init; }

    /// <summary>Whether the last count is marked as that of all later ages.</summary>
    internal bool LastIsOpen { get; init; }
}
