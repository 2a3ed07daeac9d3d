using Google.Protobuf;
using Grpc.Net.Client;

namespace LifeGrpc.Client.Sdk;

/// <summary>Calls a LifeGrpc server. One instance serves any number of calls at once.</summary>
public sealed class LifeGrpcClient : IDisposable
{
    private readonly LifeExpectancyService.LifeExpectancyServiceClient _stub;
    private readonly LifeGrpcClientOptions _options;
    private readonly GrpcChannel? _channel;

    /// <summary>Connects, on first use, to an address such as <c>http://localhost:50051</c>.</summary>
    /// <exception cref="LifeGrpcException">A token would go beyond loopback without TLS.</exception>
    public LifeGrpcClient(string address, LifeGrpcClientOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        options?.RequireSafeFor(new(address));
        _channel = GrpcChannel.ForAddress(
            address,
            new()
            {
                HttpHandler = Transport.CreateHandler(new(address)),
                DisposeHttpClient = true,
                MaxReconnectBackoff = TimeSpan.FromSeconds(1),
            }
        );
        _stub = new(_channel);
        _options = options ?? new();
    }

    private LifeGrpcClient(CallInvoker invoker, LifeGrpcClientOptions? options)
    {
        _stub = new(invoker);
        _options = options ?? new();
    }

    /// <summary>
    /// Uses a channel of your own, for its TLS settings or interceptors. You keep it open and dispose of it. Its
    /// address is not known here, so it is for you to keep a token off an insecure one.
    /// </summary>
    public static LifeGrpcClient Create(CallInvoker invoker, LifeGrpcClientOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(invoker);
        return new(invoker, options);
    }

    /// <summary>Bounds and estimates for each table and pair of ages.</summary>
    public CallResults<Estimate> EstimateAsync(Source source, EstimateOptions? options = null) =>
        Stream<EstimateRequest, EstimateOptions, EstimateResponse, Estimate>(source, options, _stub.Estimate);

    /// <summary>The weights that estimate best across many tables.</summary>
    public CallResults<Fit> FitAsync(Source source, FitOptions? options = null) =>
        Stream<FitRequest, FitOptions, FitResponse, Fit>(source, options, _stub.Fit);

    /// <summary>Median, critical ages and lifespan variation of each table.</summary>
    public CallResults<Profile> ProfileAsync(Source source, ProfileOptions? options = null) =>
        Stream<ProfileRequest, ProfileOptions, ProfileResponse, Profile>(source, options, _stub.Profile);

    /// <summary>Age, hazard and life expectancy as functions of survival.</summary>
    public CallResults<CurvePoint> CurvesAsync(Source source, CurvesOptions? options = null) =>
        Stream<CurvesRequest, CurvesOptions, CurvesResponse, CurvePoint>(source, options, _stub.Curves);

    /// <summary>Life expectancy at birth from population counts.</summary>
    public CallResults<CensusEstimate> CensusAsync(Source source, CensusOptions? options = null) =>
        Stream<CensusRequest, CensusOptions, CensusResponse, CensusEstimate>(source, options, _stub.Census);

    /// <summary>Complete life tables, read or built.</summary>
    public CallResults<CompleteTable> TablesAsync(Source source, TablesOptions? options = null) =>
        Stream<TablesRequest, TablesOptions, TablesResponse, CompleteTable>(source, options, _stub.Tables);

    /// <summary>A single-year human life table from each table, set of counts or set of indicators.</summary>
    public CallResults<CompleteTable> ModelAsync(Source source, ModelOptions? options = null) =>
        Stream<ModelRequest, ModelOptions, ModelResponse, CompleteTable>(source, options, _stub.Model);

    /// <summary>Human life tables of coming years, or of cohorts, for each series of period tables.</summary>
    public CallResults<CompleteTable> ForecastAsync(Source source, ForecastOptions? options = null) =>
        Stream<ForecastRequest, ForecastOptions, ForecastResponse, CompleteTable>(source, options, _stub.Forecast);

    /// <summary>Laws of mortality, such as Gompertz's, fitted to each table.</summary>
    public CallResults<LawFit> LawAsync(Source source, LawOptions? options = null) =>
        Stream<LawRequest, LawOptions, LawResponse, LawFit>(source, options, _stub.Law);

    /// <summary>The ages that account for the gap between two tables.</summary>
    public CallResults<AgeContribution> CompareAsync(Source source, CompareOptions? options = null) =>
        Stream<CompareRequest, CompareOptions, CompareResponse, AgeContribution>(source, options, _stub.Compare);

    /// <summary>The mean, median and 90th percentile of each group of lifespans, with a log-rank test.</summary>
    public CallResults<GroupSurvival> SurvivalAsync(Source source, SurvivalOptions? options = null) =>
        Stream<SurvivalRequest, SurvivalOptions, SurvivalResponse, GroupSurvival>(source, options, _stub.Survival);

    /// <summary>Crude and standardised death rates, mortality ratios and years of life lost, by cause.</summary>
    public CallResults<CauseRates> RatesAsync(Source source, RatesOptions? options = null) =>
        Stream<RatesRequest, RatesOptions, RatesResponse, CauseRates>(source, options, _stub.Rates);

