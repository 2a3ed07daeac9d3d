using System.IO.Compression;

namespace LifeGrpc.Formats;

/// <summary>
/// Inflates a gzip, and fails if it was cut short, which .NET reports only under a switch for the whole process.
/// A further member is joined on after the file: its marker comes out only if all before it was whole.
/// </summary>
internal sealed class WholeGzipStream : ReadOnlyStream
{
    private readonly Joined _source;
    private readonly GZipStream _inflated;
    private long _length;
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    public WholeGzipStream(Stream source)
    {
        _source = new(source, new(MarkerMember()));
        _inflated = new(_source, CompressionMode.Decompress);
    }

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
                return ReadLast(buffer);
            }

            _end += added;
            _length += added;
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

    /// <summary>Zeros after the last member, as tapes and some servers add, stop the inflater before the marker.</summary>
    private int ReadLast(Span<byte> buffer)
    {
        if (_buffer.AsSpan(0, _end).SequenceEqual(Marker))
        {
            return 0;
        }

        if (!_source.EndsInPadding((uint)_length))
        {
            throw new InvalidDataException("The gzip is cut short.");
        }

        _start = Math.Min(buffer.Length, _end);
        _buffer.AsSpan(0, _start).CopyTo(buffer);
        return _start;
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
        // The last four bytes up to the last that was not zero.
        private uint _tail;
        private long _zeros;
        private bool _exhausted;

        public override int Read(Span<byte> buffer)
        {
            int count = ReadFirst(buffer);
            if (count > 0)
            {
                return count;
            }

            count = second.Read(buffer);
            _exhausted = count == 0;
            return count;
        }

        /// <summary>Whether the inflater stopped by itself, and only zeros follow the length that ends a member.</summary>
        public bool EndsInPadding(uint length)
        {
            Span<byte> rest = stackalloc byte[4096];
            while (ReadFirst(rest) > 0) { }

            int highZeros = System.Numerics.BitOperations.LeadingZeroCount(length) / 8;
            return !_exhausted && length > 0 && _zeros > highZeros && _tail >> (8 * highZeros) == length;
        }

        private int ReadFirst(Span<byte> buffer)
        {
            int count = first.Read(buffer);
            int filled = buffer[..count].LastIndexOfAnyExcept((byte)0) + 1;
            if (filled > 0)
            {
                _tail = _zeros < 4 ? _tail >> (8 * (int)_zeros) : 0;
                _zeros = 0;
            }

            foreach (byte value in buffer[Math.Max(0, filled - 4)..filled])
            {
                _tail = (_tail >> 8) | ((uint)value << 24);
            }

            _zeros += count - filled;
            return count;
        }
    }
}
