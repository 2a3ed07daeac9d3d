namespace LifeGrpc.Formats;

/// <summary>A stream whose first bytes can be looked at before it is read.</summary>
internal sealed class PeekedStream(Stream inner, bool leaveOpen = false) : ReadOnlyStream
{
    private const int HeadSize = 4096;
    private byte[]? _head;
    private int _length;
    private int _position;

    public Stream Inner { get; } = inner;

    /// <summary>Told of what is read after the head.</summary>
    public Action<long>? OnRead { get; set; }

    /// <summary>Called once the stream is closed.</summary>
    public Action? OnClosed { get; set; }

    public ReadOnlySpan<byte> Head
    {
        get
        {
            if (_head is null)
            {
                byte[] head = new byte[HeadSize];
                _length = Inner.ReadAtLeast(head, HeadSize, throwOnEndOfStream: false);
                _head = head;
            }

            return _head.AsSpan(0, _length);
        }
    }

    /// <summary>The file on disk, if this is all of one.</summary>
    public FileStream? WholeFile => Inner is FileStream { CanSeek: true } file && !leaveOpen ? file : null;

    public static PeekedStream Of(Stream stream) => stream as PeekedStream ?? new(stream);

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, Head.Length - _position);
        if (count == 0)
        {
            count = Inner.Read(buffer);
            OnRead?.Invoke(count);
            return count;
        }

        Head.Slice(_position, count).CopyTo(buffer);
        _position += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && !leaveOpen)
        {
            Inner.Dispose();
        }

        OnClosed?.Invoke();
        OnClosed = null;
        base.Dispose(disposing);
    }
}
