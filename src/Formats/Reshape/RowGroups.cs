namespace LifeGrpc.Formats;

/// <summary>Tells which rows of a sample have the same keys, for one choice of key columns after another.</summary>
internal sealed class RowGroups(Row[] rows, double[] ages)
{
    private readonly Dictionary<int, int[]> _byColumn = [];
    private readonly int[] _byAge = Numbered(ages);

    /// <summary>A number for each row, which those with the same names in the columns share.</summary>
    public int[] By(int[] columns) =>
        columns.Aggregate(new int[rows.Length], (groups, column) => Split(groups, By(column)));

    /// <summary>How many rows have the age and the names of an earlier row.</summary>
    public int Repeats(int[] columns) => rows.Length == 0 ? 0 : rows.Length - 1 - Split(By(columns), _byAge).Max();

    /// <summary>Numbers the different values from 0, in the order in which they come.</summary>
    private static int[] Numbered<T>(IEnumerable<T> values)
        where T : notnull
    {
        Dictionary<T, int> seen = [];
        return [.. values.Select(value => seen.TryAdd(value, seen.Count) ? seen.Count - 1 : seen[value])];
    }

    private int[] Split(int[] groups, int[] names) =>
        Numbered(groups.Zip(names, (group, name) => (long)group * rows.Length + name));

    private int[] By(int column)
    {
        if (!_byColumn.TryGetValue(column, out int[]? names))
        {
            var plain = new PlainNames();
            names = Numbered(rows.Select(row => plain.Of(row[column].Text)));
            _byColumn.Add(column, names);
        }

        return names;
    }
}
