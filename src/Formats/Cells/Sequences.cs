using System.Text;

namespace LifeGrpc.Formats;

/// <summary>Small questions that the reader asks of many kinds of list.</summary>
internal static class Sequences
{
    /// <summary>The first answer that is not null.</summary>
    public static TResult? FirstOf<T, TResult>(this IEnumerable<T> items, Func<T, TResult?> answer)
        where TResult : struct => items.Select(answer).FirstOrDefault(found => found is not null);

    public static IEnumerable<int> Indexes<T>(this T[] items) => Enumerable.Range(0, items.Length);

    /// <summary>Each value less the one before.</summary>
    public static IEnumerable<double> Rises(this double[] values) =>
        values.Zip(values.Skip(1), (before, after) => after - before);

    /// <summary>For a name that is only compared.</summary>
    public static StringBuilder AppendYears(this StringBuilder name, Years? years) =>
        name.Append((char)(years?.First ?? 0)).Append((char)(years?.Last ?? 0));
}
