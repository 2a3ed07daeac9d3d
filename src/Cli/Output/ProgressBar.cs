using System.Diagnostics;

namespace LifeGrpc.Cli;

/// <summary>Shows how much of the input has been read, once the work has lasted long enough to wonder.</summary>
internal sealed class ProgressBar : IProgress<CallProgress>, IDisposable
{
    private const int BarWidth = 24;
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(0.2);

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Terminal _terminal;
    private readonly Lazy<long?> _size;
    private readonly Func<long> _bytesRead;
    private readonly Timer _timer;
    private readonly Lock _turn = new();
    private CallProgress _call;
    private long _sentBefore;
    private int _passes = 1;
    private bool _ended;

    /// <param name="terminal">Where it goes.</param>
    /// <param name="size">The input's bytes, or null if that is not known.</param>
    /// <param name="bytesRead">The bytes that this process has read itself.</param>
    public ProgressBar(Terminal terminal, Lazy<long?> size, Func<long> bytesRead)
    {
        _terminal = terminal;
        _size = size;
        _bytesRead = bytesRead;
        _timer = new(_ => Show(), null, Delay, Period);
    }

    public static string LineOf(long done, long? total, long results, TimeSpan elapsed)
    {
        string found = results > 0 ? $", {Words.Count(results, "result")}" : "";
        if (total is not > 0)
        {
            string read = done > 0 ? $", {Size(done, done)} read" : "";
            return $"Working for {Duration(elapsed)}{read}{found}";
        }

        long whole = total.Value;
        double share = Math.Min(1, (double)done / whole);
        string bar = new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '-');
        string amount = $"{Size(Math.Min(done, whole), whole).Split(' ')[0]} of {Size(whole, whole)}";
        string left = share switch
        {
            0 => "",
            1 => $", finishing{found}",
            _ => $", {Duration(elapsed * (1 - share) / share)} left",
        };
        string percent = $"{(int)(100 * share)}%".PadLeft(4);
        return $"[{bar}] {percent}  {amount}{left}";
    }

    public void ExpectPasses(int passes) => Interlocked.Add(ref _passes, passes);

    /// <summary>For work that reads its input again.</summary>
    public void StartNextCall()
    {
        lock (_turn)
        {
            _sentBefore += _call.BytesSent;
            _call = default;
        }
    }

    public void Report(CallProgress value)
    {
        lock (_turn)
        {
            _call = value;
        }
    }

    public void Dispose()
    {
        lock (_turn)
        {
            _ended = true;
            _timer.Dispose();
            _terminal.ShowProgress("");
        }
    }

    /// <summary>In the unit that suits the whole.</summary>
    private static string Size(long bytes, long whole) =>
        whole switch
        {
            < 10_000_000 => $"{bytes / 1e3:N0} kB",
            < 10_000_000_000 => $"{bytes / 1e6:N0} MB",
            _ => $"{bytes / 1e9:N1} GB",
        };

    private static string Duration(TimeSpan time) =>
        time.TotalSeconds < 100 ? $"{Math.Ceiling(time.TotalSeconds)} s" : $"{time.TotalMinutes:N0} min";

    private void Show()
    {
        long? total = _size.Value * Volatile.Read(ref _passes);
        lock (_turn)
        {
            if (!_ended)
            {
                long done = _bytesRead() + _sentBefore + _call.BytesSent;
                _terminal.ShowProgress(LineOf(done, total, _call.Results, Stopwatch.GetElapsedTime(_start)));
            }
        }
    }
}
