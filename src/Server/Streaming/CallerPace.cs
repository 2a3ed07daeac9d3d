using System.Diagnostics;

namespace LifeGrpc.Server;

/// <summary>How a caller keeps up with its call: what has moved, and how long the call has waited for more.</summary>
internal sealed class CallerPace : IDisposable
{
    // A caller that sends less than this in all the idle time is as good as silent.
    private const int LeastProgress = 16 << 10;

    private readonly Lock _lock = new();
    private readonly TimeSpan _limit;
    private readonly Timer _idle;
    private readonly Stopwatch _reading = new();
    private readonly Stopwatch _writing = new();
    private long _bytesAtProgress;

    /// <param name="limit">How long the call may wait without progress.</param>
    /// <param name="onIdle">Called once it has waited so long.</param>
    public CallerPace(TimeSpan limit, Action onIdle)
    {
        _limit = limit;
        _idle = new(_ => onIdle());
    }

    /// <summary>The bytes read and written, with those of a write that is under way.</summary>
    public long Bytes { get; private set; }

    /// <summary>The wait since the caller's last progress; null unless the call is waiting now.</summary>
    public TimeSpan? Waited
    {
        get
        {
            lock (_lock)
            {
                Stopwatch wait = _writing.IsRunning ? _writing : _reading;
                return wait.IsRunning ? wait.Elapsed : null;
            }
        }
    }

    public void BeginRead() => Change(_reading.Start);

    public void EndRead(int bytes) =>
        Change(() =>
        {
            _reading.Stop();
            Bytes += bytes;
            if (Bytes - _bytesAtProgress >= LeastProgress)
            {
                NoteProgress();
            }
        });

    public void BeginWrite(int bytes) =>
        Change(() =>
        {
            _writing.Restart();
            Bytes += bytes;
        });

    public void EndWrite() =>
        Change(() =>
        {
            _writing.Stop();
            NoteProgress();
        });

    public void Dispose() => _idle.Dispose();

    private void NoteProgress()
    {
        _bytesAtProgress = Bytes;
        Action reset = _reading.IsRunning ? _reading.Restart : _reading.Reset;
        reset();
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            change();
            TimeSpan? left = _limit - Waited;
            _idle.Change(
                left < TimeSpan.Zero ? TimeSpan.Zero : left ?? Timeout.InfiniteTimeSpan,
                Timeout.InfiniteTimeSpan
            );
        }
    }
}
