namespace LifeGrpc.Engine;

/// <summary>The blocks of tables that a fit leaves out in turn, so that no table is tested on one that overlaps it.</summary>
internal static class ValidationBlocks
{
    private const int YearBlocks = 5;
    private const int CountryLetters = 3;

    /// <summary>The country of a population. HMD's French, British, German and New Zealand series overlap.</summary>
    public static string CountryOf(string population)
    {
        ArgumentNullException.ThrowIfNull(population);
        bool isLongCode =
            population.Length > CountryLetters
            && population.All(letter => char.IsAsciiLetterUpper(letter) || letter == '_');
        string start = isLongCode ? population[..CountryLetters] : "";
        return start is "FRA" or "GBR" or "DEU" or "NZL" ? start : population;
    }

    /// <summary>A block for each table of one country: five runs of years, none of which divides a year.</summary>
    /// <param name="years">Each table's year, rising.</param>
    public static IReadOnlyList<string> OfYears(IReadOnlyList<int?> years)
    {
        ArgumentNullException.ThrowIfNull(years);
        string[] blocks = new string[years.Count];
        for (int i = 0; i < blocks.Length; i++)
        {
            bool sameYear = i > 0 && years[i] is not null && years[i] == years[i - 1];
            blocks[i] = sameYear ? blocks[i - 1] : $"{(long)i * YearBlocks / blocks.Length}";
        }

        return blocks;
    }
}
