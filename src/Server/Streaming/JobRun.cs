using System.Diagnostics;

namespace LifeGrpc.Server;

/// <summary>Runs one job. Where working on its steps takes much longer than reading them, idle workers get shares of them.</summary>
internal sealed class JobRun<TResult>(Outlet<TResult> outlet, IdleWorkers idle)
{
    // A share takes about so long: enough to be worth waking a thread, and too little to keep the others waiting.
    private static readonly long ShareTicks = Stopwatch.Frequency / 100;
    private const int MostStepsInShare = 256;

    // A step that changes threads leaves its caches and spare arrays behind, which costs about as much as reading it.
    private const double LeastWorkPerRead = 2;

    private List<IEnumerable<Item<TResult>>> _share = [];
    private long _lastTick = Stopwatch.GetTimestamp();
    private Pace _reading;
    private Pace _working;

    private bool IsWorthSharing => _working.Ticks > ShareTicks && _working.Mean > LeastWorkPerRead * _reading.Mean;

    public void Run(IEnumerable<IEnumerable<Item<TResult>>> steps)
    {
        long shareStart = 0;
        foreach (IEnumerable<Item<TResult>> step in steps)
        {
            _reading = _reading.With(Lap());
            bool isSharing = _share.Count > 0;
            if (!isSharing && !(IsWorthSharing && idle.TryReserve()))
            {
                outlet.Add(step);
                _working = _working.With(Lap());
                continue;
            }

            shareStart = isSharing ? shareStart : _lastTick;
            _share.Add(step);

            // Steps that took long to read hold much memory.
            double ticks = Math.Max(_share.Count * _working.Mean, _lastTick - shareStart);
            if (ticks >= ShareTicks || _share.Count == MostStepsInShare)
            {
                HandOver();
                _ = Lap();
            }
        }

        HandOver();
        outlet.Close();
    }

    /// <summary>Passes on all that was read so far.</summary>
    public void HandOver()
    {
        outlet.Flush();
        if (_share.Count == 0)
        {
            return;
        }

        List<IEnumerable<Item<TResult>>> share = _share;
        Outlet<TResult> branch = outlet.Branch();
        _share = [];
        idle.Give(() =>
        {
            share.ForEach(branch.Add);
            branch.Close();
        });
    }

    /// <summary>The ticks since the last lap.</summary>
    private long Lap()
    {
        long before = _lastTick;
        _lastTick = Stopwatch.GetTimestamp();
        return _lastTick - before;
    }

    private readonly record struct Pace(long Steps, long Ticks)
    {
        public double Mean => (double)Ticks / Steps;

        public Pace With(long ticks) => new(Steps + 1, Ticks + ticks);
    }
}
