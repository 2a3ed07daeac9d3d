namespace LifeGrpc.Server;

/// <summary>
/// Lets as many calls work at once as the memory budget has queues and buffers for. A call that is waiting on its caller
/// steps aside for one that is queued, and is ended if the heap cannot hold both.
/// </summary>
internal sealed class WorkSlots : IDisposable
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);
    private const int LooksToStepAside = 3;

    // A caller that has only paused is not worth the work of resuming.
    private static readonly TimeSpan LeastStall = TimeSpan.FromSeconds(1);

    // So much may move while a call stands aside, so that a trickle never takes a slot.
    private const long BytesAside = 256 << 10;

    private readonly Lock _lock = new();
    private readonly Dictionary<CallLife, int> _looksWaiting = [];
    private readonly Dictionary<CallLife, long> _bytesWhenSetAside = [];
    private readonly List<(CallLife Call, TaskCompletionSource Turn)> _queue = [];
    private readonly ServerLimits _limits;
    private readonly Timer _timer;
    private bool _isNewestNext;

    public WorkSlots(ServerLimits limits)
    {
        _limits = limits;
        _timer = new(_ => Look());
    }

    /// <summary>Completes once the call may go on: at once if it has a slot, or may still move bytes without one.</summary>
    public Task TurnAsync(CallLife call)
    {
        lock (_lock)
        {
            bool isAside = _bytesWhenSetAside.TryGetValue(call, out long before);
            if (_looksWaiting.ContainsKey(call) || (isAside && call.Caller.Bytes - before < BytesAside))
            {
                return Task.CompletedTask;
            }

            TaskCompletionSource turn = _queue.Find(queued => queued.Call == call).Turn ?? Enqueue(call);
            return turn.Task.WaitAsync(call.Token);
        }
    }

    public void Leave(CallLife call)
    {
        lock (_lock)
        {
            _looksWaiting.Remove(call);
            _bytesWhenSetAside.Remove(call);
            _queue.RemoveAll(queued => queued.Call == call);
            Admit();
        }
    }

    public void Dispose() => _timer.Dispose();

    private TaskCompletionSource Enqueue(CallLife call)
    {
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _bytesWhenSetAside.Remove(call);
        _queue.Add((call, turn));
        Admit();
        if (_queue.Count == 1)
        {
            _timer.Change(BetweenLooks, Timeout.InfiniteTimeSpan);
        }

        return turn;
    }

    private void Look()
    {
        lock (_lock)
        {
            if (_queue.Count == 0)
            {
                return;
            }

            Array.ForEach([.. _looksWaiting.Keys], SetAsideIfWaiting);
            Admit();
            _timer.Change(BetweenLooks, Timeout.InfiniteTimeSpan);
        }
    }

    private void SetAsideIfWaiting(CallLife call)
    {
        _looksWaiting[call] = call.Caller.Waited is null ? 0 : _looksWaiting[call] + 1;
        if (_looksWaiting[call] >= LooksToStepAside)
        {
            _looksWaiting.Remove(call);
            _bytesWhenSetAside[call] = call.Caller.Bytes;
        }
    }

    /// <summary>Takes from the queue's two ends by turns, so that a crowd neither holds up a new call nor starves an old one.</summary>
    private void Admit()
    {
        while (_queue.Count > 0 && _looksWaiting.Count < _limits.CallsAtWork && MakeRoom())
        {
            int next = _isNewestNext ? _queue.Count - 1 : 0;
            _isNewestNext = !_isNewestNext;
            _looksWaiting[_queue[next].Call] = 0;
            _queue[next].Turn.SetResult();
            _queue.RemoveAt(next);
        }
    }

    /// <summary>Whether one more call may work, if need be in place of the one that has stalled longest.</summary>
    private bool MakeRoom()
    {
        CallLife[] holding = [.. _bytesWhenSetAside.Keys.Where(call => call.Caller.Bytes >= BytesAside)];
        if (holding.Length == 0 || HeapHasRoom())
        {
            return true;
        }

        CallLife longest = holding.MaxBy(call => call.Caller.Waited)!;
        if (!(longest.Caller.Waited >= LeastStall))
        {
            return _looksWaiting.Count == 0;
        }

        // Much of the heap may be garbage.
        GC.Collect();
        if (!HeapHasRoom())
        {
            _bytesWhenSetAside.Remove(longest);
            longest.Evict();
        }

        return true;
    }

    /// <summary>The other half of the budget is kept for the calls at work.</summary>
    private bool HeapHasRoom() => GC.GetTotalMemory(forceFullCollection: false) <= _limits.MaxMemoryBytes / 2;
}
