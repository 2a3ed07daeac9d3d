using System.Buffers;

namespace LifeGrpc.Formats;

/// <summary>Splits bytes into lines at any line ending, in one pooled buffer.</summary>
internal sealed class LineReader(Stream stream, ReadContext context) : IDisposable
{
    /// <summary>
    /// Readable bytes on both sides of every line, so that vector and word loads need no care at its ends.
    /// </summary>
    public const int Margin = 128;

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
    private int _start = Margin;
    private int _end = Margin;
    private bool _drained;

    /// <summary>The number of the current line, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>False if the current line is the last and has no line ending.</summary>
    public bool Terminated { get; private set; }

    public byte[] Buffer => _buffer;

    public int Offset { get; private set; }

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Line => _buffer.AsSpan(Offset, Length);

    public ReadOnlySpan<byte> LineWithEnding => _buffer.AsSpan(Offset, _start - Offset);

    /// <summary>The bytes after the current line that are already in the buffer.</summary>
    public ReadOnlySpan<byte> Ahead => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Where <see cref="Ahead"/> starts in <see cref="Buffer"/>.</summary>
    public int AheadOffset => _start;

    /// <summary>Passes over whole lines of <see cref="Ahead"/> that the caller has read for itself.</summary>
    public void Skip(int bytes, int lines = 1)
    {
        _start += bytes;
        Number += lines;
    }

    public bool Next()
    {
        while (true)
        {
            ReadOnlySpan<byte> rest = _buffer.AsSpan(_start, _end - _start);
            int found = rest.IndexOfAny((byte)'\n', (byte)'\r');
            int length = found < 0 ? rest.Length : found;
            if (length > context.Limits.MaxLineBytes)
            {
                throw FileFault.Past(context.Limits.MaxLineBytes, "The line", Number + 1);
            }

            // A carriage return at the end of the buffer may yet be followed by a line feed.
            if (!_drained && (found < 0 || (found == rest.Length - 1 && rest[found] == '\r')))
            {
                Fill();
                continue;
            }

            if (rest.IsEmpty)
            {
                return false;
            }

            int mark = Number++ == 0 && rest is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
            Offset = _start + mark;
            Length = length - mark;
            Terminated = found >= 0;
            int ending = rest[length..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1;
            _start += length + (Terminated ? ending : 0);
            return true;
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _buffer, []) is { Length: > 0 } buffer)
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private void Fill()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        int kept = _end - _start;
        byte[] target = kept > _buffer.Length / 2 ? ArrayPool<byte>.Shared.Rent(2 * _buffer.Length) : _buffer;
        _buffer.AsSpan(_start, kept).CopyTo(target.AsSpan(Margin));
        if (target != _buffer)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
        }

        _buffer = target;
        _start = Margin;
        _end = Margin + kept;
        int count = stream.Read(_buffer.AsSpan(_end, _buffer.Length - Margin - _end));
        _end += count;
        _drained = count == 0;
    }
}
