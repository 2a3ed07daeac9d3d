using System.Diagnostics;

namespace LifeGrpc.Server;

/// <summary>The service. Each streaming call names its analysis and its messages; all else is shared.</summary>
internal sealed class LifeExpectancyApi(ServiceSettings settings) : Wire.LifeExpectancyService.LifeExpectancyServiceBase
{
    private int _openStreams;

    private ServerLimits Limits => settings.Limits;

    public override Task Estimate(
        IAsyncStreamReader<Wire.EstimateRequest> requestStream,
        IServerStreamWriter<Wire.EstimateResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.EstimateRequest, Wire.EstimateResponse, Wire.Estimate>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new EstimateAnalysis(first.Options ?? new(), Limits),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task Fit(
        IAsyncStreamReader<Wire.FitRequest> requestStream,
        IServerStreamWriter<Wire.FitResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.FitRequest, Wire.FitResponse, Wire.Fit>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new FitAnalysis(first.Options ?? new(), Limits),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task Profile(
        IAsyncStreamReader<Wire.ProfileRequest> requestStream,
        IServerStreamWriter<Wire.ProfileResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.ProfileRequest, Wire.ProfileResponse, Wire.Profile>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new ProfileAnalysis(first.Options ?? new()),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task Curves(
        IAsyncStreamReader<Wire.CurvesRequest> requestStream,
        IServerStreamWriter<Wire.CurvesResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.CurvesRequest, Wire.CurvesResponse, Wire.CurvePoint>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new CurvesAnalysis(first.Options ?? new(), Limits),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task Census(
        IAsyncStreamReader<Wire.CensusRequest> requestStream,
        IServerStreamWriter<Wire.CensusResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.CensusRequest, Wire.CensusResponse, Wire.CensusEstimate>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new CensusAnalysis(first.Options ?? new()),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task Tables(
        IAsyncStreamReader<Wire.TablesRequest> requestStream,
        IServerStreamWriter<Wire.TablesResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.TablesRequest, Wire.TablesResponse, Wire.CompleteTable>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new TablesAnalysis(first.Options ?? new(), Limits),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task Compare(
        IAsyncStreamReader<Wire.CompareRequest> requestStream,
        IServerStreamWriter<Wire.CompareResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.CompareRequest, Wire.CompareResponse, Wire.AgeContribution>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new CompareAnalysis(first.Options ?? new()),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task Stages(
        IAsyncStreamReader<Wire.StagesRequest> requestStream,
        IServerStreamWriter<Wire.StagesResponse> responseStream,
        ServerCallContext context
    ) =>
        Stream<Wire.StagesRequest, Wire.StagesResponse, Wire.StageExpectancy>(
            requestStream,
            responseStream,
            context,
            request => request.Input,
            first => new StagesAnalysis(first.Options ?? new()),
            batch =>
                new()
                {
                    Results = { batch.Results },
                    Notices = { batch.Notices },
                    Checkpoint = batch.Checkpoint,
                    Summary = batch.Summary,
                }
        );

    public override Task<Wire.BoundsResponse> Bounds(Wire.BoundsRequest request, ServerCallContext context) =>
        Guard(context, () =>
            Task.FromResult(new Wire.BoundsResponse { Estimate = BoundsAnalysis.Run(request, Limits) })
        );

    public override Task<Wire.ListDatasetsResponse> ListDatasets(
        Wire.ListDatasetsRequest request,
        ServerCallContext context
    ) =>
        Guard(context, () =>
            Task.FromResult(new Wire.ListDatasetsResponse { Datasets = { settings.Datasets.List() } })
        );

    private Task<bool> Stream<TRequest, TResponse, TResult>(
        IAsyncStreamReader<TRequest> requests,
        IServerStreamWriter<TResponse> responses,
        ServerCallContext context,
        Func<TRequest, Wire.Input?> inputOf,
        Func<TRequest, Analysis> analysisOf,
        Func<Batch<TResult>, TResponse> responseOf
    )
        where TRequest : class, Google.Protobuf.IMessage, new()
        where TResult : Google.Protobuf.IMessage => Guard(context, async () =>
        {
            try
            {
                Failure.RequireWithin(
                    Interlocked.Increment(ref _openStreams),
                    Limits.MaxCalls,
                    nameof(Limits.MaxCalls),
                    "The number of calls at once"
                );
                using var life = new CallLife(settings, context.CancellationToken);
                using Activity? activity = Telemetry.Source.StartActivity(
                    context.Method[(context.Method.LastIndexOf('/') + 1)..]
                );
                await life.RunAsync(async () =>
                {
                    TRequest first = await life.ReadAsync(requests) ?? new();
                    using Analysis analysis = analysisOf(first);
                    var outbox = new Outbox<TResult>(analysis.Resume, settings.InProcess, batch =>
                        life.WriteAsync(responses, responseOf(batch))
                    );
                    await new StreamingCall(analysis, outbox, settings, life).RunAsync(inputOf(first), async () =>
                        await life.ReadAsync(requests) is { } request
                            ? inputOf(request)
                                ?? throw Failure.Invalid(
                                    "OPTIONS_NOT_FIRST",
                                    $"Every message after the first must hold an input."
                                )
                            : null
                    );
                });
                return true;
            }
            finally
            {
                Interlocked.Decrement(ref _openStreams);
            }
        });

    /// <summary>
    /// Gives every failure its status and reason, and counts it: ASP.NET's own metrics see only HTTP 200.
    /// </summary>
    private async Task<T> Guard<T>(ServerCallContext context, Func<Task<T>> call)
    {
        try
        {
            T result = await call();
            Telemetry.CountCall(context.Method, StatusCode.OK);
            return result;
        }
        catch (Exception error)
        {
            RpcException failure = Failure.From(error, context.CancellationToken);
            Telemetry.CountCall(context.Method, failure.StatusCode);
            if (failure.StatusCode == StatusCode.Internal)
            {
                settings.OnFault(error);
            }

            throw failure;
        }
    }
}
