namespace LifeGrpc.Client.Sdk;

/// <summary>
/// The results of a streaming call, in a fixed order. Enumerating it makes the call; leaving the loop, or the token of
/// <c>WithCancellation</c>, cancels it. A call that fails or is cut short throws <see cref="LifeGrpcException"/>.
/// </summary>
/// <typeparam name="T">The kind of result.</typeparam>
public sealed class CallResults<T> : IAsyncEnumerable<T>
{
    private readonly StartCall<T> _call;
    private readonly List<Notice> _notices = [];
    private Action<Notice>? _onNotice;
    private IProgress<CallProgress>? _progress;
    private DateTimeOffset _deadline = DateTimeOffset.MaxValue;
    private CancellationToken _cancellation;

    internal CallResults(StartCall<T> call) => _call = call;

    /// <summary>
    /// What was assumed, doubted or rejected so far, unless <see cref="OnNotice"/> takes the notices.
    /// </summary>
    public IReadOnlyList<Notice> Notices => _notices;

    /// <summary>The counts of the whole call; null until it has ended well.</summary>
    public Summary? Summary { get; private set; }

    /// <summary>Hands each notice over as it arrives, instead of keeping it.</summary>
    public CallResults<T> OnNotice(Action<Notice> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        _onNotice = handler;
        return this;
    }

    /// <summary>Reports after each chunk sent and each batch received, from any thread.</summary>
    public CallResults<T> WithProgress(IProgress<CallProgress> progress)
    {
        ArgumentNullException.ThrowIfNull(progress);
        _progress = progress;
        return this;
    }

    /// <summary>Fails the call with <c>DEADLINE_EXCEEDED</c> if it has not ended by then, resumes included.</summary>
    public CallResults<T> WithDeadline(DateTimeOffset deadline)
    {
        _deadline = deadline;
        return this;
    }

    /// <summary>Cancels the call, whoever enumerates it. Unlike <c>WithCancellation</c>, it keeps these results' own members at hand.</summary>
    public CallResults<T> WithCancellationToken(CancellationToken cancellationToken)
    {
        _cancellation = cancellationToken;
        return this;
    }

    /// <inheritdoc/>
    public async IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, _cancellation);
        cancellationToken = _cancellation.CanBeCanceled ? either.Token : cancellationToken;
        long sent = 0;
        long results = 0;
        Summary = null;
        _notices.Clear();
        void OnSent(long bytes)
        {
            sent = bytes;
            _progress?.Report(new(sent, results));
        }

        await foreach (Batch<T> batch in _call(OnSent, _deadline, cancellationToken).ConfigureAwait(false))
        {
            foreach (Notice notice in batch.Notices)
            {
                (_onNotice ?? _notices.Add)(notice);
            }

            for (int i = 0; i < batch.Results.Count; i++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return batch.Results[i];
            }

            results += batch.Results.Count;
            _progress?.Report(new(sent, results));
            Summary = batch.Summary;
        }
    }
}

/// <summary>How far a streaming call has got.</summary>
/// <param name="BytesSent">File bytes sent; it starts again from zero on a resume.</param>
/// <param name="Results">Results received.</param>
public readonly record struct CallProgress(long BytesSent, long Results);

internal delegate IAsyncEnumerable<Batch<T>> StartCall<T>(
    Action<long> onSent,
    DateTimeOffset deadline,
    CancellationToken cancellation
);

internal sealed record Batch<T>(
    IReadOnlyList<T> Results,
    IReadOnlyList<Notice> Notices,
    Checkpoint? Checkpoint,
    Summary? Summary
);
