namespace LifeGrpc.Formats;

/// <summary>Tells which rows of a sample have the same keys, for one choice of key columns after another.</summary>
internal sealed class RowGroups(Row[] rows)
{
    private readonly Dictionary<int, int[]> _byColumn = [];

    /// <summary>A number for each row, which those with the same names in the columns share.</summary>
    public int[] By(int[] columns)
    {
        int[] groups = new int[rows.Length];
        foreach (int column in columns)
        {
            groups = Numbered(groups.Zip(By(column), (group, name) => (long)group * rows.Length + name));
        }

        return groups;
    }

    private static int[] Numbered<T>(IEnumerable<T> values)
        where T : notnull
    {
        Dictionary<T, int> numbers = [];
        return [.. values.Select(value => numbers.TryAdd(value, numbers.Count) ? numbers.Count - 1 : numbers[value])];
    }

    private int[] By(int column)
    {
        if (!_byColumn.TryGetValue(column, out int[]? names))
        {
            names = Numbered(rows.Select(row => Shelf.Plain(row[column].Text)));
            _byColumn.Add(column, names);
        }

        return names;
    }
}
