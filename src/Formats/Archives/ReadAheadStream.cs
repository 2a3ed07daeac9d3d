namespace LifeGrpc.Formats;

/// <summary>Reads a large stream on another core, which pays where reading means inflating.</summary>
internal sealed class ReadAheadStream : ReadOnlyStream
{
    private const int BlockBytes = 1 << 16;
    private const int BlocksAtFirst = 64;

    private readonly Stream _inner;
    private readonly IEnumerator<ReadOnlyMemory<byte>> _blocks;
    private ReadOnlyMemory<byte> _current;

    public ReadAheadStream(Stream inner, ReadContext context)
    {
        _inner = inner;
        _blocks = ReadAhead.Of(Blocks(), BlocksAtFirst, context).GetEnumerator();
    }

    public override int Read(Span<byte> buffer)
    {
        if (_current.IsEmpty && _blocks.MoveNext())
        {
            _current = _blocks.Current;
        }

        int count = Math.Min(buffer.Length, _current.Length);
        _current.Span[..count].CopyTo(buffer);
        _current = _current[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _blocks.Dispose();
            _inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private IEnumerable<ReadOnlyMemory<byte>> Blocks()
    {
        byte[]?[] buffers = new byte[ReadAhead.MostInHand][];
        for (int turn = 0; ; turn = (turn + 1) % buffers.Length)
        {
            byte[] buffer = buffers[turn] ??= new byte[BlockBytes];
            int count = _inner.Read(buffer);
            if (count == 0)
            {
                yield break;
            }

            yield return buffer.AsMemory(0, count);
        }
    }
}
