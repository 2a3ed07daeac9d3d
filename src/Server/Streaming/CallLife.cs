using System.Threading.Channels;
using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>
/// Ends a streaming call, for the first of its causes: the caller leaves or idles, the server stops, or a part fails.
/// </summary>
internal sealed class CallLife : IDisposable
{
    // Cancelling a write resets the stream and loses the status, so a write under way gets a moment to finish.
    private static readonly TimeSpan WriteGrace = TimeSpan.FromSeconds(1);

    // These are never disposed, as a timer or an eviction may signal just after the call has ended.
    private readonly CancellationTokenSource _ended = new();
    private readonly CancellationTokenSource _reset = new();
    private readonly CancellationTokenRegistration[] _registrations;
    private readonly WorkSlots? _slots;
    private Exception? _cause;

    /// <param name="settings">The limits, and the signal to stop.</param>
    /// <param name="slots">Null in the user's own process, where no other call waits.</param>
    /// <param name="caller">Signals that the caller has gone.</param>
    public CallLife(ServiceSettings settings, WorkSlots? slots, CancellationToken caller)
    {
        int seconds = settings.Limits.MaxIdleSeconds;
        _slots = slots;
        Token = _ended.Token;
        Caller = new(TimeSpan.FromSeconds(seconds), () =>
            Fail(new LimitExceededException(nameof(ServerLimits.MaxIdleSeconds), seconds, "The wait for the caller"))
        );
        _registrations =
        [
            caller.Register(_ended.Cancel),
            Token.Register(() => _reset.CancelAfter(WriteGrace)),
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

    public CallerPace Caller { get; }

    public void Fail(Exception cause)
    {
        if (!Token.IsCancellationRequested)
        {
            Interlocked.CompareExchange(ref _cause, cause, null);
            _ended.Cancel();
        }
    }

    /// <summary>Ends a stalled call without grace, to free its memory. It returns at once.</summary>
    public void Evict() =>
        ThreadPool.QueueUserWorkItem(_ =>
        {
            Fail(
                Failure.Of(
                    StatusCode.Unavailable,
                    Reasons.LimitExceeded,
                    "The call stalled, and others needed its memory; resume from the last checkpoint.",
                    nameof(ServerLimits.MaxMemoryBytes)
                )
            );
            _reset.Cancel();
        });

    /// <summary>Runs the call in its turn, and throws what ended it rather than the cancellation that followed.</summary>
    public async Task RunAsync(Func<Task> call)
    {
        try
        {
            await (_slots?.TurnAsync(this) ?? Task.CompletedTask);
            await call();
        }
        catch when (_cause is not null)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(_cause);
        }
    }

    public async Task<T?> ReadAsync<T>(IAsyncStreamReader<T> requests)
        where T : class, IMessage
    {
        if (_slots is null)
        {
            return await NextAsync(requests);
        }

        Caller.BeginRead();
        T? request = await NextAsync(requests);
        Caller.EndRead(request?.CalculateSize() ?? 0);
        await _slots.TurnAsync(this);
        return request;
    }

    public async Task WriteAsync<T>(IServerStreamWriter<T> responses, T message, int bytes)
    {
        Token.ThrowIfCancellationRequested();
        if (_slots is null)
        {
            await responses.WriteAsync(message, _reset.Token);
            return;
        }

        Caller.BeginWrite(bytes);
        await responses.WriteAsync(message, _reset.Token);
        Caller.EndWrite();
        await _slots.TurnAsync(this);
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
        _slots?.Leave(this);
        Array.ForEach(_registrations, registration => registration.Dispose());
        Caller.Dispose();
    }

    private async Task<T?> NextAsync<T>(IAsyncStreamReader<T> requests)
        where T : class
    {
        try
        {
            return await requests.MoveNext(Token) ? requests.Current : null;
        }
        catch (IOException error) when (error is not InvalidProtocolBufferException)
        {
            throw new OperationCanceledException("The connection was reset.", error);
        }
    }
}
