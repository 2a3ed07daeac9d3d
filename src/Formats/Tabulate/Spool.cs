using System.Runtime.InteropServices;

namespace LifeGrpc.Formats;

/// <summary>
/// Keeps arrays of numbers on disk, for work that must see all its input before it starts. Safe across threads.
/// </summary>
internal sealed class Spool : IDisposable
{
    // The arrays are small and mostly read in the order written, so a call to the system for each would be most of the work.
    private const int BlockValues = 4096;

    private readonly Lazy<FileStream> _file = new(TemporaryFile.Create);
    private readonly Lock _lock = new();
    private readonly List<double> _unwritten = [];
    private long _written;
    private double[] _lastRead = [];
    private long _lastReadStart;
    private int _lastReadCount;

    public Spooled Add(ReadOnlySpan<double> values)
    {
        lock (_lock)
        {
            var place = new Spooled(_written + _unwritten.Count, values.Length);
            _unwritten.AddRange(values);
            if (_unwritten.Count >= BlockValues)
            {
                Flush();
            }

            return place;
        }
    }

    public double[] Read(Spooled place)
    {
        lock (_lock)
        {
            if (place.Start >= _written)
            {
                return CollectionsMarshal
                    .AsSpan(_unwritten)
                    .Slice((int)(place.Start - _written), place.Count)
                    .ToArray();
            }

            if (place.Start < _lastReadStart || place.Start + place.Count > _lastReadStart + _lastReadCount)
            {
                ReadBlockAt(place);
            }

            return _lastRead.AsSpan((int)(place.Start - _lastReadStart), place.Count).ToArray();
        }
    }

    public void Dispose()
    {
        if (_file.IsValueCreated)
        {
            _file.Value.Dispose();
        }
    }

    private void Flush()
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_unwritten));
        TemporaryFile.Write(_file.Value, bytes, _written * sizeof(double));
        _written += _unwritten.Count;
        _unwritten.Clear();
    }

    private void ReadBlockAt(Spooled place)
    {
        int count = (int)Math.Min(Math.Max(place.Count, BlockValues), _written - place.Start);
        if (_lastRead.Length < count)
        {
            _lastRead = new double[count];
        }

        _lastReadCount = 0;
        Span<byte> rest = MemoryMarshal.AsBytes(_lastRead.AsSpan(0, count));
        long offset = place.Start * sizeof(double);
        while (!rest.IsEmpty)
        {
            int read = RandomAccess.Read(_file.Value.SafeFileHandle, rest, offset);
            if (read == 0)
            {
                throw new EndOfStreamException();
            }

            rest = rest[read..];
            offset += read;
        }

        _lastReadStart = place.Start;
        _lastReadCount = count;
    }
}

internal readonly record struct Spooled(long Start, int Count);
