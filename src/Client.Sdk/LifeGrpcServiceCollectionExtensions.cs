using Microsoft.Extensions.DependencyInjection;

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
        IHttpClientBuilder builder = services.AddGrpcClient<LifeGrpcClient>(grpc =>
        {
            grpc.Address = address;
            grpc.Creator = invoker => LifeGrpcClient.Create(invoker, options);
        });
        return builder.ConfigurePrimaryHttpMessageHandler(LifeGrpcClient.CreateHandler);
    }
}
