using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LifeGrpc.Server;

/// <summary>
/// Reports not serving from the first signal, and keeps the port open a moment so that balancers can see it.
/// </summary>
internal sealed class Shutdown(IHostApplicationLifetime lifetime, IConfiguration settings)
    : IHealthCheck,
        IHostedLifecycleService
{
    // After the drain, open streams get the first of these to end. The process ends at the second, whatever is left.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Latest = TimeSpan.FromSeconds(3.5);

    private readonly TimeSpan _drain = DrainOf(settings);
    private readonly bool _stopsWithInput = settings.IsOn("LifeGrpc:StopWithInput");

    /// <summary>Neither a frozen caller nor a silent collector of telemetry may hold up the end.</summary>
    public static void ExitInTime(WebApplication app)
    {
        TimeSpan wait = DrainOf(app.Configuration) + Latest;

        // A thread of its own, as the pool may be the thing that is stuck.
        var exit = new Thread(() =>
        {
            Thread.Sleep(wait);
            Environment.Exit(0);
        })
        {
            IsBackground = true,
        };
        app.Lifetime.ApplicationStopping.Register(exit.Start);
    }

    /// <exception cref="FormatException">The time to drain is not a number of seconds.</exception>
    public static void Add(WebApplicationBuilder builder)
    {
        // The host's patience starts with the signal, so the drain must not use it up.
        TimeSpan drain = DrainOf(builder.Configuration);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = drain + Patience);
        builder.Services.AddHostedService<Shutdown>();
    }

    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    ) =>
        Task.FromResult(
            lifetime.ApplicationStopping.IsCancellationRequested
                ? HealthCheckResult.Unhealthy()
                : HealthCheckResult.Healthy()
        );

    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        lifetime.StopApplication();
        return Task.Delay(_drain, cancellationToken);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        if (_stopsWithInput)
        {
            new Thread(StopAtEndOfInput) { IsBackground = true }.Start();
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>A parent's pipe closes however the parent ends, even if it is killed.</summary>
    private void StopAtEndOfInput()
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        lifetime.StopApplication();
    }

    private static TimeSpan DrainOf(IConfiguration settings)
    {
        string text = settings["LifeGrpc:DrainSeconds"] ?? "1";
        if (
            !double.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out double seconds)
            || seconds is not (>= 0 and <= 86_400)
        )
        {
            throw new FormatException($"LifeGrpc:DrainSeconds must be from 0 to 86400, not '{text}'.");
        }

        return TimeSpan.FromSeconds(seconds);
    }
}
