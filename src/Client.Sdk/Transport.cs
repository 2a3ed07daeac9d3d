namespace LifeGrpc.Client.Sdk;

/// <summary>How a server is reached: directly, or over TLS through the system's proxy.</summary>
internal static class Transport
{
    public static SocketsHttpHandler CreateHandler(Uri address) =>
        new()
        {
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = TimeSpan.FromSeconds(10),

            // Pings find a server that has vanished without closing its connections.
            KeepAlivePingDelay = TimeSpan.FromSeconds(30),
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,

            // A proxy cannot forward plain HTTP/2.
            UseProxy = address.Scheme == Uri.UriSchemeHttps && !address.IsLoopback,
        };
}
