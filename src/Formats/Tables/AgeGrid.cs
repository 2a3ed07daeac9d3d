namespace LifeGrpc.Formats;

/// <summary>Checks that a table's ages follow on from each other.</summary>
internal static class AgeGrid
{
    /// <summary>Returns the age at which the last interval ends, if its label says.</summary>
    public static double? Check(TableDraft draft)
    {
        ReadOnlySpan<double> ages = draft.Ages;
        ReadOnlySpan<double> ends = draft.Ends;

        // Survivors mean the same at any spacing, but a rate that covers a lost row would be misread.
        bool gapsMatter = draft.EveryAgeExpected || draft[Measure.Survivors].IsEmpty;
        double pastEnd = 0;
        for (int i = 0; i + 1 < ages.Length; i++)
        {
            if (!double.IsNaN(ends[i]))
            {
                // "1-4" stops before 5 and "1-5" at 5: only the next row tells which way a file counts.
                pastEnd = ages[i + 1] - ends[i];
                if (!(Math.Abs(pastEnd) < 1e-9 || Math.Abs(pastEnd - 1) < 1e-9))
                {
                    draft.Fail(
                        Reasons.AgeGap,
                        $"The age group that starts at {ages[i]} does not end where the next starts, at {ages[i + 1]}.",
                        draft.Lines[i + 1]
                    );
                }
            }
            else if (
                i > 0
                && ages[i + 1] - ages[i] > 1.5 * (ages[i] - ages[i - 1])
                && gapsMatter
                && i + 2 < ages.Length
                && IsLoneWideStep(ages, i)
            )
            {
                draft.Fail(
                    Reasons.AgeGap,
                    $"Rows are missing between ages {ages[i]} and {ages[i + 1]}.",
                    draft.Lines[i + 1]
                );
            }
        }

        if (draft.KnownEnd is not null || ages.Length == 0 || !double.IsFinite(ends[^1]))
        {
            return draft.KnownEnd;
        }

        return ends[^1] + Math.Round(pastEnd);
    }

    /// <summary>Blanks an open group such as 85+ where the table also has age 85 itself and closes at 95+.</summary>
    public static void LeaveOutSummaries(TableDraft draft, List<Finding> findings)
    {
        ILookup<bool, int> open = Enumerable
            .Range(0, draft.Count)
            .Where(row => !draft.IsBlank(row))
            .ToLookup(row => double.IsPositiveInfinity(draft.Ends[row]));
        double last = open[true].Select(row => draft.Ages[row]).DefaultIfEmpty().Max();
        HashSet<double> finer = [.. open[false].Select(row => draft.Ages[row])];
        foreach (int row in open[true].Where(row => draft.Ages[row] < last && finer.Contains(draft.Ages[row])))
        {
            draft.Blank(row);
            findings.Add(
                new(
                    Reasons.SummaryAgeIgnored,
                    $"The group {draft.Ages[row]}+ was left out, since finer ages go on to {last}+.",
                    draft.Lines[row]
                )
            );
        }
    }

    private static bool IsLoneWideStep(ReadOnlySpan<double> ages, int i) =>
        Math.Abs(ages[i + 2] - ages[i + 1] - (ages[i] - ages[i - 1])) < 1e-9;
}
