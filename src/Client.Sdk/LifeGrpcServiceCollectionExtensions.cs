using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LifeGrpc.Client.Sdk;

/// <summary>Registers the client for dependency injection.</summary>
public static class LifeGrpcServiceCollectionExtensions
{
    /// <summary>
    /// Adds <see cref="LifeGrpcClient"/> through gRPC's client factory, whose builder is returned for further settings.
    /// </summary>
    public static IHttpClientBuilder AddLifeGrpcClient(
        this IServiceCollection services,
        Uri address,
        LifeGrpcClientOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(address);
        options?.RequireSafeFor(address);
        IHttpClientBuilder builder = services.AddGrpcClient<LifeGrpcClient>(
            (provider, grpc) =>
            {
                LifeGrpcClientOptions given = options ?? new();
                LifeGrpcClientOptions logging = given with
                {
                    Logger = given.Logger ?? provider.GetService<ILogger<LifeGrpcClient>>(),
                };
                grpc.Address = address;
                grpc.Creator = invoker => LifeGrpcClient.Create(invoker, logging);
            }
        );
        return builder.ConfigurePrimaryHttpMessageHandler(() => Transport.CreateHandler(address));
    }
}
