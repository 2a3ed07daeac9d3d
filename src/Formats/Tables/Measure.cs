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
    SurvivalProbability,
    Withdrawals,
    Prevalence,
    SampleSize,
}

internal static class Measures
{
    public const int Count = 14;

    /// <summary>As users name them in a column mapping, in the order of <see cref="Measure"/>.</summary>
    public static readonly string[] Symbols =
    [
        "mx",
        "qx",
        "ax",
        "lx",
        "dx",
        "Lx",
        "Tx",
        "ex",
        "deaths",
        "exposure",
        "px",
        "withdrawals",
        "prevalence",
        "sample",
    ];

    public static string Symbol(this Measure measure) => Symbols[(int)measure];

    public static bool IsCount(this Measure measure) =>
        measure
            is not (
                Measure.DeathRate
                or Measure.DeathProbability
                or Measure.YearsLivedByDying
                or Measure.Expectancy
                or Measure.SurvivalProbability
                or Measure.Prevalence
            );

    /// <summary>Whether a table can be built from the measure alone.</summary>
    public static bool IsBasis(this Measure measure) =>
        measure
            is Measure.Survivors
                or Measure.DeathProbability
                or Measure.SurvivalProbability
                or Measure.DeathRate
                or Measure.TableDeaths;
}
