using System.IO.Compression;

namespace LifeGrpc.Formats;

/// <summary>
/// Inflates a gzip, and fails if it was cut short, which .NET reports only under a switch for the whole process.
/// A further member is joined on after the file: its marker comes out only if all before it was whole.
/// </summary>
internal sealed class WholeGzipStream(Stream source) : ReadOnlyStream
{
    private readonly GZipStream _inflated = new(new Joined(source, new(MarkerMember())), CompressionMode.Decompress);
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    private static ReadOnlySpan<byte> Marker => "\0whole gzip\0"u8;

    public override int Read(Span<byte> buffer)
    {
        // The last bytes are held back until more follow, as they may be the marker.
        while (_end - _start <= Marker.Length)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            int added = _inflated.Read(_buffer.AsSpan(_end));
            if (added == 0)
            {
                if (!_buffer.AsSpan(0, _end).SequenceEqual(Marker))
                {
                    throw new InvalidDataException("The gzip is cut short.");
                }

                return 0;
            }

            _end += added;
        }

        int count = Math.Min(buffer.Length, _end - _start - Marker.Length);
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _inflated.Dispose();
        }

        base.Dispose(disposing);
    }

    private static byte[] MarkerMember()
    {
        using var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Fastest))
        {
            gzip.Write(Marker);
        }

        return member.ToArray();
    }

    private sealed class Joined(Stream first, MemoryStream second) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer) =>
            first.Read(buffer) is > 0 and var count ? count : second.Read(buffer);
    }
}
