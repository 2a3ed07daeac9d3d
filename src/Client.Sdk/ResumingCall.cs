using System.Diagnostics;
using System.Runtime.CompilerServices;
using Google.Protobuf;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace LifeGrpc.Client.Sdk;

/// <summary>
/// One streaming call, which reads while it writes and starts again from its last checkpoint if the stream breaks.
/// </summary>
internal sealed class ResumingCall<TRequest, TOptions, TResponse, TResult>(
    Source source,
    TOptions callOptions,
    LifeGrpcClientOptions options,
    Func<CallOptions, AsyncDuplexStreamingCall<TRequest, TResponse>> start
)
    where TRequest : ICallRequest<TOptions>, new()
    where TOptions : class, ICallOptions, IDeepCloneable<TOptions>
    where TResponse : class, ICallResponse<TResult>
    where TResult : IMessage
{
    private const int MostHangUps = 3;

    private readonly ILogger _logger = options.Logger ?? NullLogger.Instance;

    public async IAsyncEnumerable<Batch<TResult>> RunAsync(
        Action<long> onSent,
        DateTimeOffset deadline,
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
        int hangUps = 0;
        for (int attempt = 0; ; attempt++)
        {
            // An iterator does not keep the current activity across a yield.
            Activity.Current = activity ?? Activity.Current;
            using var sending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            using AsyncDuplexStreamingCall<TRequest, TResponse> call = start(
                await options.CallOptionsAsync(deadline, sending.Token).ConfigureAwait(false)
            );
            var sender = new Sender<TRequest, TOptions>(call.RequestStream, sending);
            Task sent = sender.SendAsync(OptionsFrom(checkpoint), replay.Inputs(sending.Token), onSent);
            LifeGrpcException? failure = null;
            try
            {
                while (failure is null)
                {
                    (Batch<TResult>? batch, failure) = await NextAsync(call.ResponseStream, sender, cancellation)
                        .ConfigureAwait(false);
                    if (batch is not null)
                    {
                        checkpoint = batch.Checkpoint;
                        brokenSince = null;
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
            bool neverBegan = attempt == 0 && checkpoint is null && failure.Reason == Reasons.ServerUnreachable.Name;

            // Nor does it mend a port that takes every connection and never answers a call.
            bool hungUp = checkpoint is null && failure.IsHangUp;
            hangUps = hungUp ? hangUps + 1 : 0;
            if (hangUps == MostHangUps && attempt == hangUps - 1)
            {
                neverBegan = true;
                failure = LifeGrpcException.HungUp(failure);
            }

            brokenSince ??= Stopwatch.GetTimestamp();
            if (
                failure.StatusCode != StatusCode.Unavailable
                || neverBegan
                || !replay.CanRepeat
                || Stopwatch.GetElapsedTime(brokenSince.Value) >= options.ResumeTimeout
            )
            {
                activity?.SetStatus(ActivityStatusCode.Error, failure.Reason);
                if (attempt > 0)
                {
                    Log.GaveUp(_logger, attempt, failure.Reason);
                }

                throw failure;
            }

            Log.Resuming(_logger, failure.Reason, checkpoint?.Offset ?? 0, attempt + 1);
            await Task.Delay(Random.Shared.Next(100, 400), cancellation).ConfigureAwait(false);
            await sent.WaitAsync(cancellation).ConfigureAwait(false);
            if (replay.HasChanged())
            {
                throw new LifeGrpcException(
                    StatusCode.FailedPrecondition,
                    Reasons.SourceChanged,
                    "The source changed while the call was broken off; start again.",
                    failure
                );
            }
        }
    }

    private TOptions OptionsFrom(Checkpoint? checkpoint)
    {
        TOptions copy = callOptions.Clone();
        copy.Resume = checkpoint ?? callOptions.Resume;
        return copy;
    }

    private static async Task<(Batch<TResult>?, LifeGrpcException?)> NextAsync(
        IAsyncStreamReader<TResponse> responses,
        Sender<TRequest, TOptions> sender,
        CancellationToken cancellation
    )
    {
        try
        {
            if (await responses.MoveNext(cancellation).ConfigureAwait(false))
            {
                TResponse response = responses.Current;
                var batch = new Batch<TResult>(
                    response.Results,
                    response.Notices,
                    response.Checkpoint,
                    response.Summary
                );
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
                    Reasons.ConnectionLost,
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
}

internal static class Tracing
{
    public static readonly ActivitySource Source = new("LifeGrpc.Client");
}

internal static partial class Log
{
    [LoggerMessage(
        EventId = 1,
        Level = LogLevel.Warning,
        Message = "The stream broke ({Reason}); resuming after item {Offset}, attempt {Attempt}."
    )]
    public static partial void Resuming(ILogger logger, string reason, long offset, int attempt);

    [LoggerMessage(
        EventId = 2,
        Level = LogLevel.Warning,
        Message = "The call failed after {Attempts} attempts to resume it ({Reason})."
    )]
    public static partial void GaveUp(ILogger logger, int attempts, string reason);
}
