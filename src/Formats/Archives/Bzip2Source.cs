namespace LifeGrpc.Formats;

/// <summary>
/// The bytes of a bzip2 file, which must end as a stream ends.
/// The library takes a further stream that is cut within its signature for the end of the file.
/// </summary>
internal sealed class Bzip2Source(Stream inner) : ReadOnlyStream
{
    // A stream ends with this mark of 48 bits, its checksum, and the bits that fill the last byte.
    private const ulong EndMark = 0x1772_4538_5090;
    private const ulong MarkMask = 0xFFFF_FFFF_FFFF;
    private const int ChecksumBits = 32;
    private const int BitsInByte = 8;
    private const int TailBytes = 16;

    private UInt128 _tail;

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        foreach (byte value in buffer[Math.Max(0, count - TailBytes)..count])
        {
            _tail = (_tail << BitsInByte) | (UInt128)value;
        }

        bool isAtEnd = count == 0 && !buffer.IsEmpty;
        if (isAtEnd && !Enumerable.Range(ChecksumBits, BitsInByte).Any(HasMarkBefore))
        {
            throw new InvalidDataException("The bzip2 file is cut off.");
        }

        return count;
    }

    private bool HasMarkBefore(int lastBits) => (ulong)((_tail >> lastBits) & (UInt128)MarkMask) == EndMark;
}
