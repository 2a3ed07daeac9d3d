namespace LifeGrpc.Formats;

/// <summary>Tells rows that are visits to individuals, each of which would pass for a life.</summary>
internal static class VisitRows
{
    /// <summary>Whether the neighbouring rows with one value of a column are one individual, seen again and again.</summary>
    public static bool AreOf(SampledColumn individual, SampledColumn time, SampledColumn fate)
    {
        int[][] runs = [.. RunsOf(individual).Where(rows => rows.Length > 1)];
        bool GoesOn(int[] rows) => rows.Skip(1).All(row => time.ByRow[row] > time.ByRow[row - 1]);
        if (runs.Length < SampledColumn.FewestToTell || !runs.All(GoesOn))
        {
            return false;
        }

        // A cage's dead may be listed in order too. But its fates differ, and the living do not come first.
        bool repeatsFate =
            runs.All(rows => rows.DistinctBy(fate.TextAt).Count() == 1)
            && runs.DistinctBy(rows => fate.TextAt(rows[0])).Count() > 1;
        bool diesLast = runs.All(rows => rows.SkipLast(1).All(row => fate.ByRow[row] == 0));
        return repeatsFate || (diesLast && runs.Any(rows => fate.ByRow[rows[^1]] > 0));
    }

    private static IEnumerable<int[]> RunsOf(SampledColumn column)
    {
        int start = 0;
        for (int row = 1; row <= column.ByRow.Length; row++)
        {
            if (row == column.ByRow.Length || column.TextAt(row) != column.TextAt(start))
            {
                yield return [.. Enumerable.Range(start, row - start)];
                start = row;
            }
        }
    }
}
