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
    private const int Lzma2 = 0x21;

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

    /// <summary>Null for LZMA2 and for the filters from x86 to SPARC, which the library undoes.</summary>
    private static string? UnreadFilter(long id) =>
        id switch
        {
            Lzma2 or (>= 0x04 and <= 0x09) => null,
            0x03 => "'delta'",
            0x0A => "'arm64'",
            0x0B => "'riscv'",
            _ => $"0x{id:X}",
        };

    private static long Number(Stream stream, Crc32? crc = null)
    {
        const int More = 0x80;
        byte[] next = new byte[1];
        long number = 0;
        for (int shift = 0; ; shift += 7)
        {
            Require(shift < MostNumberBits);
            stream.ReadExactly(next);
            crc?.Append(next);
            number |= (long)(next[0] % More) << shift;
            if (next[0] < More)
            {
                return number;
            }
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
                RequireKnownFilters();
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

    /// <summary>The library fails on a filter that it lacks as it does on damage.</summary>
    private void RequireKnownFilters()
    {
        const int CountMask = 0x03;
        const int SizesMask = 0xC0;
        Require(_source.Peek() > 0);
        byte[] header = Take((_source.Peek() + 1) * Alignment);
        _source.PutBack(header);
        Require(Crc32.Hash(header[..^Alignment]).AsSpan().SequenceEqual(header.AsSpan(header.Length - Alignment)));

        // After the size and the flags come up to two sizes, and then each filter's id and properties.
        using var fields = new MemoryStream(header, 2, header.Length - 2);
        for (int sizes = int.PopCount(header[1] & SizesMask); sizes > 0; sizes--)
        {
            Number(fields);
        }

        for (int filters = (header[1] & CountMask) + 1; filters > 0; filters--)
        {
            if (UnreadFilter(Number(fields)) is { } name)
            {
                string message = $"The xz file uses the filter {name}, which is not read. Unpack it with xz first.";
                throw new FileFault(Reasons.UnsupportedFormat, message);
            }

            fields.Seek(Number(fields), SeekOrigin.Current);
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
        Require(Number(_source, crc) == IndexMarker);
        Require(Number(_source, crc) == blocks);
        long listed = 0;
        for (long block = 0; block < blocks; block++)
        {
            // Its size packed, and then unpacked.
            Number(_source, crc);
            listed += Number(_source, crc);
        }

        Require(listed == size);
        while (_source.Position % Alignment != 0)
        {
            Require(Number(_source, crc) == 0);
        }

        RequireNext(crc.GetCurrentHash());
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
        private readonly Stack<int> _ahead = new();
        private long _position;

        public override long Position => _position;

        /// <summary>The next byte, or -1 at the end.</summary>
        public int Peek()
        {
            if (_ahead.Count == 0)
            {
                _ahead.Push(inner.ReadByte());
            }

            return _ahead.Peek();
        }

        public void PutBack(byte[] bytes)
        {
            for (int i = bytes.Length - 1; i >= 0; i--)
            {
                _ahead.Push(bytes[i]);
            }

            _position -= bytes.Length;
        }

        public override int ReadByte()
        {
            int value = Peek();
            if (value < 0)
            {
                throw new EndOfStreamException();
            }

            _ahead.Pop();
            _position++;
            return value;
        }

        public override int Read(Span<byte> buffer)
        {
            int taken = 0;
            while (taken < buffer.Length && _ahead.Count > 0)
            {
                buffer[taken++] = (byte)ReadByte();
            }

            inner.ReadExactly(buffer[taken..]);
            _position += buffer.Length - taken;
            return buffer.Length;
        }
    }
}
