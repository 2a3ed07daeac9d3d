using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <summary>Receives a call's input, joins chunks into files, and offers it all in order.</summary>
internal sealed class Inbox(ServerLimits limits, CallLife life)
{
    private const int MostNameLength = 4096;
    private readonly Channel<Received> _received = Channel.CreateBounded<Received>(1);
    private (string Name, UploadStream Stream)? _upload;
    private long _offered;

    public long Bytes { get; private set; }

    public async Task ReceiveAsync(Wire.Input? first, Func<Task<Wire.Input?>> next)
    {
        try
        {
            for (Wire.Input? input = first ?? await next(); input is not null; input = await next())
            {
                Bytes += input.CalculateSize();
                Failure.RequireWithin(Bytes, limits.MaxUploadBytes, nameof(limits.MaxUploadBytes), "The upload");
                if (input.Role != Wire.InputRole.Unspecified)
                {
                    throw Failure.Invalid(
                        Reasons.UnusableInput,
                        "input.role",
                        $"Only QuoteFiles takes inputs with a role, and only before all others."
                    );
                }

                if (input.Chunk is { } chunk)
                {
                    await AddAsync(chunk);
                    continue;
                }

                EndUpload();
                Received other = input.HasDataset
                    ? new Received.Dataset(input.Dataset)
                    : new Received.Typed(input, _offered);
                await OfferAsync(other);
            }

            // Only a request that ends in good order ends its last file.
            EndUpload();
            _received.Writer.Complete();
        }
        catch (Exception error)
        {
            life.Fail(error);
        }
    }

    /// <summary>Blocks while it waits.</summary>
    public IEnumerable<Received> Received()
    {
        while (_received.Reader.WaitToReadAsync(life.Token).AsTask().GetAwaiter().GetResult())
        {
            while (_received.Reader.TryRead(out Received? item))
            {
                yield return item;
            }
        }
    }

    private async ValueTask AddAsync(Wire.FileChunk chunk)
    {
        if (_upload is not { } upload || (chunk.Name.Length > 0 && chunk.Name != upload.Name))
        {
            Failure.RequireWithin(chunk.Name.Length, MostNameLength, "MaxNameLength", "A file's name");
            EndUpload();
            var stream = new UploadStream(life.Token);
            upload = (chunk.Name.Length > 0 ? chunk.Name : "upload", stream);
            _upload = upload;
            var file = new InputFile(upload.Name, () => stream) { InCollection = chunk.FromFolder };
            await OfferAsync(new Received.Upload(file));
        }

        await upload.Stream.AddAsync(chunk.Data.Memory);
        if (chunk.Last)
        {
            EndUpload();
        }
    }

    private ValueTask OfferAsync(Received input)
    {
        _offered++;
        return _received.Writer.WriteAsync(input, life.Token);
    }

    private void EndUpload()
    {
        _upload?.Stream.End();
        _upload = null;
    }
}
