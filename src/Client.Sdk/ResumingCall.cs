using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace LifeGrpc.Client.Sdk;

/// <summary>
/// One streaming call, which reads while it writes and starts again from its last checkpoint if the stream breaks.
/// </summary>
internal sealed class ResumingCall<TRequest, TResponse, TResult>(
    Source source,
    LifeGrpcClientOptions options,
    Func<CallOptions, AsyncDuplexStreamingCall<TRequest, TResponse>> start,
    Func<Checkpoint?, TRequest> optionsOf,
    Func<Input, TRequest> requestOf,
    Func<TResponse, Batch<TResult>> batchOf
)
{
    public async IAsyncEnumerable<Batch<TResult>> RunAsync(
        Action<long> onSent,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using Activity? activity = Tracing.Source.StartActivity(
            typeof(TRequest).Name.Replace("Request", "", StringComparison.Ordinal),
            ActivityKind.Client
        );
        Replay replay = source.Begin();
        Checkpoint? checkpoint = null;
        long? brokenSince = null;
        for (int attempt = 0; ; attempt++)
        {
            // An iterator does not keep the current activity across a yield.
            Activity.Current = activity ?? Activity.Current;
            using var sending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            using AsyncDuplexStreamingCall<TRequest, TResponse> call = start(
                await options.CallOptionsAsync(sending.Token).ConfigureAwait(false)
            );
            var sender = new Sender(call.RequestStream, sending);
            _ = sender.SendAsync(optionsOf(checkpoint), replay.Inputs(sending.Token), requestOf, onSent);
            LifeGrpcException? failure = null;
            try
            {
                while (failure is null)
                {
                    (Batch<TResult>? batch, failure) = await NextAsync(call.ResponseStream, sender, cancellation)
                        .ConfigureAwait(false);
                    if (batch is not null)
                    {
                        (checkpoint, brokenSince) = (batch.Checkpoint, null);
                        yield return batch;
                    }

                    if (batch?.Summary is not null)
                    {
                        yield break;
                    }
                }
            }
            finally
            {
                await sending.CancelAsync().ConfigureAwait(false);
            }

            // A server that was never there is a wrong address, which waiting does not mend.
            bool neverBegan = attempt == 0 && checkpoint is null && failure.Reason == LifeGrpcException.Unreachable;
            brokenSince ??= Stopwatch.GetTimestamp();
            if (
                failure.StatusCode != StatusCode.Unavailable
                || neverBegan
                || !replay.CanRepeat
                || Stopwatch.GetElapsedTime(brokenSince.Value) >= options.ResumeTimeout
            )
            {
                activity?.SetStatus(ActivityStatusCode.Error, failure.Reason);
                throw failure;
            }

            await Task.Delay(Random.Shared.Next(100, 400), cancellation).ConfigureAwait(false);
            await sender.Stopped.WaitAsync(cancellation).ConfigureAwait(false);
            if (replay.HasChanged())
            {
                throw new LifeGrpcException(
                    StatusCode.FailedPrecondition,
                    "SOURCE_CHANGED",
                    "The source changed while the call was broken off; start again.",
                    failure
                );
            }
        }
    }

    private async Task<(Batch<TResult>?, LifeGrpcException?)> NextAsync(
        IAsyncStreamReader<TResponse> responses,
        Sender sender,
        CancellationToken cancellation
    )
    {
        try
        {
            if (await responses.MoveNext(cancellation).ConfigureAwait(false))
            {
                Batch<TResult> batch = batchOf(responses.Current);
                if (batch.Summary is not null)
                {
                    await DrainAsync(responses, cancellation).ConfigureAwait(false);
                }

                return (batch, null);
            }

            return (
                null,
                new(
                    StatusCode.Unavailable,
                    LifeGrpcException.ConnectionLost,
                    "The stream ended without its summary, so it is incomplete."
                )
            );
        }
        catch (Exception error)
            when (LifeGrpcException.IsTransport(error) || error is OperationCanceledException or IOException)
        {
            cancellation.ThrowIfCancellationRequested();
            sender.SourceFault?.Throw();
            return (null, LifeGrpcException.From(error));
        }
    }

    // The summary already proves the call complete; waiting for the status only spares the server a reset.
    private static async Task DrainAsync(IAsyncStreamReader<TResponse> responses, CancellationToken cancellation) =>
        await ((Task)responses.MoveNext(cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private sealed class Sender(IClientStreamWriter<TRequest> requests, CancellationTokenSource sending)
    {
        private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Stopped => _stopped.Task;

        /// <summary>
        /// An error in reading the source. One in writing is left for the response stream to explain.
        /// </summary>
        public System.Runtime.ExceptionServices.ExceptionDispatchInfo? SourceFault { get; private set; }

        public async Task SendAsync(
            TRequest first,
            IAsyncEnumerable<Input> inputs,
            Func<Input, TRequest> requestOf,
            Action<long> onSent
        )
        {
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            bool writing = true;
            try
            {
                long sent = 0;
                await requests.WriteAsync(first).ConfigureAwait(false);
                writing = false;
                await foreach (Input input in inputs.ConfigureAwait(false))
                {
                    writing = true;
                    await requests.WriteAsync(requestOf(input)).ConfigureAwait(false);
                    writing = false;
                    onSent(sent += input.Chunk?.Data.Length ?? 0);
                }

                writing = true;
                await requests.CompleteAsync().ConfigureAwait(false);
            }
            catch (Exception error) when (!writing && !sending.IsCancellationRequested)
            {
                // Cancelling, not completing: the server must not take half a source for all of it.
                SourceFault = System.Runtime.ExceptionServices.ExceptionDispatchInfo.Capture(error);
                await sending.CancelAsync().ConfigureAwait(false);
            }
            catch (Exception) when (writing || sending.IsCancellationRequested) { }
            finally
            {
                _stopped.SetResult();
            }
        }
    }
}

internal static class Tracing
{
    public static readonly ActivitySource Source = new("LifeGrpc.Client");
}
