using System.IO.Hashing;

namespace LifeGrpc.Formats;

/// <summary>Counts inflated bytes against the limit, and checks a zip entry's checksum, which .NET does not.</summary>
internal sealed class InflatedStream(Stream inner, ReadContext context, uint? checksum = null, Action? closed = null)
    : ReadOnlyStream
{
    private readonly Crc32 _crc = new();
    private Action? _closed = closed;

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        context.CountInflated(count);
        if (checksum is not null)
        {
            _crc.Append(buffer[..count]);
            if (count == 0 && !buffer.IsEmpty && _crc.GetCurrentHashAsUInt32() != checksum)
            {
                throw new FileFault(
                    Reasons.DamagedArchive,
                    "The entry fails its checksum, so any tables read from it may be wrong; download the archive again."
                );
            }
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
            Interlocked.Exchange(ref _closed, null)?.Invoke();
        }

        base.Dispose(disposing);
    }
}
