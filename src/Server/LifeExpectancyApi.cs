using System.Diagnostics;

namespace LifeGrpc.Server;

/// <summary>The service. Each streaming call names its analysis and its messages; all else is shared.</summary>
internal sealed class LifeExpectancyApi(ServiceSettings settings)
    : Wire.LifeExpectancyService.LifeExpectancyServiceBase,
        IDisposable
{
    private readonly WorkSlots? _slots = settings.InProcess ? null : new(settings.Limits);
    private readonly CallQueue _queue = new(settings.Limits);

    private ServerLimits Limits => settings.Limits;

    public override Task Estimate(
        IAsyncStreamReader<Wire.EstimateRequest> requestStream,
        IServerStreamWriter<Wire.EstimateResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.EstimateOptions options) =>
            new EstimateAnalysis(options, Limits)
        );

    public override Task Fit(
        IAsyncStreamReader<Wire.FitRequest> requestStream,
        IServerStreamWriter<Wire.FitResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.FitOptions options) =>
            new FitAnalysis(options, Limits)
        );

    public override Task Profile(
        IAsyncStreamReader<Wire.ProfileRequest> requestStream,
        IServerStreamWriter<Wire.ProfileResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.ProfileOptions options) =>
            new ProfileAnalysis(options)
        );

    public override Task Curves(
        IAsyncStreamReader<Wire.CurvesRequest> requestStream,
        IServerStreamWriter<Wire.CurvesResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.CurvesOptions options) =>
            new CurvesAnalysis(options, Limits)
        );

    public override Task Census(
        IAsyncStreamReader<Wire.CensusRequest> requestStream,
        IServerStreamWriter<Wire.CensusResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.CensusOptions options) =>
            new CensusAnalysis(options)
        );

    public override Task Tables(
        IAsyncStreamReader<Wire.TablesRequest> requestStream,
        IServerStreamWriter<Wire.TablesResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.TablesOptions options) =>
            new TablesAnalysis(options, Limits)
        );

    public override Task Model(
        IAsyncStreamReader<Wire.ModelRequest> requestStream,
        IServerStreamWriter<Wire.ModelResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.ModelOptions options) =>
            new ModelAnalysis(options, Limits)
        );

    public override Task Forecast(
        IAsyncStreamReader<Wire.ForecastRequest> requestStream,
        IServerStreamWriter<Wire.ForecastResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.ForecastOptions options) =>
            new ForecastAnalysis(options, Limits)
        );

    public override Task Law(
        IAsyncStreamReader<Wire.LawRequest> requestStream,
        IServerStreamWriter<Wire.LawResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.LawOptions options) =>
            new LawAnalysis(options, Limits)
        );

    public override Task Compare(
        IAsyncStreamReader<Wire.CompareRequest> requestStream,
        IServerStreamWriter<Wire.CompareResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.CompareOptions options) =>
            new CompareAnalysis(options, Limits)
        );

    public override Task Survival(
        IAsyncStreamReader<Wire.SurvivalRequest> requestStream,
        IServerStreamWriter<Wire.SurvivalResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.SurvivalOptions options) =>
            new SurvivalAnalysis(options)
        );

    public override Task Rates(
        IAsyncStreamReader<Wire.RatesRequest> requestStream,
        IServerStreamWriter<Wire.RatesResponse> responseStream,
        ServerCallContext context
    ) => StreamAsync(requestStream, responseStream, context, (Wire.RatesOptions options) => new RatesAnalysis(options));

    public override Task Inequality(
        IAsyncStreamReader<Wire.InequalityRequest> requestStream,
        IServerStreamWriter<Wire.InequalityResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.InequalityOptions options) =>
            new InequalityAnalysis(options, Limits)
        );

    public override Task<Wire.QuoteResponse> Quote(Wire.QuoteRequest request, ServerCallContext context) =>
        Guard(context, () => BatchQuote.AnswerAsync(request, settings, _queue, context.CancellationToken));

    public override Task QuoteFiles(
        IAsyncStreamReader<Wire.QuoteFilesRequest> requestStream,
        IServerStreamWriter<Wire.QuoteFilesResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.QuoteOptions options) =>
            new QuoteAnalysis(options, settings)
        );

    public override Task Stages(
        IAsyncStreamReader<Wire.StagesRequest> requestStream,
        IServerStreamWriter<Wire.StagesResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.StagesOptions options) =>
            new StagesAnalysis(options)
        );

    public override Task Inspect(
        IAsyncStreamReader<Wire.InspectRequest> requestStream,
        IServerStreamWriter<Wire.InspectResponse> responseStream,
        ServerCallContext context
    ) =>
        StreamAsync(requestStream, responseStream, context, (Wire.InspectOptions options) =>
            new InspectAnalysis(options)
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

    public void Dispose()
    {
        _slots?.Dispose();
        _queue.Dispose();
    }

    private async Task StreamAsync<TRequest, TOptions, TResponse, TResult>(
        IAsyncStreamReader<TRequest> requests,
        IServerStreamWriter<TResponse> responses,
        ServerCallContext context,
        Func<TOptions, Analysis<TResult>> analysisOf
    )
        where TRequest : class, Wire.ICallRequest<TOptions>, Google.Protobuf.IMessage
        where TOptions : class, Wire.ICallOptions, new()
        where TResponse : Wire.ICallResponse<TResult>, new()
        where TResult : Google.Protobuf.IMessage
    {
        string method = context.Method[(context.Method.LastIndexOf('/') + 1)..];
        using Activity? activity = Telemetry.Source.StartActivity(method);
        await Guard(context, () => AsOneOfFewAsync(context, ServeAsync));

        async Task ServeAsync(CallLife life)
        {
            TRequest? first = await life.ReadAsync(requests);
            using Analysis<TResult> analysis = analysisOf(first?.Options ?? new());
            var outbox = new Outbox<TResponse, TResult>(analysis.Resume, settings.InProcess, (batch, bytes) =>
                life.WriteAsync(responses, batch, bytes)
            );
            Wire.Input? input = analysis.HasRoles ? await TakeRolesAsync(analysis, first?.Input, life) : first?.Input;
            using var pipeline = new Pipeline(
                new(analysis.HowToRead(settings.Limits.Read), life.Token)
                {
                    Memory = settings.Memory,
                    OnStall = Worker.HandOver,
                    OnRead = settings.OnRead,
                }
            );
            var call = new StreamingCall<TResponse, TResult>(pipeline, analysis, outbox, settings, life);
            await call.RunAsync(input, () => NextInputAsync(life));
        }

        // Gives the first input without a role.
        async Task<Wire.Input?> TakeRolesAsync(Analysis<TResult> analysis, Wire.Input? input, CallLife life)
        {
            for (
                input ??= await NextInputAsync(life);
                input is { Role: not Wire.InputRole.Unspecified };
                input = await NextInputAsync(life)
            )
            {
                ReadMapping.Known(input.Role, "input.role");
                analysis.Take(input);
            }

            await analysis.PrepareAsync(life.Token);
            return input;
        }

        async Task<Wire.Input?> NextInputAsync(CallLife life)
        {
            TRequest? request = await life.ReadAsync(requests);
            if (request is { Input: null })
            {
                throw Failure.Invalid(
                    Reasons.OptionsNotFirst,
                    "input",
                    $"Every message after the first must hold an input."
                );
            }

            return request?.Input;
        }
    }

    /// <summary>Runs a streaming call as one of the few that may be open at once.</summary>
    private async Task<bool> AsOneOfFewAsync(ServerCallContext context, Func<CallLife, Task> serve)
    {
        return await _queue.RunAsync(RunAsync, context.CancellationToken);

        async Task<bool> RunAsync()
        {
            using var life = new CallLife(settings, _slots, context.CancellationToken);
            await life.RunAsync(() => serve(life));
            return true;
        }
    }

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
            RpcException failure = Failure.From(error, context);
            Telemetry.CountFailure(context.Method, failure);
            if (failure.StatusCode == StatusCode.Internal)
            {
                settings.OnFault(error);
            }

            throw failure;
        }
    }
}
