namespace LifeGrpc.Client.Sdk;

/// <summary>
/// The results of a streaming call, in a fixed order. Enumerating it makes the call; leaving the loop, or the token of
/// <c>WithCancellation</c>, cancels it. A call that fails or is cut short throws <see cref="LifeGrpcException"/>.
/// </summary>
/// <typeparam name="T">The kind of result.</typeparam>
public sealed class CallResults<T> : IAsyncEnumerable<T>
{
    private readonly Func<Action<long>, CancellationToken, IAsyncEnumerable<Batch<T>>> _call;
    private readonly List<Notice> _notices = [];
    private Action<Notice>? _onNotice;
    private IProgress<CallProgress>? _progress;

    internal CallResults(Func<Action<long>, CancellationToken, IAsyncEnumerable<Batch<T>>> call) => _call = call;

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

    /// <inheritdoc/>
    public async IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        long sent = 0;
        long results = 0;
        Summary = null;
        _notices.Clear();
        void OnSent(long bytes)
        {
            sent = bytes;
            _progress?.Report(new(sent, results));
        }

        await foreach (Batch<T> batch in _call(OnSent, cancellationToken).ConfigureAwait(false))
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

internal sealed record Batch<T>(
    IReadOnlyList<T> Results,
    IReadOnlyList<Notice> Notices,
    Checkpoint? Checkpoint,
    Summary? Summary
);
