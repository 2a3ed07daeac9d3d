using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <summary>
/// Ends a streaming call, for the first of its causes: the caller leaves or idles, the server stops, or a part fails.
/// </summary>
internal sealed class CallLife : IDisposable
{
    // Cancelling a write resets the stream and loses the status, so a write under way gets a moment to finish.
    private static readonly TimeSpan WriteGrace = TimeSpan.FromSeconds(1);
    private readonly CancellationTokenSource _ended;
    private readonly CancellationTokenSource _readIdle = new();
    private readonly CancellationTokenSource _writeIdle = new();
    private readonly CancellationTokenRegistration[] _registrations;
    private readonly TimeSpan _idle;
    private Exception? _cause;

    public CallLife(ServiceSettings settings, CancellationToken caller)
    {
        _ended = CancellationTokenSource.CreateLinkedTokenSource(caller);
        _idle = settings.InProcess ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(settings.Limits.MaxIdleSeconds);
        Token = _ended.Token;
        void Idle() =>
            Fail(
                new LimitExceededException(
                    nameof(ServerLimits.MaxIdleSeconds),
                    settings.Limits.MaxIdleSeconds,
                    "The wait for the caller"
                )
            );
        _registrations =
        [
            Token.Register(() => _writeIdle.CancelAfter(WriteGrace)),
            _readIdle.Token.Register(Idle),
            _writeIdle.Token.Register(Idle),
            settings.Stopping.Register(() =>
                Fail(
                    Failure.Of(
                        StatusCode.Unavailable,
                        Reasons.ShuttingDown,
                        "The server is shutting down; resume from the last checkpoint."
                    )
                )
            ),
        ];
    }

    public CancellationToken Token { get; }

    public void Fail(Exception cause)
    {
        if (!Token.IsCancellationRequested)
        {
            Interlocked.CompareExchange(ref _cause, cause, null);
            _ended.Cancel();
        }
    }

    /// <summary>Runs the call, and throws what ended it rather than the cancellation that followed.</summary>
    public async Task RunAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch when (_cause is not null)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(_cause);
        }
    }

    public async Task<T?> ReadAsync<T>(IAsyncStreamReader<T> requests)
        where T : class
    {
        _readIdle.CancelAfter(_idle);
        try
        {
            return await requests.MoveNext(Token) ? requests.Current : null;
        }
        catch (IOException error) when (error is not Google.Protobuf.InvalidProtocolBufferException)
        {
            throw new OperationCanceledException("The connection was reset.", error);
        }
        finally
        {
            _readIdle.CancelAfter(Timeout.InfiniteTimeSpan);
        }
    }

    public async Task WriteAsync<T>(IServerStreamWriter<T> responses, T message)
    {
        _writeIdle.CancelAfter(_idle);
        Token.ThrowIfCancellationRequested();
        await responses.WriteAsync(message, _writeIdle.Token);
        _writeIdle.CancelAfter(Timeout.InfiniteTimeSpan);
    }

    /// <summary>Blocks until the queue has room, or the call ends.</summary>
    public void Put<T>(ChannelWriter<T> queue, T item)
    {
        if (!queue.TryWrite(item))
        {
            queue.WriteAsync(item, Token).AsTask().GetAwaiter().GetResult();
        }
    }

    public void Dispose()
    {
        Array.ForEach(_registrations, registration => registration.Dispose());
        _ended.Dispose();
        _readIdle.Dispose();
        _writeIdle.Dispose();
    }
}
