namespace LifeGrpc.Formats;

/// <summary>
/// Finds the columns with unknown names that tell tables apart, as against flags, ratios and row numbers.
/// </summary>
internal static class KeyColumns
{
    /// <param name="candidates">The columns with no role yet.</param>
    /// <param name="known">Columns already known to tell rows of one age apart.</param>
    /// <param name="rows">A sample of the data, with each row's age.</param>
    /// <param name="whole">Whether the sample is all the data.</param>
    public static int[] Find(int[] candidates, int[] known, IReadOnlyList<(Row Row, double Age)> rows, bool whole)
    {
        string Key(Row row, IEnumerable<int> columns) =>
            string.Join('\u001F', columns.Select(column => row[column].Text));
        int Repeats(int[] columns) => rows.Count - rows.DistinctBy(row => (Key(row.Row, columns), row.Age)).Count();
        if (candidates.Length == 0 || (whole && Repeats(known) == 0))
        {
            return [];
        }

        // In a file written table by table, a key changes only where the ages start again.
        var steps = rows.Zip(rows.Skip(1)).ToArray();
        int direction = Math.Sign(steps.Sum(step => step.Second.Age.CompareTo(step.First.Age)));
        var within = steps.Where(step => step.Second.Age.CompareTo(step.First.Age) == direction).ToArray();
        if (direction != 0 && within.Length >= 0.66 * steps.Length)
        {
            return
            [
                .. candidates.Where(column =>
                    rows.Any(row => !row.Row[column].IsEmpty)
                    && within.All(step => step.First.Row[column] == step.Second.Row[column])
                ),
            ];
        }

        // Otherwise take, from the fewest values up, each column that resolves repeated ages.
        int[] keys = [];
        foreach (int column in candidates.OrderBy(column => rows.DistinctBy(row => row.Row[column]).Count()))
        {
            int[] more = [.. known, .. keys, column];
            keys =
                Repeats(more) < Repeats([.. known, .. keys])
                && 2 * rows.DistinctBy(row => row.Row[column]).Count() <= rows.Count
                    ? [.. keys, column]
                    : keys;
        }

        return [.. keys.Order()];
    }

    /// <summary>In a long table, the measure's name, code, label and unit change within a table, so none is a key.</summary>
    public static bool GoesWithMeasure(HeaderBand band, int column, IReadOnlyList<Row> sample)
    {
        if (band.MeasureColumn is not { } named)
        {
            return false;
        }

        int measures = sample.DistinctBy(row => row[named]).Count();
        bool changesOnlyWithIt =
            sample.DistinctBy(row => row[column]).Count() > 1
            && sample.DistinctBy(row => (row[named], row[column])).Count() == measures;

        // The sample of a large file may hold one measure only.
        return column == named
            || changesOnlyWithIt
            || Vocabulary.WordsOf(band.Name(column)) is [.. var name, "code" or "id"]
                && name.SequenceEqual(Vocabulary.WordsOf(band.Name(named)))
            || Vocabulary.MeasureOf(sample[0][column].Text) is { } measure
                && measure == Vocabulary.MeasureOf(sample[0][named].Text);
    }
}
