using System.IO.Hashing;

namespace LifeGrpc.Formats;

/// <summary>Checks a zip entry's checksum, which .NET does not.</summary>
internal sealed class InflatedStream(Stream inner, uint checksum) : ReadOnlyStream
{
    private readonly Crc32 _crc = new();

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        _crc.Append(buffer[..count]);
        if (count == 0 && !buffer.IsEmpty && _crc.GetCurrentHashAsUInt32() != checksum)
        {
            throw new FileFault(Reasons.DamagedArchive, "The entry fails its checksum; download the archive again.");
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
