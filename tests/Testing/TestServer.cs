using System.Collections.Concurrent;
using Grpc.Net.Client;
using LifeGrpc.Client.Sdk;
using LifeGrpc.Server;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

namespace LifeGrpc.Testing;

/// <summary>The real server on a loopback port, in this process. Any error that it logs fails the test.</summary>
public sealed class TestServer : IAsyncDisposable, ILoggerProvider, ILogger
{
    private readonly ConcurrentQueue<string> _errors = new();

    public WebApplication App { get; private set; }

    public string Address => App.Urls.First();

    public GrpcChannel Channel { get; private set; }

    public LifeGrpcClient Client { get; private set; }

    public static Task<TestServer> StartAsync(params string[] settings) => StartAsync(_ => { }, settings);

    public static async Task<TestServer> StartAsync(Action<WebApplicationBuilder> customise, params string[] settings)
    {
        var server = new TestServer();
        server.App = ServerHost.Build(
            ["--port=0", "--LifeGrpc:DrainSeconds=0", .. settings.Select(setting => $"--{setting}")],
            builder =>
            {
                builder.Logging.ClearProviders().AddProvider(server);
                customise(builder);
            }
        );
        await server.App.StartAsync();
        server.Channel = GrpcChannel.ForAddress(server.Address);
        server.Client = LifeGrpcClient.Create(
            server.Channel.CreateCallInvoker(),
            new() { ResumeTimeout = TimeSpan.Zero }
        );
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        Channel.Dispose();
        await App.StopAsync();
        await App.DisposeAsync();
        Assert.Empty(_errors);
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    )
    {
        if (logLevel >= LogLevel.Error)
        {
            _errors.Enqueue($"{formatter(state, exception)} {exception}");
        }
    }

    void IDisposable.Dispose() { }
}
