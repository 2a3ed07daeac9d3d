namespace LifeGrpc.Engine;

/// <summary>In a small place, chance leaves some very old age without people, though a fair share of the table reach it.</summary>
internal static class EmptyOldAges
{
    // The open group of most statistical offices' tables for small areas.
    private const double OpenAge = 90;

    /// <summary>The counts with an open group from 90 if they have such an age, and otherwise as they are.</summary>
    public static LifeTableColumns Pool(LifeTableColumns counts, BuildOptions options, List<Assumption> assumed)
    {
        int open = counts.Ages.Span.IndexOf(OpenAge);
        int empty = counts.Exposures.Span.IndexOf(0.0);
        bool hasGap = open >= 0 && empty > open && empty < counts.Exposures.Span.LastIndexOfAnyExcept(0.0);
        if (!hasGap || options.IsForModel || !Humans.Are(counts.Ages.Span, options))
        {
            return counts;
        }

        bool isAccepted = Acceptance.Includes(options.Accept, Reasons.NoExposure.Name);
        if (isAccepted || !(ShareReaching(counts, empty) > Weighing.CrudeShare) || !IsChance(counts))
        {
            return counts;
        }

        FormattableString message =
            $"Nobody was at risk at age {counts.Ages.Span[empty]}, so the ages from {OpenAge} on were made one group.";
        assumed.Add(new(Reasons.AgesRegrouped, message) { Gravity = Gravity.Note });
        return Counts.Sum([counts, new() { Ages = counts.Ages[..(open + 1)] }]);
    }

    private static double ShareReaching(LifeTableColumns counts, int row)
    {
        double HazardIn(int i) =>
            counts.Deaths.Span[i] / counts.Exposures.Span[i] * (counts.Ages.Span[i + 1] - counts.Ages.Span[i]);
        return Math.Exp(-Enumerable.Range(0, row).Sum(HazardIn));
    }

    /// <summary>Many deaths among no people show that a population is missing.</summary>
    private static bool IsChance(LifeTableColumns counts) =>
        Enumerable
            .Range(0, counts.Ages.Length)
            .All(row => counts.Exposures.Span[row] > 0 || OldAgeNoise.CouldGoUncounted(counts.Deaths.Span[row]));
}
