using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LifeGrpc.Server;

/// <summary>
/// Reports not serving from the first signal, and keeps the port open a moment so that balancers can see it.
/// </summary>
internal sealed class Shutdown(IHostApplicationLifetime lifetime, IConfiguration settings)
    : IHealthCheck,
        IHostedLifecycleService
{
    private readonly TimeSpan _drain = TimeSpan.FromSeconds(
        double.Parse(settings["LifeGrpc:DrainSeconds"] ?? "1", System.Globalization.CultureInfo.InvariantCulture)
    );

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

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
