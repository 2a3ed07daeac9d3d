using System.IO.Hashing;
using Google.Protobuf;

namespace LifeGrpc.Server;

internal sealed class Batch<TResult>
{
    public List<TResult> Results { get; } = [];

    public List<Wire.Notice> Notices { get; } = [];

    public Wire.Checkpoint? Checkpoint { get; set; }

    public Wire.Summary? Summary { get; set; }
}

internal interface IOutbox
{
    bool IsFull { get; }

    /// <summary>Adds a result or a notice.</summary>
    void Add(IMessage item);

    /// <summary>Makes later checkpoints depend on something that is not sent.</summary>
    void Mix(ulong fingerprint);

    /// <summary>Sends what has been added; with a summary, as the last message.</summary>
    Task FlushAsync(Wire.Summary? summary = null);
}

/// <summary>
/// Batches results and notices. A resumed call is worked again from its start: what the caller already has is
/// hashed instead of sent, and must hash as it did before.
/// </summary>
internal sealed class Outbox<TResult>(Wire.Checkpoint? resume, bool inProcess, Func<Batch<TResult>, Task> send)
    : IOutbox
    where TResult : IMessage
{
    private const int BatchBytes = 256 << 10;
    private readonly XxHash3 _digest = new();
    private readonly long _skipped = resume is { Offset: < 0 }
        ? throw Failure.Invalid("INVALID_CHECKPOINT", $"An offset cannot be negative.")
        : resume?.Offset ?? 0;
    private Batch<TResult> _batch = new();
    private byte[] _scratch = [];
    private long _offset;
    private ulong _fingerprint;
    private int _bytes;

    public bool IsFull => _bytes >= BatchBytes;

    public void Add(IMessage item)
    {
        int size = inProcess && resume is null ? 0 : Hash(item);
        if (++_offset <= _skipped)
        {
            RequireSame(_offset < _skipped || Digest() == resume!.Digest);
            return;
        }

        _bytes += size;
        if (item is Wire.Notice notice)
        {
            _batch.Notices.Add(notice);
        }
        else
        {
            _batch.Results.Add((TResult)item);
        }
    }

    public void Mix(ulong fingerprint) => _fingerprint = (_fingerprint * 31) + fingerprint;

    public Task FlushAsync(Wire.Summary? summary = null)
    {
        RequireSame(summary is null || _offset >= _skipped);
        if (summary is null && _batch.Results.Count + _batch.Notices.Count == 0)
        {
            return Task.CompletedTask;
        }

        Batch<TResult> full = _batch;
        (full.Summary, full.Checkpoint) = (summary, inProcess ? null : new() { Offset = _offset, Digest = Digest() });
        (_batch, _bytes) = (new(), 0);
        return send(full);
    }

    private static void RequireSame(bool same)
    {
        if (!same)
        {
            throw Failure.Of(
                StatusCode.FailedPrecondition,
                "SOURCE_CHANGED",
                "The input or options differ from those of the call being resumed; start again."
            );
        }
    }

    private ByteString Digest() => ByteString.CopyFrom(_digest.GetCurrentHash());

    private int Hash(IMessage item)
    {
        // A fingerprint waits for the next item, so that the digest depends on the offset alone and not on batching.
        if (_fingerprint != 0)
        {
            _digest.Append(BitConverter.GetBytes(_fingerprint));
            _fingerprint = 0;
        }

        int size = item.CalculateSize();
        _scratch = _scratch.Length >= size ? _scratch : new byte[2 * size];
        item.WriteTo(_scratch.AsSpan(0, size));
        _digest.Append(_scratch.AsSpan(0, size));
        return size;
    }
}
