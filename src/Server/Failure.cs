using System.Text;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;

namespace LifeGrpc.Server;

/// <summary>Failed calls, each with a status code and an ErrorInfo.</summary>
internal static class Failure
{
    // The message travels twice, escaped, and some clients lose an error whose trailers pass a few kilobytes.
    private const int MostMessageBytes = 700;

    public static RpcException Invalid(string reason, FormattableString message) =>
        Of(StatusCode.InvalidArgument, reason, FormattableString.Invariant(message));

    public static RpcException Of(StatusCode code, string reason, string message, string? limit = null)
    {
        var info = new ErrorInfo { Domain = "lifegrpc", Reason = reason };
        if (limit is not null)
        {
            info.Metadata["limit"] = limit;
        }

        byte[] text = Encoding.UTF8.GetBytes(message);
        message =
            text.Length <= MostMessageBytes ? message : Encoding.UTF8.GetString(text, 0, MostMessageBytes) + "...";
        return new Google.Rpc.Status
        {
            Code = (int)code,
            Message = message,
            Details = { Any.Pack(info) },
        }.ToRpcException();
    }

    public static void RequireWithin(long value, long most, string limit, string what)
    {
        if (value > most)
        {
            throw new LimitExceededException(limit, most, what);
        }
    }

    public static RpcException From(Exception error, CancellationToken call) =>
        error switch
        {
            RpcException { StatusCode: StatusCode.ResourceExhausted, Trailers.Count: 0 } => Of(
                StatusCode.ResourceExhausted,
                "LIMIT_EXCEEDED",
                "A message passes the limit of 4 MiB; send files in smaller chunks.",
                "MaxMessageBytes"
            ),
            RpcException failure => failure,
            InputException refusal => Of(StatusCode.InvalidArgument, refusal.Reason, refusal.Message),
            LimitExceededException passed => Of(
                StatusCode.ResourceExhausted,
                "LIMIT_EXCEEDED",
                passed.Message,
                passed.Limit
            ),
            Google.Protobuf.InvalidProtocolBufferException => Of(
                StatusCode.InvalidArgument,
                "INVALID_MESSAGE",
                "A message is not valid protobuf."
            ),
            _ when call.IsCancellationRequested || error is OperationCanceledException => Of(
                StatusCode.Cancelled,
                "CANCELLED",
                "The caller has gone."
            ),
            IOException or UnauthorizedAccessException => Of(
                StatusCode.FailedPrecondition,
                "STORAGE_FAILED",
                "A folder cannot be listed, or the temporary folder cannot be written."
            ),
            _ => Of(StatusCode.Internal, "INTERNAL", $"The service failed with {error.GetType().Name}."),
        };
}
