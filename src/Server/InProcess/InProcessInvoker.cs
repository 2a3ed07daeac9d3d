using System.Threading.Channels;

namespace LifeGrpc.Server;

/// <summary>Calls the service directly: the same code as over a socket, with messages passed as they are.</summary>
internal sealed class InProcessInvoker : CallInvoker
{
    private readonly Handlers _handlers = new();

    /// <param name="onRead">Told of the bytes that are read from the user's files.</param>
    public InProcessInvoker(Action<long>? onRead = null) =>
        Wire.LifeExpectancyService.BindService(
            _handlers,
            new LifeExpectancyApi(
                new(ServerLimits.OfEnvironment(), new LocalPaths())
                {
                    InProcess = true,
                    OnRead = bytes => onRead?.Invoke(bytes),
                }
            )
        );

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    ) => AsyncUnaryCall(method, host, options, request).GetAwaiter().GetResult();

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    )
    {
        var handler = (UnaryServerMethod<TRequest, TResponse>)_handlers.ByName[method.FullName];
        return new(
            handler(request, new InProcessContext(method.FullName, options.CancellationToken)),
            Task.FromResult(Metadata.Empty),
            () => default,
            () => [],
            () => { }
        );
    }

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    )
    {
        var handler = (DuplexStreamingServerMethod<TRequest, TResponse>)_handlers.ByName[method.FullName];
        var ended = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);
        Pipe<TRequest> requests = new(ended.Token);
        Pipe<TResponse> responses = new(ended.Token);
        _ = handler(requests, responses, new InProcessContext(method.FullName, ended.Token))
            .ContinueWith(call => responses.End(call.Exception?.InnerException), TaskScheduler.Default);
        return new(requests, responses, Task.FromResult(Metadata.Empty), () => default, () => [], ended.Cancel);
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    ) => throw new NotSupportedException("The contract has no such calls.");

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    ) => throw new NotSupportedException("The contract has no such calls.");

    private sealed class Handlers : ServiceBinderBase
    {
        public Dictionary<string, Delegate> ByName { get; } = [];

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            UnaryServerMethod<TRequest, TResponse>? handler
        ) => ByName[method.FullName] = handler!;

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            DuplexStreamingServerMethod<TRequest, TResponse>? handler
        ) => ByName[method.FullName] = handler!;
    }

    private sealed class Pipe<T>(CancellationToken call)
        : IAsyncStreamReader<T>,
            IServerStreamWriter<T>,
            IClientStreamWriter<T>
    {
        private readonly Channel<T> _messages = Channel.CreateBounded<T>(4);

        public T Current { get; private set; } = default!;

        public WriteOptions? WriteOptions { get; set; }

        public async Task<bool> MoveNext(CancellationToken cancellationToken)
        {
            bool more = await _messages.Reader.WaitToReadAsync(cancellationToken);
            Current = more ? await _messages.Reader.ReadAsync(cancellationToken) : default!;
            return more;
        }

        public Task WriteAsync(T message)
        {
            // As over a socket, the sender may fill its buffer again once a chunk is written.
            if (message is Wire.ICallRequest { Input.Chunk: { } chunk })
            {
                chunk.Data = Google.Protobuf.ByteString.CopyFrom(chunk.Data.Span);
            }

            return _messages.Writer.WriteAsync(message, call).AsTask();
        }

        public Task WriteAsync(T message, CancellationToken cancellationToken) =>
            WriteAsync(message).WaitAsync(cancellationToken);

        public Task CompleteAsync()
        {
            End(null);
            return Task.CompletedTask;
        }

        public void End(Exception? error) => _messages.Writer.TryComplete(error);
    }
}
