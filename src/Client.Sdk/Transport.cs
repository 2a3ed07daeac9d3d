using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LifeGrpc.Client.Sdk;

/// <summary>How a server is reached: directly, or through the system's proxy.</summary>
internal static class Transport
{
    private const int MostHeaderBytes = 16 << 10;

    public static SocketsHttpHandler CreateHandler(Uri address)
    {
        IWebProxy proxies = HttpClient.DefaultProxy;
        bool isWeb = address.Scheme is "http" or "https";
        Uri? proxy = !isWeb || address.IsLoopback || proxies.IsBypassed(address) ? null : proxies.GetProxy(address);

        // Pings find a server that has vanished without closing its connections.
        var handler = new SocketsHttpHandler
        {
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            KeepAlivePingDelay = TimeSpan.FromSeconds(30),
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
            UseProxy = proxy is not null,
        };

        // .NET tunnels only TLS, and a proxy cannot forward plain HTTP/2 as requests.
        if (proxy?.Scheme == "http" && address.Scheme == "http")
        {
            NetworkCredential? user = proxies.Credentials?.GetCredential(proxy, "Basic");
            handler.UseProxy = false;
            handler.ConnectCallback = (_, cancellation) => TunnelAsync(proxy, user, address, cancellation);
        }

        return handler;
    }

    private static async ValueTask<Stream> TunnelAsync(
        Uri proxy,
        NetworkCredential? user,
        Uri server,
        CancellationToken cancellation
    )
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(proxy.IdnHost, proxy.Port, cancellation).ConfigureAwait(false);
            var stream = new NetworkStream(socket, ownsSocket: true);
            await stream.WriteAsync(ConnectRequest(server, user), cancellation).ConfigureAwait(false);
            string status = await ReadStatusAsync(stream, cancellation).ConfigureAwait(false);
            if (status.Split(' ') is not [_, ['2', _, _], ..])
            {
                throw new HttpIOException(HttpRequestError.ProxyTunnelError, $"The proxy answered {status}.");
            }

            return stream;
        }
        catch (Exception error) when (error is SocketException or EndOfStreamException)
        {
            socket.Dispose();
            throw new HttpIOException(
                HttpRequestError.ProxyTunnelError,
                $"The proxy at {proxy.Authority} failed: {error.Message}"
            );
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static byte[] ConnectRequest(Uri server, NetworkCredential? user)
    {
        string host = server.HostNameType == UriHostNameType.IPv6 ? server.Host : server.IdnHost;
        string request = $"CONNECT {host}:{server.Port} HTTP/1.1\r\nHost: {host}:{server.Port}\r\n";
        if (user is not null)
        {
            string secret = Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user.UserName}:{user.Password}"));
            request += $"Proxy-Authorization: Basic {secret}\r\n";
        }

        return Encoding.ASCII.GetBytes(request + "\r\n");
    }

    /// <summary>Reads a byte at a time, as what follows the headers is the server's.</summary>
    private static async Task<string> ReadStatusAsync(Stream stream, CancellationToken cancellation)
    {
        byte[] headers = new byte[MostHeaderBytes];
        int length = 0;
        while (length < headers.Length && !headers.AsSpan(0, length).EndsWith("\r\n\r\n"u8))
        {
            await stream.ReadExactlyAsync(headers.AsMemory(length, 1), cancellation).ConfigureAwait(false);
            length++;
        }

        return Encoding.ASCII.GetString(headers, 0, length).Split("\r\n")[0];
    }
}
