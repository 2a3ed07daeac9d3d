using System.Runtime.ExceptionServices;

namespace LifeGrpc.Client.Sdk;

/// <summary>Writes the requests of one attempt at a call, while its responses are being read.</summary>
internal sealed class Sender<TRequest, TOptions>(
    IClientStreamWriter<TRequest> requests,
    CancellationTokenSource sending
)
    where TRequest : ICallRequest<TOptions>, new()
    where TOptions : class, ICallOptions
{
    /// <summary>An error in reading the source. One in writing is left for the response stream to explain.</summary>
    public ExceptionDispatchInfo? SourceFault { get; private set; }

    /// <summary>Never fails.</summary>
    public async Task SendAsync(TOptions options, IAsyncEnumerable<Input> inputs, Action<long> onSent)
    {
        // The caller must get on with reading, or a full window would stall both sides.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        bool writing = true;
        try
        {
            long sent = 0;
            await requests.WriteAsync(new() { Options = options }).ConfigureAwait(false);
            writing = false;
            await foreach (Input input in inputs.ConfigureAwait(false))
            {
                writing = true;
                await requests.WriteAsync(new() { Input = input }).ConfigureAwait(false);
                writing = false;
                sent += input.Chunk?.Data.Length ?? 0;
                onSent(sent);
            }

            writing = true;
            await requests.CompleteAsync().ConfigureAwait(false);
        }
        catch (Exception error) when (!writing && !sending.IsCancellationRequested)
        {
            // Cancelling, not completing: the server must not take half a source for all of it.
            SourceFault = ExceptionDispatchInfo.Capture(error);
            await sending.CancelAsync().ConfigureAwait(false);
        }
        catch (Exception) when (writing || sending.IsCancellationRequested) { }
    }
}
