using Microsoft.Extensions.Logging;

namespace LifeGrpc.Client.Sdk;

/// <summary>How a client identifies itself, and how long it persists.</summary>
public sealed record LifeGrpcClientOptions
{
    /// <summary>Supplies the bearer token for each call. Beyond loopback it needs TLS, or <see cref="InsecureToken"/>.</summary>
    public Func<CancellationToken, ValueTask<string>>? Token { get; init; }

    /// <summary>Sends the token without TLS to any address, where others on the network could read it.</summary>
    public bool InsecureToken { get; init; }

    /// <summary>
    /// How long to keep trying to resume a stream that broke after it had begun. Zero turns resuming off.
    /// </summary>
    public TimeSpan ResumeTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Is told each time that a broken stream is resumed, or given up.</summary>
    public ILogger? Logger { get; init; }

    /// <exception cref="LifeGrpcException">The token would cross a network in clear.</exception>
    internal void RequireSafeFor(Uri address)
    {
        bool isExposed = address.Scheme != Uri.UriSchemeHttps && !address.IsLoopback;
        if (Token is not null && isExposed && !InsecureToken)
        {
            throw LifeGrpcException.TokenInClear(address);
        }
    }

    internal async ValueTask<CallOptions> CallOptionsAsync(DateTimeOffset deadline, CancellationToken cancellationToken)
    {
        DateTime? until = deadline == DateTimeOffset.MaxValue ? null : deadline.UtcDateTime;
        var options = new CallOptions(deadline: until, cancellationToken: cancellationToken);
        if (Token is null)
        {
            return options;
        }

        string token = await Token(cancellationToken).ConfigureAwait(false);
        return options.WithHeaders(new() { { "authorization", $"Bearer {token}" } });
    }
}
