using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <summary>One uploaded file, read while its chunks arrive. It holds at most two megabytes.</summary>
internal sealed class UploadStream(CancellationToken cancellation) : ReadOnlyStream
{
    private const int PieceBytes = 1 << 17;
    private const int StallMilliseconds = 20;
    private readonly Channel<ReadOnlyMemory<byte>> _pieces = Channel.CreateBounded<ReadOnlyMemory<byte>>(16);
    private ReadOnlyMemory<byte> _current;

    /// <summary>Waits for room. Bytes for a file that its reader has finished with are dropped.</summary>
    public async ValueTask AddAsync(ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty && await _pieces.Writer.WaitToWriteAsync(cancellation))
        {
            int count = Math.Min(bytes.Length, PieceBytes);
            if (_pieces.Writer.TryWrite(bytes[..count]))
            {
                bytes = bytes[count..];
            }
        }
    }

    public void End() => _pieces.Writer.TryComplete();

    public override int Read(Span<byte> buffer)
    {
        while (_current.IsEmpty && !_pieces.Reader.TryRead(out _current))
        {
            Task<bool> more = _pieces.Reader.WaitToReadAsync(cancellation).AsTask();
            if (Task.WaitAny([more], StallMilliseconds, cancellation) < 0)
            {
                Worker.HandOver();
            }

            if (!more.GetAwaiter().GetResult())
            {
                return 0;
            }
        }

        int count = Math.Min(buffer.Length, _current.Length);
        _current.Span[..count].CopyTo(buffer);
        _current = _current[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        End();
        base.Dispose(disposing);
    }
}
