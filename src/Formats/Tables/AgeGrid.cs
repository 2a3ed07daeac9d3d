namespace LifeGrpc.Formats;

/// <summary>Checks that a table's ages follow on from each other.</summary>
internal static class AgeGrid
{
    private const double WideStep = 1.5; // Midway between an even step and one over a lost row.

    /// <summary>Returns the age at which the last interval ends, if its label says.</summary>
    public static double? Check(TableDraft draft)
    {
        ReadOnlySpan<double> ages = draft.Ages;
        ReadOnlySpan<double> ends = draft.Ends;

        // Survivors mean the same at any spacing, but a rate that covers a lost row would be misread.
        bool wereFilled = draft.Assumed.Exists(one => one.Is(Reasons.AbsentCountsAreZero));
        bool gapsMatter = !wereFilled && (draft.Origin.Habits.HasEveryAge || draft[Measure.Survivors].IsEmpty);
        double pastEnd = 0;
        for (int i = 0; i + 1 < ages.Length; i++)
        {
            if (!double.IsNaN(ends[i]))
            {
                // "1-4" stops before 5 and "1-5" at 5: only the next row tells which way a file counts.
                pastEnd = ages[i + 1] - ends[i];
                if (!(Math.Abs(pastEnd) < Tolerances.Accumulated || Math.Abs(pastEnd - 1) < Tolerances.Accumulated))
                {
                    FormattableString message =
                        $"The age group that starts at {ages[i]} does not end where the next starts, at {ages[i + 1]}.";
                    draft.Fail(Reasons.AgeGap, message, draft.Lines[i + 1]);
                }
            }
            else if (gapsMatter && i > 0 && i + 2 < ages.Length && IsLoneWideStep(ages, i))
            {
                FormattableString message = $"Rows are missing between ages {ages[i]} and {ages[i + 1]}.";
                draft.Fail(Reasons.AgeGap, message, draft.Lines[i + 1]);
            }
        }

        if (draft.KnownEnd is not null || ages.Length == 0 || !double.IsFinite(ends[^1]))
        {
            return draft.KnownEnd;
        }

        return ends[^1] + Math.Round(pastEnd);
    }

    /// <summary>Leaves out a group such as 0-4 or 85+ where the table also has the finer groups within it.</summary>
    public static void LeaveOutSummaries(TableDraft draft)
    {
        int[] filled = [.. Enumerable.Range(0, draft.Count).Where(row => !draft.IsBlank(row))];
        ILookup<double, double> endsByStart = filled.ToLookup(row => draft.Ages[row], row => draft.Ends[row]);
        double[] starts = [.. endsByStart.Select(group => group.Key).Order()];
        bool IsSummary(int row)
        {
            double start = draft.Ages[row];
            double end = draft.Ends[row];
            int next = Array.BinarySearch(starts, start) + 1;
            return next > 0
                && next < starts.Length
                && starts[next] <= end
                && endsByStart[start].Any(other => !(other >= end));
        }

        int[] summaries = [.. filled.Where(IsSummary)];
        foreach (int row in summaries)
        {
            string end = double.IsFinite(draft.Ends[row]) ? FormattableString.Invariant($"-{draft.Ends[row]}") : "+";
            FormattableString message = $"The group {draft.Ages[row]}{end} was left out, since finer groups cover it.";
            draft.Assume(Reasons.SummaryAgeIgnored, message, draft.Lines[row]);
        }

        // Where the ages are shared with other tables, some groups are none of this one's.
        bool IsOpen(int row) => double.IsPositiveInfinity(draft.Ends[row]);
        double last = filled.Where(IsOpen).Max(row => (double?)draft.Ages[row]) ?? double.PositiveInfinity;
        bool IsCovered(int row) => IsOpen(row) && starts.Length > 0 && draft.Ages[row] <= starts[^1];
        bool IsOthers(int row) => draft.IsBlank(row) && (draft.Ages[row] > last || IsCovered(row));
        draft.Keep([.. Enumerable.Range(0, draft.Count).Except(summaries).Where(row => !IsOthers(row))]);
    }

    private static bool IsLoneWideStep(ReadOnlySpan<double> ages, int i) =>
        ages[i + 1] - ages[i] > WideStep * (ages[i] - ages[i - 1])
        && Math.Abs(ages[i + 2] - ages[i + 1] - (ages[i] - ages[i - 1])) < Tolerances.Accumulated;
}
