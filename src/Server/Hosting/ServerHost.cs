using System.Globalization;
using System.Net;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LifeGrpc.Server;

/// <summary>The service on Kestrel, with health and reflection.</summary>
internal static partial class ServerHost
{
    private const int DefaultPort = 50051;

    private static readonly Dictionary<string, string> Switches = new()
    {
        ["--port"] = "LifeGrpc:Port",
        ["--host"] = "LifeGrpc:Host",
        ["--data"] = "LifeGrpc:Data",
    };

    public static async Task<int> RunAsync(string[] args)
    {
        try
        {
            await using WebApplication app = Build(args);
            await app.RunAsync();
            return 0;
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
        settings.AddCommandLine(args, Switches);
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
        Listen(builder, limits);
        string? data = DataFolderOf(settings);
        builder.Services.AddSingleton(services => new LifeExpectancyApi(
            new(limits, new DataFolder(data))
            {
                Stopping = services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping,
                Memory = new(limits.MaxMemoryBytes),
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
        Telemetry.Export(builder);
        customise?.Invoke(builder);

        WebApplication app = builder.Build();
        app.Use(EarlyRefusals.WatchAsync);
        if (guarded)
        {
            BearerTokens.RequireUsable(app.Services);
            app.UseAuthentication().UseAuthorization();
        }

        app.MapGrpcService<LifeExpectancyApi>();
        app.MapGrpcReflectionService();
        app.MapGrpcHealthChecksService().AllowAnonymous();
        return app;
    }

    private static void Listen(WebApplicationBuilder builder, ServerLimits limits)
    {
        ConfigurationManager settings = builder.Configuration;
        string? host = settings["LifeGrpc:Host"];
        string? port = settings["LifeGrpc:Port"];
        if (
            host is not null
            || port is not null
            || (settings["urls"] is null && !settings.GetSection("Kestrel:Endpoints").Exists())
        )
        {
            var endpoint = new IPEndPoint(AddressOf(host), PortOf(port));
            string scheme = settings.GetSection("Kestrel:Certificates:Default").Exists() ? "https" : "http";
            builder.WebHost.UseUrls($"{scheme}://{endpoint}");
        }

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

    private static IPAddress AddressOf(string? host)
    {
        if (host is null or "localhost")
        {
            return IPAddress.Loopback;
        }

        if (!IPAddress.TryParse(host, out IPAddress? address))
        {
            throw new FormatException($"The host must be an IP address, not '{host}'.");
        }

        return address;
    }

    private static int PortOf(string? port)
    {
        if (port is null)
        {
            return DefaultPort;
        }

        if (!ushort.TryParse(port, CultureInfo.InvariantCulture, out ushort number))
        {
            throw new FormatException($"The port must be from 0 to 65535, not '{port}'.");
        }

        return number;
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "A call failed unexpectedly.")]
    private static partial void LogFault(ILogger logger, Exception error);
}
