using System.Collections.Concurrent;

namespace LifeGrpc.Server;

/// <summary>
/// The workers that found no more jobs, and take shares of those that still run. A share goes only to a worker that is
/// free, so the one that the consumer waits for is never stuck behind a later one.
/// </summary>
internal sealed class IdleWorkers(int workers, CallLife life) : IDisposable
{
    private readonly BlockingCollection<Action> _shares = [];
    private readonly SemaphoreSlim _free = new(0);
    private int _withJobs = workers;

    /// <summary>Whether a worker was free. It then waits for <see cref="Give"/>.</summary>
    public bool TryReserve() => _free.Wait(0);

    public void Give(Action share) => _shares.Add(share);

    /// <summary>Works on shares until every worker has joined.</summary>
    public void Join()
    {
        if (Interlocked.Decrement(ref _withJobs) == 0)
        {
            _shares.CompleteAdding();
        }

        _free.Release();
        foreach (Action share in _shares.GetConsumingEnumerable(life.Token))
        {
            share();
            _free.Release();
        }
    }

    public void Dispose()
    {
        _shares.Dispose();
        _free.Dispose();
    }
}
