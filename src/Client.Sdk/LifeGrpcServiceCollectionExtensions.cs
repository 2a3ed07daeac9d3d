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
    ) =>
        services
            .AddGrpcClient<LifeGrpcClient>(grpc =>
                (grpc.Address, grpc.Creator) = (address, invoker => LifeGrpcClient.Create(invoker, options))
            )
            .ConfigurePrimaryHttpMessageHandler(LifeGrpcClient.CreateHandler);
}
