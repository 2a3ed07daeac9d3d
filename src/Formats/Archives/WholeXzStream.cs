using System.Buffers.Binary;
using System.IO.Hashing;
using XzBlock = SharpCompress.Compressors.Xz.XZBlock;
using XzCheckType = SharpCompress.Compressors.Xz.CheckType;

namespace LifeGrpc.Formats;

/// <summary>
/// Inflates all the streams of an xz file and verifies their checks (The .xz File Format, sections 2 to 4).
/// The library only decodes the blocks: its own reader stops after one stream and compares no check.
/// </summary>
internal sealed class WholeXzStream : ReadOnlyStream
{
    private const int Alignment = 4;
    private const int EdgeBytes = 12; // Of a stream's header, and of its footer.
    private const int IndexMarker = 0;
    private const int MostNumberBits = 63;

    private readonly Source _source;
    private readonly IEnumerator<ReadOnlyMemory<byte>> _pieces;
    private readonly byte[] _buffer = new byte[1 << 16];
    private ReadOnlyMemory<byte> _piece;

    public WholeXzStream(Stream source)
    {
        _source = new(new BufferedStream(source));
        _pieces = Pieces().GetEnumerator();
    }

    private static ReadOnlySpan<byte> Magic => [0xFD, 0x37, 0x7A, 0x58, 0x5A, 0, 0];

    public override int Read(Span<byte> buffer)
    {
        if (_piece.IsEmpty && _pieces.MoveNext())
        {
            _piece = _pieces.Current;
        }

        int count = Math.Min(buffer.Length, _piece.Length);
        _piece.Span[..count].CopyTo(buffer);
        _piece = _piece[count..];
        return count;
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException("The xz file is damaged.");
        }
    }

    private IEnumerable<ReadOnlyMemory<byte>> Pieces()
    {
        while (_source.Peek() >= 0)
        {
            int checkKind = ReadHeader();
            long blocks = 0;
            long size = 0;
            while (_source.Peek() != IndexMarker)
            {
                using var check = new XzCheck(checkKind);

                // Told of no check, the library leaves it in the source.
                using var block = new XzBlock(_source, XzCheckType.NONE, 0);
                while (block.Read(_buffer, 0, _buffer.Length) is > 0 and var count)
                {
                    check.Append(_buffer.AsSpan(0, count));
                    size += count;
                    yield return _buffer.AsMemory(0, count);
                }

                RequireNext(check.Value());
                blocks++;
            }

            ReadIndex(blocks, size);
            ReadFooter(checkKind);
        }
    }

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        _source.ReadExactly(bytes);
        return bytes;
    }

    private void RequireNext(byte[] expected) => Require(Take(expected.Length).AsSpan().SequenceEqual(expected));

    /// <summary>Returns the kind of check that the stream's blocks have.</summary>
    private int ReadHeader()
    {
        ReadOnlySpan<byte> header = Take(EdgeBytes);
        Require(header.StartsWith(Magic));
        Require(Crc32.HashToUInt32(header[6..8]) == BinaryPrimitives.ReadUInt32LittleEndian(header[8..]));
        return header[7];
    }

    /// <summary>The index lists the blocks, so that none goes missing unnoticed.</summary>
    private void ReadIndex(long blocks, long size)
    {
        var crc = new Crc32();
        Require(Number(crc) == IndexMarker);
        Require(Number(crc) == blocks);
        long listed = 0;
        for (long block = 0; block < blocks; block++)
        {
            // Its size packed, and then unpacked.
            Number(crc);
            listed += Number(crc);
        }

        Require(listed == size);
        while (_source.Position % Alignment != 0)
        {
            Require(Number(crc) == 0);
        }

        RequireNext(crc.GetCurrentHash());
    }

    private long Number(Crc32 crc)
    {
        const int More = 0x80;
        long number = 0;
        for (int shift = 0; ; shift += 7)
        {
            Require(shift < MostNumberBits);
            byte[] next = Take(1);
            crc.Append(next);
            number |= (long)(next[0] % More) << shift;
            if (next[0] < More)
            {
                return number;
            }
        }
    }

    /// <summary>With the zeros that may follow it.</summary>
    private void ReadFooter(int checkKind)
    {
        ReadOnlySpan<byte> footer = Take(EdgeBytes);
        Require(Crc32.HashToUInt32(footer[4..10]) == BinaryPrimitives.ReadUInt32LittleEndian(footer));
        Require(footer[9] == checkKind);
        Require(footer.EndsWith("YZ"u8));
        while (_source.Peek() == 0)
        {
            _ = _source.ReadByte();
        }

        Require(_source.Position % Alignment == 0);
    }

    // The decoder finds its padding by the position, and takes a short read for the end.
    private sealed class Source(Stream inner) : ReadOnlyStream
    {
        private long _position;
        private int? _peeked;

        public override long Position => _position;

        /// <summary>The next byte, or -1 at the end.</summary>
        public int Peek() => _peeked ??= inner.ReadByte();

        public override int ReadByte()
        {
            int value = Peek();
            if (value < 0)
            {
                throw new EndOfStreamException();
            }

            _peeked = null;
            _position++;
            return value;
        }

        public override int Read(Span<byte> buffer)
        {
            if (buffer.IsEmpty)
            {
                return 0;
            }

            buffer[0] = (byte)ReadByte();
            inner.ReadExactly(buffer[1..]);
            _position += buffer.Length - 1;
            return buffer.Length;
        }
    }
}
