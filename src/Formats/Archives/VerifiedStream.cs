using System.Buffers;

namespace LifeGrpc.Formats;

/// <summary>Compressed data show damage only at their end, so they are read to it before any table is taken from them.</summary>
internal sealed class VerifiedStream : ReadOnlyStream
{
    // Any file of HMD's fits. One that does not is inflated twice.
    private const int MostHeld = 4 << 20;

    private byte[]? _held;
    private ReadOnlyMemory<byte> _unread;

    private VerifiedStream(byte[] held, int length)
    {
        _held = held;
        _unread = held.AsMemory(0, length);
    }

    /// <param name="inflate">Opens the data from their start, each time that it is called.</param>
    /// <param name="context">Counts the inflated bytes, once.</param>
    public static Stream Of(Func<Stream> inflate, ReadContext context)
    {
        byte[] held = ArrayPool<byte>.Shared.Rent(MostHeld);
        using (Stream first = inflate())
        {
            int length = first.ReadAtLeast(held, held.Length, throwOnEndOfStream: false);
            context.CountInflated(length);
            if (length < held.Length)
            {
                return new VerifiedStream(held, length);
            }

            while (first.Read(held) is > 0 and var count)
            {
                context.CountInflated(count);
            }
        }

        ArrayPool<byte>.Shared.Return(held);
        return inflate();
    }

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _unread = default;
        if (Interlocked.Exchange(ref _held, null) is { } held)
        {
            ArrayPool<byte>.Shared.Return(held);
        }

        base.Dispose(disposing);
    }
}
