using Spectre.Console;

namespace LifeGrpc.Cli;

/// <summary>Shows how much of the input has been read, from when the work has lasted long enough to wonder until it is disposed.</summary>
internal sealed class ProgressBar : IProgress<CallProgress>, IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(0.2);

    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Func<long?> _size;
    private readonly Func<long> _bytesRead;
    private readonly Task _shown;
    private long _sentBefore;
    private long _sent;
    private int _passes = 1;

    /// <param name="terminal">Where it goes.</param>
    /// <param name="size">The input's bytes, or null if that is not known.</param>
    /// <param name="bytesRead">The bytes that this process has read itself.</param>
    public ProgressBar(Terminal terminal, Func<long?> size, Func<long> bytesRead)
    {
        _size = size;
        _bytesRead = bytesRead;
        _shown = ShowAsync(terminal);
    }

    public void ExpectPasses(int passes) => _passes += passes;

    /// <summary>For work that reads its input again.</summary>
    public void StartNextCall() => _sentBefore += Interlocked.Exchange(ref _sent, 0);

    public void Report(CallProgress value) => _sent = value.BytesSent;

    /// <summary>Returns once the bar is off the screen.</summary>
    public void Dispose()
    {
        _ended.TrySetResult();
        _shown.GetAwaiter().GetResult();
    }

    private async Task ShowAsync(Terminal terminal)
    {
        if (await EndsWithinAsync(Delay))
        {
            return;
        }

        await using var error = new StreamWriter(terminal.Error, leaveOpen: true) { AutoFlush = true };
        IAnsiConsole screen = AnsiConsole.Create(
            new()
            {
                Out = new ScreenOutput(error, terminal.ErrorWidth),
                Ansi = AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
            }
        );
        long? size = _size();
        ProgressColumn[] columns = size is null
            ? [new ProgressBarColumn(), new ElapsedTimeColumn()]
            : [new ProgressBarColumn(), new PercentageColumn(), new DownloadedColumn(), new RemainingTimeColumn()];
        await screen.Progress().AutoClear(true).Columns(columns).StartAsync(display => FollowAsync(display, size));
    }

    private async Task FollowAsync(ProgressContext display, long? size)
    {
        ProgressTask reading = display.AddTask("Reading").IsIndeterminate(size is null);
        do
        {
            long done = _bytesRead() + _sentBefore + _sent;
            reading.MaxValue = Math.Max(done + 1, size * _passes ?? 0);
            reading.Value = done;
        } while (!await EndsWithinAsync(Period));
    }

    private async Task<bool> EndsWithinAsync(TimeSpan time) =>
        await Task.WhenAny(_ended.Task, Task.Delay(time)) == _ended.Task;
}
