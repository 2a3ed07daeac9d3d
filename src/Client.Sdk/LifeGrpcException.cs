using Google.Rpc;

namespace LifeGrpc.Client.Sdk;

/// <summary>A call failed. Results received before it are right, but incomplete.</summary>
public sealed class LifeGrpcException : Exception
{
    internal LifeGrpcException(StatusCode statusCode, Reason reason, string message, Exception? cause = null)
        : this(statusCode, reason.Name, message, cause) { }

    private LifeGrpcException(StatusCode statusCode, string reason, string message, Exception? cause = null)
        : base(message, cause)
    {
        StatusCode = statusCode;
        Reason = reason;
    }

    /// <summary>The gRPC status.</summary>
    public StatusCode StatusCode { get; }

    /// <summary>A stable name for the cause, such as <c>INVALID_RULE</c> or <c>SOURCE_CHANGED</c>.</summary>
    public string Reason { get; }

    /// <summary>Further facts, such as the <c>limit</c> that was passed.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; private init; } = new Dictionary<string, string>();

    // A proxy's reset can arrive as an HTTP error rather than a status.
    internal static bool IsTransport(Exception error) =>
        error is RpcException or HttpIOException or HttpRequestException;

    internal static LifeGrpcException From(Exception error)
    {
        if (error is RpcException failure && failure.GetRpcStatus()?.GetDetail<ErrorInfo>() is { } info)
        {
            return new(failure.StatusCode, info.Reason, failure.Status.Detail, failure) { Metadata = info.Metadata };
        }

        Exception? cause = error is RpcException rpc ? rpc.Status.DebugException : error;
        HttpRequestError? kind = (cause as HttpRequestException)?.HttpRequestError;
        bool noConnection =
            kind
            is HttpRequestError.ConnectionError
                or HttpRequestError.NameResolutionError
                or HttpRequestError.SecureConnectionError;
        if (cause is not null && (noConnection || cause is System.Net.Sockets.SocketException))
        {
            return new(
                StatusCode.Unavailable,
                Reasons.ServerUnreachable,
                $"The server cannot be reached: {cause.GetBaseException().Message}",
                error
            );
        }

        if (
            cause is null
            && error is RpcException { StatusCode: not (StatusCode.Unavailable or StatusCode.Cancelled) } other
        )
        {
            return new(other.StatusCode, Reasons.Unknown, other.Status.Detail, error);
        }

        return new(
            StatusCode.Unavailable,
            Reasons.ConnectionLost,
            "The connection to the server was lost before the call was complete.",
            error
        );
    }
}
