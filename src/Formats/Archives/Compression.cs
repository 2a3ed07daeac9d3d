using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace LifeGrpc.Formats;

/// <summary>Opens compressed streams, so that damage in any of them is an <see cref="InvalidDataException"/>.</summary>
internal static class Compression
{
    /// <param name="source">A whole file, which can seek.</param>
    /// <param name="content">How it is compressed.</param>
    public static Stream Open(Stream source, Content content) =>
        content == Content.Gzip
            ? new GZipStream(source, CompressionMode.Decompress)
            : new GuardedStream(new BufferedStream(source), content);

    // On damaged input the library throws whatever its decoder happens to hit.
    private sealed class GuardedStream(Stream source, Content content) : ReadOnlyStream
    {
        private Stream? _inner;

        public override int Read(Span<byte> buffer)
        {
            int count = Decode(buffer);

            // The library stops at the end of the first xz stream.
            if (count == 0 && !buffer.IsEmpty && source.Position < source.Length)
            {
                throw new FileFault(
                    Reasons.UnsupportedFormat,
                    "More follows the compressed data, and would be lost. Unpack the file, and give what it holds."
                );
            }

            return count;
        }

        private int Decode(Span<byte> buffer)
        {
            try
            {
                _inner ??=
                    content == Content.Xz
                        ? new XZStream(source)
                        : BZip2Stream.Create(
                            source,
                            SharpCompress.Compressors.CompressionMode.Decompress,
                            decompressConcatenated: true,
                            leaveOpen: true
                        );
                return _inner.Read(buffer);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw new InvalidDataException("The compressed data are damaged.", error);
            }
        }
    }
}
