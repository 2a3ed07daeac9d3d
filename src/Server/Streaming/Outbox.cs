using System.IO.Hashing;
using Google.Protobuf;

namespace LifeGrpc.Server;

/// <summary>
/// Batches results and notices. A resumed call is worked again from its start: what the caller already has is
/// hashed instead of sent, and must hash as it did before.
/// </summary>
internal sealed class Outbox<TResponse, TResult>
    where TResponse : Wire.ICallResponse<TResult>, new()
    where TResult : IMessage
{
    private const int BatchBytes = 256 << 10;

    // With a full batch before it, an item of this size still fits the 4 MiB that clients accept.
    private const int MostItemBytes = (4 << 20) - 2 * BatchBytes;

    private readonly XxHash3 _digest = new();
    private readonly Wire.Checkpoint? _resume;
    private readonly bool _inProcess;
    private readonly Func<TResponse, Task> _send;
    private TResponse _batch = new();
    private byte[] _scratch = [];
    private long _offset;
    private ulong _fingerprint;
    private int _bytes;

    public Outbox(Wire.Checkpoint? resume, bool inProcess, Func<TResponse, Task> send)
    {
        if (resume?.Offset < 0)
        {
            throw Failure.Invalid(Reasons.InvalidCheckpoint, "resume.offset", $"An offset cannot be negative.");
        }

        _resume = resume;
        _inProcess = inProcess;
        _send = send;
    }

    public bool IsFull => _bytes >= BatchBytes;

    private long AlreadySent => _resume?.Offset ?? 0;

    public void Add(TResult result)
    {
        if (IsNew(result))
        {
            _batch.Results.Add(result);
        }
    }

    public void Add(Wire.Notice notice)
    {
        if (IsNew(notice))
        {
            _batch.Notices.Add(notice);
        }
    }

    /// <summary>Makes later checkpoints depend on something that is not sent.</summary>
    public void Mix(ulong fingerprint) => _fingerprint = (_fingerprint * 31) + fingerprint;

    /// <summary>Sends what has been added; with a summary, as the last message.</summary>
    public Task FlushAsync(Wire.Summary? summary = null)
    {
        RequireSame(summary is null || _offset >= AlreadySent);
        if (summary is null && _batch.Results.Count + _batch.Notices.Count == 0)
        {
            return Task.CompletedTask;
        }

        TResponse full = _batch;
        full.Summary = summary;
        full.Checkpoint = _inProcess ? null : new() { Offset = _offset, Digest = Digest() };
        _batch = new();
        _bytes = 0;
        return _send(full);
    }

    private static void RequireSame(bool same)
    {
        if (!same)
        {
            throw Failure.Of(
                StatusCode.FailedPrecondition,
                Reasons.SourceChanged,
                "The input or options differ from those of the call being resumed; start again."
            );
        }
    }

    /// <summary>Moves the checkpoint past an item; false if the caller has the item already.</summary>
    private bool IsNew(IMessage item)
    {
        int size = _inProcess && _resume is null ? 0 : Hash(item);
        Failure.RequireWithin(size, MostItemBytes, "MaxMessageBytes", "A result or notice");
        _offset++;
        if (_offset <= AlreadySent)
        {
            RequireSame(_offset < AlreadySent || Digest() == _resume!.Digest);
            return false;
        }

        _bytes += size;
        return true;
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
        if (_scratch.Length < size)
        {
            _scratch = new byte[2 * size];
        }

        item.WriteTo(_scratch.AsSpan(0, size));
        _digest.Append(_scratch.AsSpan(0, size));
        return size;
    }
}
