using System.Net.Sockets;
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

    /// <summary>The field at fault, such as <c>read.build.radix</c> or <c>rules[1]</c>; null if no one field is.</summary>
    public string? Field => Metadata.GetValueOrDefault("field");

    /// <summary>Whether a connection was made and then closed. That shows as one of several errors, by when it happens.</summary>
    internal bool IsHangUp =>
        Reason == Reasons.ConnectionLost.Name
        || Causes(TransportCause(InnerException)).Any(cause => IsFailedHandshake(cause) || IsReset(cause));

    // A proxy's reset can arrive as an HTTP error rather than a status.
    internal static bool IsTransport(Exception error) =>
        error is RpcException or HttpIOException or HttpRequestException;

    internal static LifeGrpcException TokenInClear(Uri address) =>
        new(
            StatusCode.InvalidArgument,
            Reasons.InsecureToken,
            $"The token would go to {address.Host} without TLS, so it was not sent. Use an address with https://, or allow an insecure token."
        )
        {
            Metadata = new Dictionary<string, string> { ["remedy.insecure_token"] = "" },
        };

    internal static LifeGrpcException HungUp(Exception cause) =>
        new(
            StatusCode.Unavailable,
            Reasons.ServerUnreachable,
            "The server cannot be reached: the port answers, but not with gRPC over HTTP/2. If it serves TLS, the address needs https://; a balancer may have no server behind it.",
            cause
        );

    internal static LifeGrpcException From(Exception error)
    {
        if (error is RpcException failure && failure.GetRpcStatus()?.GetDetail<ErrorInfo>() is { } info)
        {
            return new(failure.StatusCode, info.Reason, failure.Status.Detail, failure) { Metadata = info.Metadata };
        }

        if (error is RpcException { StatusCode: StatusCode.DeadlineExceeded })
        {
            return new(StatusCode.DeadlineExceeded, Reasons.DeadlineExceeded, "The call's deadline has passed.", error);
        }

        Exception? cause = TransportCause(error);
        if (Causes(cause).Any(IsFailedHandshake))
        {
            return HungUp(error);
        }

        if (cause is SocketException || (cause is not null && Causes(cause).Any(IsFailedConnection)))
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

    private static Exception? TransportCause(Exception? error) =>
        error is RpcException rpc ? rpc.Status.DebugException : error;

    private static bool IsReset(Exception error) =>
        error is SocketException { SocketErrorCode: SocketError.ConnectionReset or SocketError.Shutdown };

    private static IEnumerable<Exception> Causes(Exception? error)
    {
        for (; error is not null; error = error.InnerException)
        {
            yield return error;
        }
    }

    private static bool IsFailedHandshake(Exception error) =>
        error
            is HttpIOException { HttpRequestError: HttpRequestError.InvalidResponse }
                or HttpRequestException { HttpRequestError: HttpRequestError.VersionNegotiationError };

    private static bool IsFailedConnection(Exception error)
    {
        HttpRequestError[] ofConnecting =
        [
            HttpRequestError.ConnectionError,
            HttpRequestError.NameResolutionError,
            HttpRequestError.SecureConnectionError,
            HttpRequestError.ProxyTunnelError,
        ];
        return error is TimeoutException
            || (error is HttpRequestException request && ofConnecting.Contains(request.HttpRequestError));
    }
}
