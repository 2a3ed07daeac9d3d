using System.Net.Sockets;

namespace LifeGrpc.Client.Sdk;

/// <summary>How a server is reached: directly, or over TLS through the system's proxy.</summary>
internal static class Transport
{
    public static SocketsHttpHandler CreateHandler(Uri address)
    {
        // A proxy cannot forward plain HTTP/2.
        bool mayUseProxy = address.Scheme == Uri.UriSchemeHttps && !address.IsLoopback;
        bool usesProxy = mayUseProxy && !HttpClient.DefaultProxy.IsBypassed(address);
        return new()
        {
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = TimeSpan.FromSeconds(10),

            // Pings find a server that has vanished without closing its connections.
            KeepAlivePingDelay = TimeSpan.FromSeconds(30),
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
            UseProxy = usesProxy,

            // Unless the handler has a callback, gRPC's channel opens the socket itself, and to the server.
            ConnectCallback = usesProxy ? ConnectAsync : null,
        };
    }

    private static async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext to, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(to.DnsEndPoint, cancellation).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
