namespace LifeGrpc.Formats;

/// <summary>Adds up the rows of one age group, where a recipe says that they are its parts.</summary>
internal static class AddedRows
{
    private static readonly Measure[] Counts = [Measure.Deaths, Measure.Exposure];

    public static void Add(TableDraft draft)
    {
        int[][] groups =
        [
            .. Enumerable
                .Range(0, draft.Count)
                .GroupBy(row => (draft.Ages[row], draft.Ends[row]), (_, rows) => rows.ToArray()),
        ];
        foreach (Measure measure in Counts.Where(draft.Has))
        {
            double[][] parts = Array.ConvertAll(groups, rows => Array.ConvertAll(rows, row => draft.At(measure, row)));
            DoubtOverlap(draft, measure, parts);
            foreach ((int[] rows, double[] counts) in groups.Zip(parts))
            {
                draft[measure].Span[rows[0]] = counts.Sum();
            }
        }

        draft.Keep(Array.ConvertAll(groups, rows => rows[0]));
    }

    private static void DoubtOverlap(TableDraft draft, Measure measure, double[][] parts)
    {
        double[][] several = Array.FindAll(parts, counts => counts.Count(count => count > 0) > 1);
        if (!several.Length.IsMostOf(parts.Length))
        {
            return;
        }

        static bool HoldsTotal(double[] counts) =>
            Math.Abs(2 * counts.Max() - counts.Sum()) < Tolerances.Accumulated * counts.Max();
        static bool Repeats(double[] counts) => counts.Distinct().Count() == 1;
        if (several.All(HoldsTotal) || several.All(Repeats))
        {
            FormattableString message =
                $"The rows of each age repeat their {measure.Symbol()}, or hold its total, and so cannot be added. Give the column that splits them the role key, or skip its total.";
            draft.Fail(Reasons.ContradictoryInput, message, draft.Lines[0]);
        }
    }
}
