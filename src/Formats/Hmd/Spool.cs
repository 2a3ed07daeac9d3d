using System.Runtime.InteropServices;

namespace LifeGrpc.Formats;

/// <summary>
/// Keeps arrays of numbers on disk, for work that must see all its input before it starts. Safe across threads.
/// </summary>
internal sealed class Spool : IDisposable
{
    private readonly Lazy<FileStream> _file = new(TemporaryFile.Create);
    private long _length;

    public Spooled Add(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        long offset = Interlocked.Add(ref _length, bytes.Length) - bytes.Length;
        TemporaryFile.Write(_file.Value, bytes, offset);
        return new(offset, values.Length);
    }

    public double[] Read(Spooled place)
    {
        double[] values = new double[place.Count];
        Span<byte> rest = MemoryMarshal.AsBytes(values.AsSpan());
        long offset = place.Offset;
        while (!rest.IsEmpty)
        {
            int count = RandomAccess.Read(_file.Value.SafeFileHandle, rest, offset);
            if (!(count > 0))
            {
                throw new EndOfStreamException();
            }

            rest = rest[count..];
            offset += count;
        }

        return values;
    }

    public void Dispose()
    {
        if (_file.IsValueCreated)
        {
            _file.Value.Dispose();
        }
    }
}

internal readonly record struct Spooled(long Offset, int Count);
