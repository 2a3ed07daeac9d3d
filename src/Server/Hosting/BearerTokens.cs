using System.Buffers.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Options;

namespace LifeGrpc.Server;

internal static partial class BearerTokens
{
    private const string Scheme = JwtBearerDefaults.AuthenticationScheme;
    private const string Section = $"Authentication:Schemes:{Scheme}";

    // RFC 7518, section 3.2: a key for HS256 is as long as the hash.
    private const int LeastKeyBytes = 32;

    /// <summary>Guards everything but health if ASP.NET's own bearer settings are present; false if they are not.</summary>
    public static bool Add(WebApplicationBuilder builder)
    {
        if (!builder.Configuration.GetSection(Section).Exists())
        {
            return false;
        }

        // AddAuthentication would also set up data protection, which tokens do not use, and write its key to disk.
        builder.Services.AddAuthenticationCore(options => options.DefaultScheme = Scheme);
        builder.Services.AddWebEncoders();
        builder.Services.AddSingleton(TimeProvider.System);
        builder.Services.AddSingleton<IAuthenticationConfigurationProvider>(
            new Settings(builder.Configuration.GetSection("Authentication"))
        );
        new AuthenticationBuilder(builder.Services).AddJwtBearer(bearer =>
        {
            bearer.BackchannelTimeout = TimeSpan.FromSeconds(10);
            bearer.Events = new() { OnMessageReceived = RequireKeysAsync, OnChallenge = Refuse };
        });
        builder
            .Services.AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        return true;
    }

    /// <summary>ASP.NET would look at the settings only when the first call came.</summary>
    /// <exception cref="FormatException">No token could ever be accepted.</exception>
    public static void RequireUsable(IServiceProvider services)
    {
        foreach (
            IConfigurationSection key in services
                .GetRequiredService<IConfiguration>()
                .GetSection($"{Section}:SigningKeys")
                .GetChildren()
        )
        {
            RequireUsableKey(key.GetSection("Value"));
        }

        JwtBearerOptions bearer;
        try
        {
            bearer = services.GetRequiredService<IOptionsMonitor<JwtBearerOptions>>().Get(Scheme);
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or ArgumentException)
        {
            throw new FormatException($"{Section} cannot be used: {error.Message}", error);
        }

        if (bearer.ConfigurationManager is null && bearer.TokenValidationParameters.IssuerSigningKeys?.Any() != true)
        {
            throw new FormatException($"{Section} needs an Authority, or SigningKeys whose Issuer is the ValidIssuer.");
        }

        if (
            bearer.ConfigurationManager is not null
            && !Uri.IsWellFormedUriString(bearer.MetadataAddress, UriKind.Absolute)
        )
        {
            throw new FormatException($"{Section} cannot be used: '{bearer.MetadataAddress}' is not a URL.");
        }
    }

    private static void RequireUsableKey(IConfigurationSection key)
    {
        if (!Base64.IsValid(key.Value, out int bytes) || bytes < LeastKeyBytes)
        {
            throw new FormatException(
                $"{key.Path} must be {LeastKeyBytes} or more bytes in base64, as from: openssl rand -base64 {LeastKeyBytes}"
            );
        }
    }

    /// <summary>Without the provider's keys a good token fails like a bad one, so they are asked for first.</summary>
    private static async Task RequireKeysAsync(MessageReceivedContext message)
    {
        if (
            message.Options.ConfigurationManager is not { } provider
            || message.Request.Headers.Authorization.Count == 0
        )
        {
            return;
        }

        try
        {
            await provider.GetConfigurationAsync(message.HttpContext.RequestAborted);
        }
        catch (InvalidOperationException error)
        {
            ILogger logger = message.HttpContext.RequestServices.GetRequiredService<ILogger<LifeExpectancyApi>>();
            LogOutage(logger, message.Options.MetadataAddress, error.GetBaseException().Message);
            message.Fail(
                Failure.Of(
                    StatusCode.Unavailable,
                    Reasons.IdentityProviderUnavailable,
                    "The server cannot reach its identity provider to check the token."
                )
            );
        }
    }

    private static Task Refuse(JwtBearerChallengeContext challenge)
    {
        RpcException failure = challenge.AuthenticateFailure switch
        {
            RpcException outage => outage,
            null => Failure.Of(StatusCode.Unauthenticated, Reasons.TokenMissing, "This server needs a bearer token."),
            _ => Failure.Of(
                StatusCode.Unauthenticated,
                Reasons.TokenInvalid,
                "The bearer token is expired, or was not issued for this server."
            ),
        };
        challenge.HandleResponse();
        return EarlyRefusals.RefuseAsync(challenge.HttpContext, failure);
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "The identity provider at {Address} cannot be reached: {Cause}")]
    private static partial void LogOutage(ILogger logger, string address, string cause);

    private sealed record Settings(IConfiguration AuthenticationConfiguration) : IAuthenticationConfigurationProvider;
}
