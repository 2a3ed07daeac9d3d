using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.IO.Compression;

namespace LifeGrpc.Formats;

/// <summary>
/// A zip on disk whose entries several threads inflate at once. It closes when the last of them is done.
/// </summary>
internal sealed class SharedZip(FileStream file, Action<long>? onRead)
{
    private readonly ConcurrentBag<ZipArchive> _idle = [];
    private readonly long _length = file.Length;
    private readonly Microsoft.Win32.SafeHandles.SafeFileHandle _handle = file.SafeFileHandle;
    private int _users = 1;

    /// <summary>
    /// The number of entries by the zip's own account, known before its directory is loaded into memory.
    /// </summary>
    public long DeclaredEntries()
    {
        byte[] tail = new byte[Math.Min(_length, 65_536 + 128)];
        RandomAccess.Read(_handle, tail, _length - tail.Length);
        int end = tail.AsSpan().LastIndexOf("PK\u0005\u0006"u8);
        int end64 = tail.AsSpan().LastIndexOf("PK\u0006\u0006"u8);
        long count =
            end >= 0 && end + 12 <= tail.Length ? BinaryPrimitives.ReadUInt16LittleEndian(tail.AsSpan(end + 10)) : 0;
        return count == ushort.MaxValue && end64 >= 0 && end64 + 40 <= tail.Length
            ? (long)Math.Min(int.MaxValue, BinaryPrimitives.ReadUInt64LittleEndian(tail.AsSpan(end64 + 32)))
            : count;
    }

    // ZipArchive is not safe across threads, so each reader borrows its own.
    public ZipArchive Borrow() =>
        _idle.TryTake(out ZipArchive? archive)
            ? archive
            : new(new BufferedStream(Whole(), 16_384), ZipArchiveMode.Read);

    public void Return(ZipArchive archive) => _idle.Add(archive);

    public Stream Whole() => new View(_handle, _length, onRead);

    /// <summary>Keeps the zip open until the returned action is first called.</summary>
    public Action Hold()
    {
        Interlocked.Increment(ref _users);
        int released = 0;
        return () =>
        {
            if (Interlocked.Exchange(ref released, 1) == 0)
            {
                Release();
            }
        };
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref _users) == 0)
        {
            _idle.Clear();
            file.Dispose();
        }
    }

    private sealed class View(Microsoft.Win32.SafeHandles.SafeFileHandle handle, long length, Action<long>? onRead)
        : ReadOnlyStream
    {
        public override bool CanSeek => true;

        public override long Length => length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            int count = RandomAccess.Read(handle, buffer, Position);
            Position += count;
            onRead?.Invoke(count);
            return count;
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            long start = origin == SeekOrigin.Current ? Position : 0;
            long target = offset + (origin == SeekOrigin.End ? length : start);
            if (target < 0)
            {
                throw new InvalidDataException("An offset lies before the start of the zip.");
            }

            Position = target;
            return target;
        }
    }
}
