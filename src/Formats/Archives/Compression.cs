using SharpCompress.Compressors.BZip2;

namespace LifeGrpc.Formats;

/// <summary>Opens compressed streams, so that damage in any of them is an <see cref="InvalidDataException"/>.</summary>
internal static class Compression
{
    public static Stream Open(Stream source, Content content) =>
        content switch
        {
            Content.Bzip2 => Guarded(() =>
                new BZip2Stream(
                    new BufferedStream(new Bzip2Source(source)),
                    SharpCompress.Compressors.CompressionMode.Decompress,
                    decompressConcatenated: true
                )
            ),
            Content.Xz => Guarded(() => new WholeXzStream(source)),
            _ => new WholeGzipStream(source),
        };

    public static Stream Guarded(Func<Stream> open) => new GuardedStream(open);

    // On damaged input the library throws whatever its decoder happens to hit.
    private sealed class GuardedStream(Func<Stream> open) : ReadOnlyStream
    {
        private Stream? _inner;

        public override int Read(Span<byte> buffer)
        {
            try
            {
                _inner ??= open();
                return _inner.Read(buffer);
            }
            catch (Exception error)
                when (error
                        is not (
                            OperationCanceledException
                            or FileFault
                            or LimitExceededException
                            or OutOfMemoryException
                        )
                )
            {
                throw new InvalidDataException("The compressed data are damaged.", error);
            }
        }
    }
}
