namespace LifeGrpc.Client.Sdk;

/// <summary>How a client identifies itself, and how long it persists.</summary>
public sealed record LifeGrpcClientOptions
{
    /// <summary>Supplies the bearer token for each call. It is sent even without TLS.</summary>
    public Func<CancellationToken, ValueTask<string>>? Token { get; init; }

    /// <summary>
    /// How long to keep trying to resume a stream that broke after it had begun. Zero turns resuming off.
    /// </summary>
    public TimeSpan ResumeTimeout { get; init; } = TimeSpan.FromSeconds(30);

    internal async ValueTask<CallOptions> CallOptionsAsync(CancellationToken cancellationToken)
    {
        if (Token is null)
        {
            return new(cancellationToken: cancellationToken);
        }

        string token = await Token(cancellationToken).ConfigureAwait(false);
        var headers = new Metadata { { "authorization", $"Bearer {token}" } };
        return new(headers, cancellationToken: cancellationToken);
    }
}
