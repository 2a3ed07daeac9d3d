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

    /// <summary>A count of people, which is an exposure only beside deaths. No table has it as a column.</summary>
    People,

    /// <summary>Something that is no part of a life table.</summary>
    Other,
}

internal static class Measures
{
    /// <summary>Those that a table can have as columns.</summary>
    public static readonly Measure[] Columns = [.. Enum.GetValues<Measure>().Where(IsColumn)];

    public static readonly Measure[] FromSurvivors =
    [
        Measure.TableDeaths,
        Measure.PersonYears,
        Measure.PersonYearsAbove,
    ];
    public static readonly Measure[] Rates = [Measure.DeathProbability, Measure.SurvivalProbability, Measure.DeathRate];

    /// <summary>Those whose gaps the other columns of a table can fill.</summary>
    public static readonly Measure[] Derivable =
    [
        Measure.DeathRate,
        Measure.DeathProbability,
        Measure.YearsLivedByDying,
        Measure.Survivors,
        .. FromSurvivors,
    ];

    public static bool IsColumn(this Measure measure) => measure is not (Measure.People or Measure.Other);

    /// <summary>As users name it in a column mapping.</summary>
    public static string Symbol(this Measure measure) =>
        measure switch
        {
            Measure.DeathRate => "mx",
            Measure.DeathProbability => "qx",
            Measure.YearsLivedByDying => "ax",
            Measure.Survivors => "lx",
            Measure.TableDeaths => "dx",
            Measure.PersonYears => "Lx",
            Measure.PersonYearsAbove => "Tx",
            Measure.Expectancy => "ex",
            Measure.SurvivalProbability => "px",
            Measure.SampleSize => "sample",
            _ => measure.ToString().ToLowerInvariant(),
        };

    /// <summary>The measure of a symbol. Letter case counts only between lx and Lx.</summary>
    public static Measure? Named(string symbol)
    {
        Measure? Find(StringComparison comparison) =>
            Columns.Cast<Measure?>().FirstOrDefault(measure => measure!.Value.Symbol().Equals(symbol, comparison));

        return Find(StringComparison.Ordinal) ?? Find(StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether it is a rate or share, which may be given per 100, 1,000 or more.</summary>
    public static bool HasScale(this Measure measure) =>
        measure is Measure.DeathRate or Measure.DeathProbability or Measure.SurvivalProbability or Measure.Prevalence;

    public static bool IsCount(this Measure measure) =>
        !measure.HasScale() && measure is not (Measure.YearsLivedByDying or Measure.Expectancy);

    /// <summary>Whether a table can be built from the measure alone.</summary>
    public static bool IsBasis(this Measure measure) =>
        measure is Measure.Survivors or Measure.TableDeaths || Rates.Contains(measure);
}
