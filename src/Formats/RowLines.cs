namespace LifeGrpc.Formats;

/// <summary>The lines of some rows. Most rows follow each other, and then only the first line is kept.</summary>
internal readonly struct RowLines
{
    private readonly long _first;
    private readonly int _count;
    private readonly Func<int, long>? _scattered;

    public RowLines(int count, Func<int, long> lineOf)
    {
        _count = count;
        _scattered = lineOf;
    }

    public RowLines(ReadOnlySpan<long> lines)
    {
        _count = lines.Length;
        _first = lines.IsEmpty ? 0 : lines[0];
        for (int row = 0; row < lines.Length; row++)
        {
            if (lines[row] != _first + row)
            {
                _scattered = lines.ToArray().ElementAt;
                break;
            }
        }
    }

    public long? this[int? row] => row < _count ? _scattered?.Invoke(row.Value) ?? _first + row : null;
}
