using System.Text;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;

namespace LifeGrpc.Server;

/// <summary>Failed calls, each with a status code and an ErrorInfo.</summary>
internal static class Failure
{
    // The message travels twice, escaped, and some clients lose an error whose trailers pass a few kilobytes.
    private const int MostMessageBytes = 700;

    public static RpcException Invalid(Reason reason, string field, FormattableString message) =>
        Of(StatusCode.InvalidArgument, reason, FormattableString.Invariant(message), field: field);

    /// <summary>Hands one field to the engine, whose refusal then fails the call in that field's name.</summary>
    public static T InField<T>(string field, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (InputException refusal)
        {
            throw Refused(refusal, field);
        }
    }

    public static void CheckField(string field, Action check) => InField(field, () =>
        {
            check();
            return true;
        });

    public static RpcException Of(
        StatusCode code,
        Reason reason,
        string message,
        string? limit = null,
        IEnumerable<Remedy>? remedies = null,
        string? field = null
    )
    {
        var info = new ErrorInfo { Domain = "lifegrpc", Reason = reason.Name };
        if (limit is not null)
        {
            info.Metadata["limit"] = limit;
        }

        if (field is not null)
        {
            info.Metadata["field"] = field;
        }

        foreach (Remedy remedy in remedies ?? [])
        {
            info.Metadata.TryAdd($"remedy.{remedy.Option}", remedy.Value);
        }

        byte[] text = Encoding.UTF8.GetBytes(message);
        if (!(text.Length <= MostMessageBytes))
        {
            message = Encoding.UTF8.GetString(text, 0, MostMessageBytes) + "...";
        }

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

    public static void RequireFieldWithin(string field, long value, long most, string limit, string what)
    {
        if (value > most)
        {
            string message = new LimitExceededException(limit, most, what).Message;
            throw Of(StatusCode.ResourceExhausted, Reasons.LimitExceeded, message, limit, field: field);
        }
    }

    public static RpcException MessageTooLarge() =>
        Of(
            StatusCode.ResourceExhausted,
            Reasons.LimitExceeded,
            "A message passes the limit of 4 MiB; send files in smaller chunks.",
            "MaxMessageBytes"
        );

    public static RpcException From(Exception error, ServerCallContext call) =>
        error switch
        {
            RpcException { StatusCode: StatusCode.ResourceExhausted, Trailers.Count: 0 } => MessageTooLarge(),
            OutOfMemoryException => Of(
                StatusCode.ResourceExhausted,
                Reasons.LimitExceeded,
                "The memory has run out.",
                nameof(ServerLimits.MaxMemoryBytes)
            ),
            StorageException => Of(StatusCode.FailedPrecondition, Reasons.StorageFailed, error.Message),
            RpcException failure => failure,
            InputException refusal => Refused(refusal, refusal.Field),
            LimitExceededException passed => Of(
                StatusCode.ResourceExhausted,
                Reasons.LimitExceeded,
                passed.Message,
                passed.Limit
            ),
            Google.Protobuf.InvalidProtocolBufferException => Of(
                StatusCode.InvalidArgument,
                Reasons.InvalidMessage,
                "A message is not valid protobuf."
            ),
            _ when call.CancellationToken.IsCancellationRequested || error is OperationCanceledException => Abandoned(
                call
            ),
            IOException or UnauthorizedAccessException => Of(
                StatusCode.FailedPrecondition,
                Reasons.StorageFailed,
                "A folder cannot be listed, or the temporary folder cannot be written."
            ),
            _ => Of(StatusCode.Internal, Reasons.Internal, $"The service failed with {error.GetType().Name}."),
        };

    private static RpcException Refused(InputException refusal, string? field) =>
        Of(
            StatusCode.InvalidArgument,
            Reasons.Named(refusal.Reason),
            refusal.Message,
            remedies: refusal.Remedies,
            field: field
        );

    private static RpcException Abandoned(ServerCallContext call)
    {
        // A caller resets the stream at its own deadline, which is earlier than ours by the time that the request took to come.
        bool isLate = DateTime.UtcNow + TimeSpan.FromMilliseconds(250) >= call.Deadline;
        return isLate
            ? Of(StatusCode.DeadlineExceeded, Reasons.DeadlineExceeded, "The call's deadline has passed.")
            : Of(StatusCode.Cancelled, Reasons.Cancelled, "The caller has gone.");
    }
}
