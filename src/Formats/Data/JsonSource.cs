using System.Runtime.InteropServices;

namespace LifeGrpc.Formats;

/// <summary>
/// A file's bytes, which can be gone through again: a key may first appear in the last record, and the header needs it.
/// A file on disk is read where it lies. Of any other the start is kept in memory and the rest in a temporary file.
/// </summary>
internal sealed class JsonSource(PeekedStream source, ReadContext context) : ReadOnlyStream
{
    private const int MostBytesInMemory = 4 << 20; // Hundreds of tables, so that few files need the disk.

    private readonly List<byte> _start = [];
    private FileStream? _rest;
    private long _seen;
    private long _position;

    /// <summary>The tokens from the start. Those that were asked for earlier must no longer be used.</summary>
    public JsonTokens Tokens()
    {
        _position = 0;
        return new(this, context);
    }

    public override int Read(Span<byte> buffer)
    {
        int count = _position < _seen ? ReadAgain(buffer) : ReadNew(buffer);
        _position += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _rest?.Dispose();
        }

        base.Dispose(disposing);
    }

    private int ReadNew(Span<byte> buffer)
    {
        int count = source.Read(buffer);
        if (source.WholeFile is null)
        {
            Keep(buffer[..count]);
        }

        _seen += count;
        return count;
    }

    private void Keep(ReadOnlySpan<byte> bytes)
    {
        if (_seen + bytes.Length <= MostBytesInMemory)
        {
            context.RequireMemory(bytes.Length);
            _start.AddRange(bytes);
            return;
        }

        _rest ??= TemporaryFile.Create();
        TemporaryFile.Write(_rest, bytes, _seen - _start.Count);
    }

    private int ReadAgain(Span<byte> buffer)
    {
        if (_position < _start.Count)
        {
            int count = Math.Min(buffer.Length, _start.Count - (int)_position);
            CollectionsMarshal.AsSpan(_start).Slice((int)_position, count).CopyTo(buffer);
            return count;
        }

        FileStream file = source.WholeFile ?? _rest!;
        int wanted = (int)Math.Min(buffer.Length, _seen - _position);
        return RandomAccess.Read(file.SafeFileHandle, buffer[..wanted], _position - _start.Count);
    }
}
