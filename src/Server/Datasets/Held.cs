namespace LifeGrpc.Server;

/// <summary>Keeps what took long to read, until its files change or it has gone unused for longest.</summary>
/// <param name="mostBytes">What all of it may take.</param>
internal sealed class Held(long mostBytes)
{
    private const int MostEntries = 1000;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Entry> _entries = [];
    private long _clock;

    public long MostBytes => mostBytes;

    /// <summary>What is kept under a key. It is loaded if its stamp has changed, once for all who ask meanwhile.</summary>
    public async Task<T> GetAsync<T>(
        string key,
        string stamp,
        Func<Task<T>> load,
        Func<T, long> bytesOf,
        CancellationToken cancellation
    )
        where T : class
    {
        while (true)
        {
            (Entry entry, bool isNew) = Find(key, stamp);
            if (isNew)
            {
                return await LoadAsync(key, entry, load, bytesOf);
            }

            // Whoever was loading it may have failed or left.
            if (await entry.Value.Task.WaitAsync(cancellation) is T value)
            {
                return value;
            }
        }
    }

    public void Clear()
    {
        lock (_lock)
        {
            _entries.Clear();
        }
    }

    private (Entry Entry, bool IsNew) Find(string key, string stamp)
    {
        lock (_lock)
        {
            bool isNew = _entries.GetValueOrDefault(key)?.Stamp != stamp;
            if (isNew)
            {
                _entries[key] = new(stamp);
            }

            _entries[key].LastUsed = ++_clock;
            return (_entries[key], isNew);
        }
    }

    private async Task<T> LoadAsync<T>(string key, Entry entry, Func<Task<T>> load, Func<T, long> bytesOf)
        where T : class
    {
        T? value = null;
        try
        {
            value = await load();
            return value;
        }
        finally
        {
            Settle(key, entry, value is null ? long.MaxValue : bytesOf(value));
            entry.Value.SetResult(value);
        }
    }

    private void Settle(string key, Entry entry, long bytes)
    {
        lock (_lock)
        {
            if (bytes > mostBytes && _entries.GetValueOrDefault(key) == entry)
            {
                _entries.Remove(key);
            }

            entry.Bytes = bytes;
            while (_entries.Count > MostEntries || _entries.Values.Sum(kept => kept.Bytes) > mostBytes)
            {
                _entries.Remove(_entries.MinBy(kept => kept.Value.LastUsed).Key);
            }
        }
    }

    private sealed class Entry(string stamp)
    {
        public string Stamp => stamp;

        public TaskCompletionSource<object?> Value { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public long Bytes { get; set; }

        public long LastUsed { get; set; }
    }
}
