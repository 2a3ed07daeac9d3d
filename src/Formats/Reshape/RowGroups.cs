using System.Runtime.InteropServices;

namespace LifeGrpc.Formats;

/// <summary>Tells which rows of a sample have the same keys, for one choice of key columns after another.</summary>
internal sealed class RowGroups(Row[] rows, double[] ages)
{
    private readonly Dictionary<int, int[]> _byColumn = [];
    private readonly Dictionary<long, int> _pairs = [];
    private readonly int[] _byAge = Numbered(Array.ConvertAll(ages, BitConverter.DoubleToInt64Bits), []);

    /// <summary>A number for each row, which those with the same names in the columns share.</summary>
    public int[] By(int[] columns) =>
        columns.Aggregate(new int[rows.Length], (groups, column) => Split(groups, By(column)));

    /// <summary>How many rows have the age and the names of an earlier row.</summary>
    public int Repeats(int[] columns) => rows.Length == 0 ? 0 : rows.Length - 1 - Split(By(columns), _byAge).Max();

    /// <summary>Numbers the different values from 0, in the order in which they come.</summary>
    private static int[] Numbered<T>(T[] values, Dictionary<T, int> seen)
        where T : IEquatable<T>
    {
        int[] numbers = new int[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // Most rows have the keys of the row above.
            bool isAsAbove = i > 0 && values[i].Equals(values[i - 1]);
            numbers[i] = isAsAbove ? numbers[i - 1] : NumberOf(values[i], seen);
        }

        return numbers;
    }

    private static int NumberOf<T>(T value, Dictionary<T, int> seen)
        where T : notnull
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, value, out bool isKnown);
        number = isKnown ? number : seen.Count - 1;
        return number;
    }

    private int[] Split(int[] groups, int[] names)
    {
        long[] pairs = new long[rows.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = (long)groups[i] * rows.Length + names[i];
        }

        _pairs.Clear();
        return Numbered(pairs, _pairs);
    }

    private int[] By(int column)
    {
        if (!_byColumn.TryGetValue(column, out int[]? names))
        {
            var plain = new PlainNames();
            names = Numbered(Array.ConvertAll(rows, row => plain.Of(row[column].Text)), []);
            _byColumn.Add(column, names);
        }

        return names;
    }
}
