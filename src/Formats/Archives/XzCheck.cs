using System.Buffers.Binary;
using System.IO.Hashing;
using System.Security.Cryptography;

namespace LifeGrpc.Formats;

/// <summary>The check that follows each block of an xz stream (The .xz File Format, section 2.1.1.2).</summary>
internal sealed class XzCheck : IDisposable
{
    private const int NoCheck = 0;
    private const int Crc32Check = 1;
    private const int Crc64Check = 4;
    private const int Sha256Check = 10;

    // ECMA-182 with its bits reversed, which the Crc64 of .NET is not.
    private const ulong Polynomial = 0xC96C5795D7870F42;

    private static readonly ulong[] Remainders = [.. Enumerable.Range(0, 256).Select(RemainderOf)];

    private readonly int _kind;
    private readonly Crc32? _crc32;
    private readonly IncrementalHash? _sha256;
    private ulong _crc64 = ulong.MaxValue;

    public XzCheck(int kind)
    {
        if (kind is not (NoCheck or Crc32Check or Crc64Check or Sha256Check))
        {
            throw new FileFault(
                Reasons.UnsupportedFormat,
                $"The xz file has a check of type {kind}, which is not read. Pack it again with xz or gzip."
            );
        }

        _kind = kind;
        _crc32 = kind == Crc32Check ? new Crc32() : null;
        _sha256 = kind == Sha256Check ? IncrementalHash.CreateHash(HashAlgorithmName.SHA256) : null;
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        _crc32?.Append(bytes);
        _sha256?.AppendData(bytes);
        if (_kind != Crc64Check)
        {
            return;
        }

        foreach (byte value in bytes)
        {
            _crc64 = Remainders[(byte)_crc64 ^ value] ^ (_crc64 >> 8);
        }
    }

    /// <summary>The check of all that was appended, as the file stores it.</summary>
    public byte[] Value()
    {
        if (_kind != Crc64Check)
        {
            return _crc32?.GetCurrentHash() ?? _sha256?.GetCurrentHash() ?? [];
        }

        byte[] value = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(value, ~_crc64);
        return value;
    }

    public void Dispose() => _sha256?.Dispose();

    private static ulong RemainderOf(int value)
    {
        ulong remainder = (ulong)value;
        for (int bit = 0; bit < 8; bit++)
        {
            remainder = (remainder >> 1) ^ ((remainder & 1) * Polynomial);
        }

        return remainder;
    }
}
