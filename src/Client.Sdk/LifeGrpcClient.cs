using Grpc.Net.Client;

namespace LifeGrpc.Client.Sdk;

/// <summary>Calls a LifeGrpc server. One instance serves any number of calls at once.</summary>
public sealed class LifeGrpcClient : IDisposable
{
    private readonly LifeExpectancyService.LifeExpectancyServiceClient _stub;
    private readonly LifeGrpcClientOptions _options;
    private readonly GrpcChannel? _channel;

    /// <summary>Connects, on first use, to an address such as <c>http://localhost:50051</c>.</summary>
    public LifeGrpcClient(string address, LifeGrpcClientOptions? options = null)
    {
        _channel = GrpcChannel.ForAddress(
            address,
            new()
            {
                HttpHandler = CreateHandler(),
                DisposeHttpClient = true,
                MaxReconnectBackoff = TimeSpan.FromSeconds(1),
            }
        );
        (_stub, _options) = (new(_channel), options ?? new());
    }

    private LifeGrpcClient(CallInvoker invoker, LifeGrpcClientOptions? options) =>
        (_stub, _options) = (new(invoker), options ?? new());

    /// <summary>
    /// Uses a channel of your own, for its TLS settings or interceptors. You keep it open and dispose of it.
    /// </summary>
    public static LifeGrpcClient Create(CallInvoker invoker, LifeGrpcClientOptions? options = null) =>
        new(invoker, options);

    /// <summary>Bounds and estimates for each table and pair of ages.</summary>
    public CallResults<Estimate> EstimateAsync(Source source, EstimateOptions? options = null) =>
        Stream<EstimateRequest, EstimateResponse, Estimate>(
            source,
            _stub.Estimate,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>The weights that estimate best across many tables.</summary>
    public CallResults<Fit> FitAsync(Source source, FitOptions? options = null) =>
        Stream<FitRequest, FitResponse, Fit>(
            source,
            _stub.Fit,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>Median, critical ages and lifespan variation of each table.</summary>
    public CallResults<Profile> ProfileAsync(Source source, ProfileOptions? options = null) =>
        Stream<ProfileRequest, ProfileResponse, Profile>(
            source,
            _stub.Profile,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>Age, hazard and life expectancy as functions of survival.</summary>
    public CallResults<CurvePoint> CurvesAsync(Source source, CurvesOptions? options = null) =>
        Stream<CurvesRequest, CurvesResponse, CurvePoint>(
            source,
            _stub.Curves,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>Life expectancy at birth from population counts.</summary>
    public CallResults<CensusEstimate> CensusAsync(Source source, CensusOptions? options = null) =>
        Stream<CensusRequest, CensusResponse, CensusEstimate>(
            source,
            _stub.Census,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>Complete life tables, read or built.</summary>
    public CallResults<CompleteTable> TablesAsync(Source source, TablesOptions? options = null) =>
        Stream<TablesRequest, TablesResponse, CompleteTable>(
            source,
            _stub.Tables,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>The ages that account for the gap between two tables.</summary>
    public CallResults<AgeContribution> CompareAsync(Source source, CompareOptions? options = null) =>
        Stream<CompareRequest, CompareResponse, AgeContribution>(
            source,
            _stub.Compare,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>Mean and variance of remaining life by stage.</summary>
    public CallResults<StageExpectancy> StagesAsync(Source source, StagesOptions? options = null) =>
        Stream<StagesRequest, StagesResponse, StageExpectancy>(
            source,
            _stub.Stages,
            resume => new() { Options = new(options ?? new()) { Resume = resume ?? options?.Resume } },
            input => new() { Input = input },
            batch => new(batch.Results, batch.Notices, batch.Checkpoint, batch.Summary)
        );

    /// <summary>Bounds and estimates from a few numbers.</summary>
    /// <exception cref="LifeGrpcException">The numbers are refused, or the call fails.</exception>
    public async Task<Estimate> BoundsAsync(BoundsRequest request, CancellationToken cancellationToken = default) =>
        (await UnaryAsync(call => _stub.BoundsAsync(request, call), cancellationToken).ConfigureAwait(false)).Estimate;

    /// <summary>The datasets that the server offers to <see cref="Source.FromDataset"/>.</summary>
    /// <exception cref="LifeGrpcException">The call fails.</exception>
    public async Task<IReadOnlyList<Dataset>> ListDatasetsAsync(CancellationToken cancellationToken = default) =>
        (
            await UnaryAsync(call => _stub.ListDatasetsAsync(new(), call), cancellationToken).ConfigureAwait(false)
        ).Datasets;

    /// <summary>Closes the connection, if this client made it.</summary>
    public void Dispose() => _channel?.Dispose();

    // Pings find a server that has vanished without closing its connections.
    internal static SocketsHttpHandler CreateHandler() =>
        new()
        {
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            KeepAlivePingDelay = TimeSpan.FromSeconds(30),
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
        };

    private CallResults<TResult> Stream<TRequest, TResponse, TResult>(
        Source source,
        Func<CallOptions, AsyncDuplexStreamingCall<TRequest, TResponse>> start,
        Func<Checkpoint?, TRequest> optionsOf,
        Func<Input, TRequest> requestOf,
        Func<TResponse, Batch<TResult>> batchOf
    ) =>
        new(
            new ResumingCall<TRequest, TResponse, TResult>(
                source,
                _options,
                start,
                optionsOf,
                requestOf,
                batchOf
            ).RunAsync
        );

    private async Task<T> UnaryAsync<T>(Func<CallOptions, AsyncUnaryCall<T>> start, CancellationToken cancellationToken)
    {
        try
        {
            using AsyncUnaryCall<T> call = start(
                await _options.CallOptionsAsync(cancellationToken).ConfigureAwait(false)
            );
            return await call.ConfigureAwait(false);
        }
        catch (Exception error) when (LifeGrpcException.IsTransport(error))
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw LifeGrpcException.From(error);
        }
    }
}
