using System.Globalization;
using System.Net;

namespace LifeGrpc.Server;

/// <summary>Where the server will listen, known before any port is opened.</summary>
internal sealed class Endpoints
{
    private const int DefaultPort = 50051;
    private const string CertificateSection = "Kestrel:Certificates:Default";

    private readonly BindingAddress[] _addresses;

    /// <exception cref="FormatException">The settings are malformed, or some would have no effect.</exception>
    public Endpoints(IConfiguration settings)
    {
        string? host = settings["LifeGrpc:Host"];
        string? port = settings["LifeGrpc:Port"];
        bool hasCertificate = settings.GetSection(CertificateSection).Exists();
        bool namesCertificate =
            settings[$"{CertificateSection}:Path"] is not null || settings[$"{CertificateSection}:Subject"] is not null;
        if (hasCertificate && !namesCertificate)
        {
            throw new FormatException($"{CertificateSection} needs a Path, to the certificate's file.");
        }

        string[] ofKestrel = [.. settings.GetSection("Kestrel:Endpoints").GetChildren().Select(UrlOf)];

        // The container asks for every address, which any endpoint of Kestrel's narrows.
        if (ofKestrel.Length > 0 && (port is not null || host is not (null or "0.0.0.0")))
        {
            throw new FormatException("The host and port would have no effect beside Kestrel:Endpoints.");
        }

        if (ofKestrel.Length == 0 && (host is not null || port is not null || settings["urls"] is null))
        {
            OwnUrl = $"{(hasCertificate ? "https" : "http")}://{new IPEndPoint(AddressOf(host), PortOf(port))}";
        }

        string[] urls =
            ofKestrel.Length > 0
                ? ofKestrel
                : (OwnUrl ?? settings["urls"]!).Split(';', StringSplitOptions.RemoveEmptyEntries);
        if (settings["LifeGrpc:HttpPort"] is { } httpPort)
        {
            if (!hasCertificate && urls.Select(BindingAddress.Parse).Any(HasTls))
            {
                throw new FormatException(
                    $"The HTTP port would have no TLS. Give its certificate as {CertificateSection}."
                );
            }

            // Kestrel's own endpoints may be narrower than the container's host.
            IPAddress address = ofKestrel.Length > 0 ? IPAddress.Loopback : AddressOf(host);
            string json = $"{(hasCertificate ? "https" : "http")}://{new IPEndPoint(address, PortOf(httpPort))}";
            ForJson =
            [
                .. (ofKestrel.Length > 0 ? [] : urls).Select((url, i) => Setting($"grpc{i}:Url", url)),
                Setting("json:Url", json),
                Setting("json:Protocols", "Http1"),
            ];
            OwnUrl = null;
            urls = [.. urls, json];
        }

        _addresses = Array.ConvertAll(urls, BindingAddress.Parse);
        if (hasCertificate && !_addresses.Any(HasTls))
        {
            throw new FormatException(
                $"{CertificateSection} would have no effect, as no address starts with https://."
            );
        }
    }

    /// <summary>The address from the host and the port; null where ASP.NET's own settings give them.</summary>
    public string? OwnUrl { get; }

    /// <summary>With an HTTP port, all the endpoints as Kestrel's settings, since only those can differ in protocol.</summary>
    public KeyValuePair<string, string?>[] ForJson { get; } = [];

    public bool ReachBeyondLoopback => !_addresses.All(IsLocal);

    /// <summary>For the log.</summary>
    public string Tls =>
        _addresses.All(HasTls) ? "on"
        : _addresses.Any(HasTls) ? "on for only some addresses"
        : "off";

    private static KeyValuePair<string, string?> Setting(string name, string value) =>
        new($"Kestrel:Endpoints:{name}", value);

    private static bool HasTls(BindingAddress address) =>
        address.Scheme.Equals("https", StringComparison.OrdinalIgnoreCase);

    /// <summary>Kestrel takes any other name for every address.</summary>
    private static bool IsLocal(BindingAddress address) =>
        address.IsUnixPipe
        || address.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(address.Host, out IPAddress? numeric) && IPAddress.IsLoopback(numeric));

    private static string UrlOf(IConfigurationSection endpoint) =>
        endpoint["Url"] ?? throw new FormatException($"{endpoint.Path} needs a Url.");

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
}
