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

    // Clients accept 4 MiB in a message, of which the checkpoint and the items' own tags take a little.
    private const int MostMessageBytes = 4 << 20;
    private const int FramingBytes = 64;

    private readonly XxHash3 _digest = new();
    private readonly Wire.Checkpoint? _resume;
    private readonly bool _inProcess;
    private readonly Func<TResponse, int, Task> _send;
    private readonly Queue<(TResponse Batch, int Bytes)> _sealed = [];
    private TResponse _batch = new();
    private byte[] _scratch = [];
    private long _offset;
    private ulong _fingerprint;
    private int _bytes;

    public Outbox(Wire.Checkpoint? resume, bool inProcess, Func<TResponse, int, Task> send)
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
    public async Task FlushAsync(Wire.Summary? summary = null)
    {
        RequireSame(summary is null || _offset >= AlreadySent);
        Seal(summary);
        while (_sealed.TryDequeue(out (TResponse Batch, int Bytes) next))
        {
            await _send(next.Batch, next.Bytes);
        }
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

    private void Seal(Wire.Summary? summary)
    {
        if (summary is null && _batch.Results.Count + _batch.Notices.Count == 0)
        {
            return;
        }

        _batch.Summary = summary;
        _batch.Checkpoint = _inProcess ? null : new() { Offset = _offset, Digest = Digest() };
        _sealed.Enqueue((_batch, _bytes));
        _batch = new();
        _bytes = 0;
    }

    /// <summary>Moves the checkpoint past an item; false if the caller has the item already.</summary>
    private bool IsNew(IMessage item)
    {
        if (_inProcess && _resume is null)
        {
            return true;
        }

        int size = item.CalculateSize();
        Failure.RequireWithin(size + FramingBytes, MostMessageBytes, "MaxMessageBytes", "A result or notice");
        if (size >= BatchBytes)
        {
            // A large item travels alone, to have all of a message.
            Seal(null);
        }

        Hash(item, size);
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

    private void Hash(IMessage item, int size)
    {
        // A fingerprint waits for the next item, so that the digest depends on the offset alone and not on batching.
        if (_fingerprint != 0)
        {
            _digest.Append(BitConverter.GetBytes(_fingerprint));
            _fingerprint = 0;
        }

        if (_scratch.Length < size)
        {
            _scratch = new byte[2 * size];
        }

        item.WriteTo(_scratch.AsSpan(0, size));
        _digest.Append(_scratch.AsSpan(0, size));
    }
}
