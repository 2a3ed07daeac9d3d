namespace LifeGrpc.Formats;

/// <summary>What a column of numbers holds.</summary>
internal enum Measure
{
    DeathRate,
    DeathProbability,
    YearsLivedByDying,
    Survivors,
    TableDeaths,
    PersonYears,
    PersonYearsAbove,
    Expectancy,
    Deaths,
    Exposure,
}

internal static class Measures
{
    public const int Count = 10;

    /// <summary>As users name them in a column mapping, in the order of <see cref="Measure"/>.</summary>
    public static readonly string[] Symbols = ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex", "deaths", "exposure"];

    public static string Symbol(this Measure measure) => Symbols[(int)measure];

    public static bool IsCount(this Measure measure) =>
        measure
            is not (Measure.DeathRate or Measure.DeathProbability or Measure.YearsLivedByDying or Measure.Expectancy);
}
