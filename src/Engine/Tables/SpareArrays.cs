namespace LifeGrpc.Engine;

/// <summary>
/// The arrays of a table that is done with, kept for the next table on the same thread. An archive's tables are all
/// one size, and new arrays for each would be a fifth of the time that it takes.
/// </summary>
internal static class SpareArrays
{
    private const int MostKept = 4;
    private const int LongestKept = 4096;

    [ThreadStatic]
    private static double[]?[]? _kept;

    /// <summary>An array of just that length, which may hold anything.</summary>
    public static double[] Take(int length)
    {
        foreach (ref double[]? kept in _kept.AsSpan())
        {
            if (kept is { } array && array.Length == length)
            {
                kept = null;
                return array;
            }
        }

        return GC.AllocateUninitializedArray<double>(length);
    }

    public static double[] CopyOf(ReadOnlyMemory<double> column)
    {
        double[] copy = Take(column.Length);
        column.CopyTo(copy);
        return copy;
    }

    /// <summary>Takes the arrays out of <paramref name="arrays"/>, so that none can be given back twice.</summary>
    public static void GiveBack(double[]?[] arrays)
    {
        _kept ??= new double[MostKept][];
        for (int i = 0; i < Math.Min(arrays.Length, MostKept); i++)
        {
            _kept[i] = arrays[i]?.Length <= LongestKept ? arrays[i] : null;
            arrays[i] = null;
        }
    }
}
