using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration.CommandLine;

namespace LifeGrpc.Server;

/// <summary>A misspelt setting would leave a server open that its operator takes for protected, so it stops the start.</summary>
internal static partial class KnownSettings
{
    private static readonly string[] Sections = ["LifeGrpc", "Authentication", "Kestrel"];

    private const string Certificate = "(Path|KeyPath|Password|Subject|Store|Location|AllowInvalid)";
    private const string OfTls = $"(Protocols|SslProtocols:[0-9]+|ClientCertificateMode)";
    private const string OfHost = $"Sni:[^:]+:({OfTls}|Certificate:{Certificate})";

    private const string OfBearer =
        "(Authority|MetadataAddress|RequireHttpsMetadata|BackchannelTimeout|RefreshInterval|RefreshOnIssuerKeyNotFound"
        + "|MapInboundClaims|Validate(Issuer|Audience)|Valid(Issuer|Audience)(s:[0-9]+)?"
        + "|SigningKeys:[0-9]+:(Issuer|Value|Id|Length))";

    /// <exception cref="FormatException">A setting has no effect.</exception>
    public static void Require(ConfigurationManager settings)
    {
        // A variable that is just a section's name, such as LIFEGRPC, is no setting.
        IEnumerable<KeyValuePair<string, string?>> ours = Sections
            .SelectMany(name => settings.GetSection(name).GetChildren())
            .SelectMany(section => section.AsEnumerable());

        // The environment holds other programs' variables too, but all that was typed was meant for this one.
        var typed = new ConfigurationBuilder();
        typed.Add(settings.Sources.OfType<CommandLineConfigurationSource>().Last());
        foreach ((string key, string? value) in ours.Concat(typed.Build().AsEnumerable()))
        {
            if (value is not null && !Known().IsMatch(key))
            {
                throw new FormatException($"The setting {key} would have no effect. {HintFor(key)}");
            }
        }
    }

    /// <exception cref="FormatException">It is neither true nor false.</exception>
    public static bool IsOn(this IConfiguration settings, string key) =>
        bool.TryParse(settings[key] ?? bool.FalseString, out bool isOn)
            ? isOn
            : throw new FormatException($"{key} must be true or false, not '{settings[key]}'.");

    private static string HintFor(string key) =>
        key.ToLowerInvariant() switch
        {
            ['a', 'u', 't', 'h', ..] =>
                "Tokens are set under Authentication:Schemes:Bearer, as in Authority or ValidAudiences:0.",
            ['k', 'e', 's', ..] => "TLS is set by Kestrel:Certificates:Default:Path, with KeyPath or Password.",
            _ => "docs/operations.md in the source lists the settings.",
        };

    // The limits are checked by name as they are read.
    [GeneratedRegex(
        "^(LifeGrpc:(Port|HttpPort|Host|Data|DrainSeconds|StopWithInput|AllowAnonymous|Limits:[^:]+)"
            + $"|Authentication:Schemes:Bearer:{OfBearer}"
            + $"|Kestrel:Certificates:Default:{Certificate}"
            + $"|Kestrel:EndpointDefaults:({OfTls}|{OfHost})"
            + $"|Kestrel:Endpoints:[^:]+:(Url|{OfTls}|{OfHost}|Certificate:{Certificate})"
            + "|urls|AllowedHosts|Logging:.+|OTEL_.+)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Known();
}
