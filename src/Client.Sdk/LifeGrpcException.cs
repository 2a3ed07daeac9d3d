using Google.Rpc;

namespace LifeGrpc.Client.Sdk;

/// <summary>A call failed. Results received before it are right, but incomplete.</summary>
public sealed class LifeGrpcException : Exception
{
    internal const string Unreachable = "SERVER_UNREACHABLE",
        ConnectionLost = "CONNECTION_LOST";

    internal LifeGrpcException(StatusCode statusCode, string reason, string message, Exception? cause = null)
        : base(message, cause) => (StatusCode, Reason) = (statusCode, reason);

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
                Unreachable,
                $"The server cannot be reached: {cause.GetBaseException().Message}",
                error
            );
        }

        return
            cause is null
            && error is RpcException { StatusCode: not (StatusCode.Unavailable or StatusCode.Cancelled) } other
            ? new(other.StatusCode, "UNKNOWN", other.Status.Detail, error)
            : new(
                StatusCode.Unavailable,
                ConnectionLost,
                "The connection to the server was lost before the call was complete.",
                error
            );
    }
}