    /// <summary>The slope and relative index of life expectancy across ranked groups.</summary>
    public CallResults<InequalityIndex> InequalityAsync(Source source, InequalityOptions? options = null) =>
        Stream<InequalityRequest, InequalityOptions, InequalityResponse, InequalityIndex>(
            source,
            options,
            _stub.Inequality
        );

    /// <summary>Life expectancy and annuities for each person in some files, in their order.</summary>
    /// <param name="people">A row for each.</param>
    /// <param name="basis">Tables, or a history of them.</param>
    /// <param name="options">The terms.</param>
    /// <param name="improvement">Scales of improvement for those tables.</param>
    public CallResults<PersonQuote> QuoteFilesAsync(
        Source people,
        Source basis,
        QuoteOptions? options = null,
        Source? improvement = null
    )
    {
        ArgumentNullException.ThrowIfNull(people);
        ArgumentNullException.ThrowIfNull(basis);
        Source all = Source.Concat(
            basis.As(InputRole.Basis),
            (improvement ?? Source.Concat()).As(InputRole.Improvement),
            people
        );
        return Stream<QuoteFilesRequest, QuoteOptions, QuoteFilesResponse, PersonQuote>(all, options, _stub.QuoteFiles);
    }

    /// <summary>Life expectancy and annuities for a batch of people, in one answer.</summary>
    /// <exception cref="LifeGrpcException">The request is refused, the deadline passes, or the call fails.</exception>
    public Task<QuoteResponse> QuoteAsync(
        QuoteRequest request,
        DateTimeOffset? deadline = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        return UnaryAsync(
            call => _stub.QuoteAsync(request, call),
            deadline ?? DateTimeOffset.MaxValue,
            cancellationToken
        );
    }

    /// <summary>Mean and variance of remaining life by stage.</summary>
    public CallResults<StageExpectancy> StagesAsync(Source source, StagesOptions? options = null) =>
        Stream<StagesRequest, StagesOptions, StagesResponse, StageExpectancy>(source, options, _stub.Stages);

    /// <summary>What files hold, and the role of each of their columns.</summary>
    public CallResults<Inspection> InspectAsync(Source source, InspectOptions? options = null) =>
        Stream<InspectRequest, InspectOptions, InspectResponse, Inspection>(source, options, _stub.Inspect);

    /// <summary>Bounds and estimates from a few numbers.</summary>
    /// <exception cref="LifeGrpcException">The numbers are refused, or the call fails.</exception>
#pragma warning disable RS0027 // The overloads without a deadline are released, and keep their optional token.
    public Task<Estimate> BoundsAsync(BoundsRequest request, CancellationToken cancellationToken = default) =>
        BoundsAsync(request, DateTimeOffset.MaxValue, cancellationToken);

    /// <summary>Bounds and estimates from a few numbers, by a deadline.</summary>
    /// <exception cref="LifeGrpcException">The numbers are refused, the deadline passes, or the call fails.</exception>
    public async Task<Estimate> BoundsAsync(
        BoundsRequest request,
        DateTimeOffset deadline,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        BoundsResponse response = await UnaryAsync(
                call => _stub.BoundsAsync(request, call),
                deadline,
                cancellationToken
            )
            .ConfigureAwait(false);
        return response.Estimate;
    }

    /// <summary>The datasets that the server offers to <see cref="Source.FromDataset"/>.</summary>
    /// <exception cref="LifeGrpcException">The call fails.</exception>
    public Task<IReadOnlyList<Dataset>> ListDatasetsAsync(CancellationToken cancellationToken = default) =>
        ListDatasetsAsync(DateTimeOffset.MaxValue, cancellationToken);

    /// <summary>The datasets that the server offers, by a deadline.</summary>
    /// <exception cref="LifeGrpcException">The deadline passes, or the call fails.</exception>
    public async Task<IReadOnlyList<Dataset>> ListDatasetsAsync(
        DateTimeOffset deadline,
        CancellationToken cancellationToken
    )
    {
        ListDatasetsResponse response = await UnaryAsync(
                call => _stub.ListDatasetsAsync(new(), call),
                deadline,
                cancellationToken
            )
            .ConfigureAwait(false);
        return response.Datasets;
    }
#pragma warning restore RS0027

    /// <summary>Closes the connection, if this client made it.</summary>
    public void Dispose() => _channel?.Dispose();

    private CallResults<TResult> Stream<TRequest, TOptions, TResponse, TResult>(
        Source source,
        TOptions? options,
        Func<CallOptions, AsyncDuplexStreamingCall<TRequest, TResponse>> start
    )
        where TRequest : ICallRequest<TOptions>, new()
        where TOptions : class, ICallOptions, IDeepCloneable<TOptions>, new()
        where TResponse : class, ICallResponse<TResult>
        where TResult : IMessage
    {
        ArgumentNullException.ThrowIfNull(source);
        var call = new ResumingCall<TRequest, TOptions, TResponse, TResult>(source, options ?? new(), _options, start);
        return new(call.RunAsync);
    }

    private async Task<T> UnaryAsync<T>(
        Func<CallOptions, AsyncUnaryCall<T>> start,
        DateTimeOffset deadline,
        CancellationToken cancellationToken
    )
    {
        try
        {
            using AsyncUnaryCall<T> call = start(
                await _options.CallOptionsAsync(deadline, cancellationToken).ConfigureAwait(false)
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
