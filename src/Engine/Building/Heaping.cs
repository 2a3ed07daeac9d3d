namespace LifeGrpc.Engine;

/// <summary>Where people do not know their ages, counts heap on those that end in 0 or 5.</summary>
internal static class Heaping
{
    // Whipple's index looks at these ages, of which one in five ends in 0 or 5.
    private const int FirstAge = 23;
    private const int LastAge = 62;
    private const int Step = 5;

    // The UN calls an index above this rough.
    private const double RoughIndex = 125;

    // Chance alone gives so large an excess in one small area of 30,000.
    private const double StandardErrors = 4;

    // In years. It is more than half of the two that are at stake, as the deaths and the people may be rounded differently.
    private const double ErrorWhenAllRound = 2;

    /// <summary>Heaped counts in five-year groups, which hide most of it; any other columns as they are.</summary>
    public static LifeTableColumns Group(LifeTableColumns counts, BuildOptions options, List<Assumption> assumed)
    {
        ReadOnlySpan<double> ages = counts.Ages.Span;
        int first = ages.IndexOf(FirstAge);
        bool hasSingleAges = first >= 0 && ages.IndexOf(LastAge + 1) == first + LastAge + 1 - FirstAge;
        if (!hasSingleAges || !Humans.Are(ages, options))
        {
            return counts;
        }

        Range rows = WhipplesRows(ages);
        if (!IsHeaped(counts.Exposures.Span[rows]) && !IsHeaped(counts.Deaths.Span[rows]))
        {
            return counts;
        }

        if (Acceptance.Includes(options.Accept, Reasons.AgesHeaped.Name))
        {
            assumed.Add(new(Reasons.AgesHeaped, $"The counts heap on ages that end in 0 or 5, and were kept so."));
            return counts;
        }

        assumed.Add(
            new(
                Reasons.AgesHeaped,
                $"The counts heap on ages that end in 0 or 5, so they were put in five-year groups. The limits allow for ages that were rounded up into the next group."
            )
        );
        double[] starts = [.. ages.ToArray().Where((age, row) => row == 0 || age == 1 || age % Step == 0)];
        var groups = new LifeTableColumns
        {
            Ages = starts,
            EndAge = counts.EndAge,
            LastIsUnmarked = counts.LastIsUnmarked,
        };
        return Counts.Sum([counts, groups]);
    }

    /// <summary>
    /// The standard error of ages in five-year groups. Those who round to the nearest five are two years younger than
    /// their group's people, and those who round down are not.
    /// </summary>
    public static double AgeError(LifeTableColumns counts)
    {
        Range rows = WhipplesRows(counts.Ages.Span);
        static double Rounding(ReadOnlySpan<double> ofAges) =>
            (Step * AtRoundAges(ofAges) / Counts.TotalOf(ofAges) - 1) / (Step - 1);
        return ErrorWhenAllRound * Math.Max(Rounding(counts.Exposures.Span[rows]), Rounding(counts.Deaths.Span[rows]));
    }

    private static Range WhipplesRows(ReadOnlySpan<double> ages) => ages.IndexOf(FirstAge)..ages.IndexOf(LastAge + 1);

    private static double AtRoundAges(ReadOnlySpan<double> counts)
    {
        double round = 0;
        for (int age = FirstAge; age <= LastAge; age++)
        {
            round += age % Step == 0 ? counts[age - FirstAge] : 0;
        }

        return round;
    }

    private static bool IsHeaped(ReadOnlySpan<double> counts)
    {
        double round = AtRoundAges(counts);

        double expected = Counts.TotalOf(counts) / Step;
        double chance = Math.Sqrt(expected * (Step - 1) / Step);
        return 100 * round > RoughIndex * expected && round - expected > StandardErrors * chance;
    }
}
