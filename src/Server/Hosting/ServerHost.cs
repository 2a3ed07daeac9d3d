using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LifeGrpc.Server;

/// <summary>The service on Kestrel, with health and reflection.</summary>
internal static partial class ServerHost
{
    private const string AllowAnonymous = "LifeGrpc:AllowAnonymous";

    private static readonly Dictionary<string, string> Switches = new()
    {
        ["--port"] = "LifeGrpc:Port",
        ["--http-port"] = "LifeGrpc:HttpPort",
        ["--host"] = "LifeGrpc:Host",
        ["--data"] = "LifeGrpc:Data",
    };

    public static async Task<int> RunAsync(string[] args)
    {
        try
        {
            await using WebApplication app = Build(args);
            Shutdown.ExitInTime(app);
            await app.RunAsync();
            return 0;
        }
        catch (InvalidDataException error)
        {
            // The settings file is malformed, and only the inner error has the line.
            await Console.Error.WriteLineAsync($"lifegrpc: {error.Message} {error.GetBaseException().Message}");
            return 2;
        }
        catch (Exception error)
            when (error
                    is FormatException
                        or IOException
                        or InvalidOperationException
                        or System.Net.Sockets.SocketException
                        or System.Security.Cryptography.CryptographicException
            )
        {
            await Console.Error.WriteLineAsync($"lifegrpc: {error.Message}");
            return error is FormatException ? 2 : 1;
        }
    }

    public static WebApplication Build(string[] args, Action<WebApplicationBuilder>? customise = null)
    {
        // Watching the working folder for changed settings would walk all of it.
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(["--hostBuilder:reloadConfigOnChange=false"]);
        ConfigurationManager settings = builder.Configuration;
        settings.AddCommandLine(
            Array.ConvertAll(args, arg => arg == "--allow-anonymous" ? $"--{AllowAnonymous}=true" : arg),
            Switches
        );
        KnownSettings.Require(settings);
        builder.Configuration.Sources.Insert(
            0,
            new Microsoft.Extensions.Configuration.Memory.MemoryConfigurationSource
            {
                InitialData =
                [
                    new("Logging:LogLevel:Microsoft.AspNetCore", "Warning"),
                    new("Logging:LogLevel:Microsoft.Extensions", "Critical"),
                    new("Logging:LogLevel:System.Net.Http", "Warning"),
                ],
            }
        );
        ServerLimits limits = ServerLimits.From(settings.GetSection("LifeGrpc:Limits"));
        var endpoints = new Endpoints(settings);
        Listen(builder, endpoints, limits);
        string? data = DataFolderOf(settings);
        // The rest of the budget is for the calls.
        var held = new Held(limits.MaxMemoryBytes / 4);
        builder.Services.AddSingleton(services => new LifeExpectancyApi(
            new(limits, new DataFolder(data))
            {
                Stopping = services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping,
                Memory = new(limits.MaxMemoryBytes) { Reclaim = held.Clear },
                Held = held,
                OnFault = error => LogFault(services.GetRequiredService<ILogger<LifeExpectancyApi>>(), error),
            }
        ));
        builder.Services.AddGrpc();
        ReflectedTypes.Add(builder.Services);
        builder
            .Services.AddGrpcHealthChecks(health => health.Services.Map("lifegrpc.v1.LifeExpectancyService", _ => true))
            .AddCheck<Shutdown>("serving");
        builder.Services.Configure<HealthCheckPublisherOptions>(publisher => publisher.Delay = TimeSpan.Zero);
        Shutdown.Add(builder);
        bool guarded = BearerTokens.Add(builder);
        bool isOpenToAll = data is not null && endpoints.ReachBeyondLoopback && !guarded;
        if (!settings.IsOn(AllowAnonymous) && isOpenToAll)
        {
            throw new FormatException(
                "Anyone who can reach this server could read its datasets. Set up tokens under Authentication:Schemes:Bearer, or give --allow-anonymous."
            );
        }

        Telemetry.Export(builder);
        customise?.Invoke(builder);

        WebApplication app = builder.Build();
        app.Use(FailedStreams.EndAsync);
        app.Use(EarlyRefusals.WatchAsync);
        if (guarded)
        {
            BearerTokens.RequireUsable(app.Services);
            app.UseAuthentication().UseAuthorization();
        }

        if (endpoints.ForJson.Length > 0)
        {
            app.Use(new JsonCalls(app.Services.GetRequiredService<LifeExpectancyApi>(), guarded).ServeAsync);
        }

        app.MapGrpcService<LifeExpectancyApi>();
        app.MapGrpcReflectionService();
        app.MapGrpcHealthChecksService().AllowAnonymous();
        LogAccess(app.Logger, endpoints.Tls, guarded ? "on" : "off");
        return app;
    }

    private static void Listen(WebApplicationBuilder builder, Endpoints endpoints, ServerLimits limits)
    {
        if (endpoints.OwnUrl is { } url)
        {
            builder.WebHost.UseUrls(url);
        }

        builder.Configuration.AddInMemoryCollection(endpoints.ForJson);
        builder.Services.AddSingleton<Microsoft.AspNetCore.Connections.IMemoryPoolFactory<byte>, LargeBlocks>();
        builder
            .WebHost.UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
            {
                // Without TLS a port cannot negotiate, and gRPC needs only HTTP/2.
                kestrel.ConfigureEndpointDefaults(endpoint => endpoint.Protocols = HttpProtocols.Http2);
                kestrel.Limits.Http2.MaxFrameSize = 1 << 17;
                kestrel.Limits.Http2.InitialStreamWindowSize = limits.WindowBytes;

                // A stalled stream keeps its share of the connection's window, which must leave room for the others.
                kestrel.Limits.Http2.InitialConnectionWindowSize = 256 << 20;
                kestrel.Limits.MinResponseDataRate = null;
            });
    }

    private static string? DataFolderOf(ConfigurationManager settings)
    {
        if (settings["LifeGrpc:Data"] is not { Length: > 0 } folder)
        {
            return null;
        }

        if (!Directory.Exists(folder))
        {
            throw new FormatException($"There is no data folder at {folder}.");
        }

        return Path.GetFullPath(folder);
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "TLS is {Tls}. Tokens are {Tokens}.")]
    private static partial void LogAccess(ILogger logger, string tls, string tokens);

    [LoggerMessage(Level = LogLevel.Error, Message = "A call failed unexpectedly.")]
    private static partial void LogFault(ILogger logger, Exception error);
}
