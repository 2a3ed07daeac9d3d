namespace LifeGrpc.Server;

/// <summary>Lets a few calls run at once. Those of a burst wait for a while, and only so many of them.</summary>
internal sealed class CallQueue(ServerLimits limits) : IDisposable
{
    private readonly SemaphoreSlim _places = new(limits.MaxCalls);
    private long _calls;

    public async Task<T> RunAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        long calls = Interlocked.Increment(ref _calls);
        try
        {
            bool mayWait = calls - limits.MaxCalls <= limits.QueuedCalls;
            if (!mayWait || !await _places.WaitAsync(TimeSpan.FromSeconds(limits.MaxQueueSeconds), cancellation))
            {
                throw new LimitExceededException(
                    nameof(limits.MaxCalls),
                    limits.MaxCalls,
                    "The number of calls at once"
                );
            }

            try
            {
                return await call();
            }
            finally
            {
                _places.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref _calls);
        }
    }

    public void Dispose() => _places.Dispose();
}
