using Google.Protobuf.Reflection;
using Grpc.Reflection;

namespace LifeGrpc.Server;

/// <summary>Reflection that also describes our errors, which the contract does not import.</summary>
internal static class ReflectedTypes
{
    public static void Add(IServiceCollection services)
    {
        Google.Protobuf.Reflection.ServiceDescriptor[] offered =
        [
            Wire.LifeExpectancyService.Descriptor,
            Grpc.Health.V1.Health.Descriptor,
            Grpc.Reflection.V1.ServerReflection.Descriptor,
            Grpc.Reflection.V1Alpha.ServerReflection.Descriptor,
        ];
        FileDescriptor[] ofErrors = [Google.Rpc.Status.Descriptor.File, Google.Rpc.ErrorInfo.Descriptor.File];
        string[] names = [.. offered.Select(service => service.FullName)];
        SymbolRegistry symbols = SymbolRegistry.FromFiles(offered.Select(service => service.File).Concat(ofErrors));

        // The last registration is the one that is used.
        services.AddGrpcReflection();
        services.AddSingleton(new ReflectionServiceImpl(names, symbols));
        services.AddSingleton(new ReflectionV1ServiceImpl(names, symbols));
    }
}
