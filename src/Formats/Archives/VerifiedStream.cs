using System.IO.Pipelines;

namespace LifeGrpc.Formats;

/// <summary>Compressed data show damage only at their end, so they are read to it before any table is taken from them.</summary>
internal static class VerifiedStream
{
    // Any file of HMD's fits. One that does not is inflated twice.
    private const int MostHeld = 4 << 20;
    private const int PieceBytes = 64 << 10;

    // A pipe takes only the pieces that the data need, and gives each back once it is read.
    private static readonly PipeOptions Unbounded = new(
        pauseWriterThreshold: 0,
        minimumSegmentSize: PieceBytes,
        useSynchronizationContext: false
    );

    /// <param name="inflate">Opens the data from their start, each time that it is called.</param>
    /// <param name="context">Counts the inflated bytes, once.</param>
    public static Stream Of(Func<Stream> inflate, ReadContext context)
    {
        var held = new Pipe(Unbounded);
        using (Stream first = inflate())
        {
            if (TryHold(first, held.Writer, context))
            {
                return held.Reader.AsStream();
            }

            held.Reader.Complete();
            ReadToEnd(first, context);
        }

        return inflate();
    }

    /// <summary>Whether all the data fit.</summary>
    private static bool TryHold(Stream data, PipeWriter held, ReadContext context)
    {
        int length = 0;
        while (length <= MostHeld && data.Read(held.GetSpan()) is > 0 and var count)
        {
            context.CountInflated(count);
            held.Advance(count);
            length += count;
        }

        held.Complete();
        return length <= MostHeld;
    }

    private static void ReadToEnd(Stream data, ReadContext context)
    {
        byte[] piece = new byte[PieceBytes];
        while (data.Read(piece) is > 0 and var count)
        {
            context.CountInflated(count);
        }
    }
}
