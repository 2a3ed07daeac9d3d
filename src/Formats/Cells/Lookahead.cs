namespace LifeGrpc.Formats;

/// <summary>A sequence that can be looked into before it is consumed.</summary>
internal sealed class Lookahead<T>(IEnumerable<T> source) : IDisposable
{
    private readonly IEnumerator<T> _source = source.GetEnumerator();
    private readonly List<T> _items = [];
    private IEnumerator<T>? _ahead;
    private int _first;

    public T this[int offset] => _items[_first + offset];

    /// <summary>Whether all that was looked at has been consumed.</summary>
    public bool IsCaughtUp => _first >= _items.Count;

    public bool Has(int offset)
    {
        while (_first + offset >= _items.Count && (_ahead ?? _source).MoveNext())
        {
            _items.Add((_ahead ?? _source).Current);
        }

        return _first + offset < _items.Count;
    }

    public IEnumerable<T> From(int offset)
    {
        for (; Has(offset); offset++)
        {
            yield return this[offset];
        }
    }

    public void Drop(int count)
    {
        _first += count;
        if (2 * _first >= _items.Count)
        {
            _items.RemoveRange(0, _first);
            _first = 0;
        }
    }

    /// <summary>From here on, another thread makes the items of a long sequence.</summary>
    public void ReadAhead(ReadContext context)
    {
        const int ItemsInBatch = 1024;
        _ahead = Formats
            .ReadAhead.Of(Rest().Chunk(ItemsInBatch), batch => batch.Length == ItemsInBatch, context)
            .SelectMany(batch => batch)
            .GetEnumerator();
    }

    public void Dispose()
    {
        _ahead?.Dispose();
        _source.Dispose();
    }

    private IEnumerable<T> Rest()
    {
        while (_source.MoveNext())
        {
            yield return _source.Current;
        }
    }
}
