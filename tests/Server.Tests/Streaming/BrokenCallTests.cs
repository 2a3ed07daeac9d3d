using Grpc.Core.Interceptors;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LifeGrpc.Server.Tests;

/// <summary>Calls that fail for something other than their numbers. An interceptor plays the part that fails.</summary>
public class BrokenCallTests
{
    private const string Table = "age,lx\n0,100\n20,50\n40,0\n";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Fact]
    public async Task A_message_that_is_not_protobuf_is_the_callers_fault()
    {
        await using var server = await TestServer.StartAsync();
        var method = new Method<string, string>(
            MethodType.DuplexStreaming,
            "lifegrpc.v1.LifeExpectancyService",
            "Estimate",
            Marshallers.StringMarshaller,
            Marshallers.StringMarshaller
        );
        using var call = server.Channel.CreateCallInvoker().AsyncDuplexStreamingCall(method, null, default);

        // The refusal can overtake the end of the write; the responses carry it in either case.
        _ = await Record.ExceptionAsync(() => call.RequestStream.WriteAsync("{\"options\":{}}"));
        var failure = await Assert.ThrowsAsync<RpcException>(() =>
            call.ResponseStream.MoveNext(CancellationToken.None)
        );
        Assert.Equal((StatusCode.InvalidArgument, "INVALID_MESSAGE"), failure.Cause());
    }

    [Fact]
    public async Task A_call_whose_caller_leaves_ends_as_cancelled_and_is_no_fault()
    {
        var watcher = new Watcher();
        await using var server = await TestServer.StartAsync(builder => Add(builder.Services, watcher));
        using (var call = Raw.Estimate(server.Channel))
        {
            await call.RequestStream.WriteAsync(new EstimateRequest { Options = new() });
            await watcher.Begun.Task.WaitAsync(Patience);
        }

        var failure = await watcher.Failed.Task.WaitAsync(Patience);
        Assert.Equal((StatusCode.Cancelled, "CANCELLED"), failure.Cause());
    }

    [Fact]
    public async Task A_fault_in_the_server_is_internal_and_its_details_stay_there()
    {
        await using var server = await TestServer.StartAsync(builder =>
        {
            // The fault is logged as an error, which would fail the test.
            builder.Logging.ClearProviders();
            Add(builder.Services, new Breaker());
        });
        var failure = await server.Client.EstimateAsync(Raw.File(Table)).FailsAsync();
        Assert.Equal((StatusCode.Internal, "INTERNAL"), (failure.StatusCode, failure.Reason));
        Assert.DoesNotContain("private", failure.Message);
    }

    [Fact]
    public async Task A_stream_that_ends_well_but_without_its_summary_is_not_taken_for_complete()
    {
        await using var server = await TestServer.StartAsync(builder =>
            Add(builder.Services, new Gateway(Status.DefaultSuccess))
        );
        var results = server.Client.EstimateAsync(Raw.File(Table));
        var failure = await results.FailsAsync();
        Assert.Equal((StatusCode.Unavailable, "CONNECTION_LOST"), (failure.StatusCode, failure.Reason));
        Assert.Null(results.Summary);
    }

    [Fact]
    public async Task A_refusal_that_gives_no_reason_keeps_its_status_and_its_words()
    {
        await using var server = await TestServer.StartAsync(builder =>
            Add(builder.Services, new Gateway(new Status(StatusCode.PermissionDenied, "Not from here.")))
        );
        var failure = await server.Client.EstimateAsync(Raw.File(Table)).FailsAsync();
        Assert.Equal(
            (StatusCode.PermissionDenied, "UNKNOWN", "Not from here."),
            (failure.StatusCode, failure.Reason, failure.Message)
        );
    }

    private static void Add<T>(IServiceCollection services, T interceptor)
        where T : Interceptor => services.AddSingleton(interceptor).AddGrpc(grpc => grpc.Interceptors.Add<T>());

    /// <summary>Sees the failure that a caller who has gone cannot.</summary>
    private sealed class Watcher : Interceptor
    {
        public TaskCompletionSource Begun { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource<RpcException> Failed { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override async Task DuplexStreamingServerHandler<TRequest, TResponse>(
            IAsyncStreamReader<TRequest> requestStream,
            IServerStreamWriter<TResponse> responseStream,
            ServerCallContext context,
            DuplexStreamingServerMethod<TRequest, TResponse> continuation
        )
        {
            Begun.SetResult();
            try
            {
                await continuation(requestStream, responseStream, context);
            }
            catch (RpcException failure)
            {
                Failed.SetResult(failure);
                throw;
            }
        }
    }

    /// <summary>Answers in the service's place, with a bare status.</summary>
    private sealed class Gateway(Status status) : Interceptor
    {
        public override async Task DuplexStreamingServerHandler<TRequest, TResponse>(
            IAsyncStreamReader<TRequest> requestStream,
            IServerStreamWriter<TResponse> responseStream,
            ServerCallContext context,
            DuplexStreamingServerMethod<TRequest, TResponse> continuation
        )
        {
            await requestStream.ReadAllAsync().ToListAsync();
            context.Status = status;
        }
    }

    private sealed class Breaker : Interceptor
    {
        public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
            IAsyncStreamReader<TRequest> requestStream,
            IServerStreamWriter<TResponse> responseStream,
            ServerCallContext context,
            DuplexStreamingServerMethod<TRequest, TResponse> continuation
        ) => continuation(new BrokenReader<TRequest>(), responseStream, context);
    }

    private sealed class BrokenReader<T> : IAsyncStreamReader<T>
    {
        public T Current => default;

        public Task<bool> MoveNext(CancellationToken cancellationToken) =>
            throw new InvalidOperationException("Something private.");
    }
}
