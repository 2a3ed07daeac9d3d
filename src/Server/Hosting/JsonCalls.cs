using System.Globalization;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using ErrorInfo = Google.Rpc.ErrorInfo;

namespace LifeGrpc.Server;

/// <summary>The unary calls as JSON over HTTP/1.1, by the Connect protocol. They pass the same guards as gRPC's.</summary>
internal sealed partial class JsonCalls(LifeExpectancyApi api, bool hasTokens)
{
    private const string Prefix = "/lifegrpc.v1.LifeExpectancyService/";
    private const string Json = "application/json";
    private const int MostBytes = 4 << 20;

    public static bool Carries(HttpContext http) =>
        HttpProtocol.IsHttp11(http.Request.Protocol) || HttpProtocol.IsHttp10(http.Request.Protocol);

    public static Task RefuseAsync(HttpContext http, RpcException failure)
    {
        ErrorInfo? info = failure.GetRpcStatus()?.GetDetail<ErrorInfo>();
        var error = new JsonObject { ["code"] = CodeOf(failure.StatusCode), ["message"] = failure.Status.Detail };
        if (info is not null)
        {
            var detail = new JsonObject
            {
                ["type"] = ErrorInfo.Descriptor.FullName,
                ["value"] = info.ToByteString().ToBase64().TrimEnd('='),
                ["debug"] = JsonNode.Parse(JsonFormatter.Default.Format(info)),
            };
            error["details"] = new JsonArray(detail);
        }

        return WriteAsync(http, StatusOf(failure.StatusCode), error.ToJsonString());
    }

    public async Task ServeAsync(HttpContext http, RequestDelegate next)
    {
        if (!Carries(http))
        {
            await next(http);
            return;
        }

        try
        {
            await AnswerAsync(http);
        }
        catch (RpcException failure)
        {
            await RefuseAsync(http, failure);
        }
    }

    // In the contract 1 is female, where nearly all records mean male by it.
    [System.Text.RegularExpressions.GeneratedRegex(@"""sex""\s*:\s*[0-9]")]
    private static partial System.Text.RegularExpressions.Regex NumberedSex();

    private static string CodeOf(StatusCode code) =>
        code == StatusCode.Cancelled ? "canceled" : StableName.Of(code).ToLowerInvariant();

    private static int StatusOf(StatusCode code) =>
        code switch
        {
            StatusCode.InvalidArgument or StatusCode.FailedPrecondition => StatusCodes.Status400BadRequest,
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            StatusCode.NotFound => StatusCodes.Status404NotFound,
            StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            StatusCode.Cancelled => StatusCodes.Status499ClientClosedRequest,
            StatusCode.Unimplemented => StatusCodes.Status501NotImplemented,
            StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
            StatusCode.DeadlineExceeded => StatusCodes.Status504GatewayTimeout,
            _ => StatusCodes.Status500InternalServerError,
        };

    private static Task WriteAsync(HttpContext http, int status, string json)
    {
        byte[] body = System.Text.Encoding.UTF8.GetBytes(json);
        http.Response.StatusCode = status;
        http.Response.ContentType = Json;
        http.Response.ContentLength = body.Length;
        return http.Response.Body.WriteAsync(body).AsTask();
    }

    /// <summary>The protocol answers these by HTTP's own status, before there is a call.</summary>
    private static Task MisdirectedAsync(HttpContext http, int status, string why) =>
        WriteAsync(
            http,
            status,
            new JsonObject { ["code"] = CodeOf(StatusCode.Unimplemented), ["message"] = why }.ToJsonString()
        );

    private static DateTime DeadlineOf(HttpRequest request)
    {
        if (request.Headers["Connect-Timeout-Ms"] is not [{ } text])
        {
            return DateTime.MaxValue;
        }

        return uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out uint milliseconds)
            ? DateTime.UtcNow.AddMilliseconds(Math.Min(milliseconds, int.MaxValue))
            : throw Failure.Invalid(
                Reasons.InvalidMessage,
                "Connect-Timeout-Ms",
                $"The timeout is not a whole number of milliseconds."
            );
    }

    private static async Task<T> ReadAsync<T>(HttpContext http)
        where T : IMessage, new()
    {
        http.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize =
            MostBytes;
        try
        {
            using var body = new StreamReader(http.Request.Body);
            string json = await body.ReadToEndAsync(http.RequestAborted);
            if (NumberedSex().IsMatch(json))
            {
                throw new FormatException("Give a sex by its name, and not by a number");
            }

            return JsonParser.Default.Parse<T>(json);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw Failure.MessageTooLarge();
        }
        catch (Exception error)
            when (error is IOException or InvalidOperationException or FormatException or OverflowException)
        {
            throw Failure.Of(
                StatusCode.InvalidArgument,
                Reasons.InvalidMessage,
                $"The JSON is not a valid request: {error.Message.TrimEnd('.')}. Choices are named as in the contract, such as SEX_MALE. The fields are {FieldsOf(new T().Descriptor, depth: 2)}."
            );
        }
    }

    private static string FieldsOf(MessageDescriptor message, int depth)
    {
        string Named(FieldDescriptor field) =>
            field is { FieldType: FieldType.Message, IsMap: false } && depth > 1
                ? $"{field.Name} ({FieldsOf(field.MessageType, depth - 1)})"
                : field.Name;
        return string.Join(", ", message.Fields.InDeclarationOrder().Select(Named));
    }

    private Task AnswerAsync(HttpContext http)
    {
        Func<Task>? call = http.Request.Path.Value switch
        {
            Prefix + nameof(api.Quote) => () => CallAsync<Wire.QuoteRequest, Wire.QuoteResponse>(http, api.Quote),
            Prefix + nameof(api.Bounds) => () => CallAsync<Wire.BoundsRequest, Wire.BoundsResponse>(http, api.Bounds),
            Prefix + nameof(api.ListDatasets) => () =>
                CallAsync<Wire.ListDatasetsRequest, Wire.ListDatasetsResponse>(http, api.ListDatasets),
            _ => null,
        };
        if (call is null)
        {
            return MisdirectedAsync(
                http,
                StatusCodes.Status404NotFound,
                $"Only Quote, Bounds and ListDatasets are here, under {Prefix}. The other calls stream, and need gRPC."
            );
        }

        if (!HttpMethods.IsPost(http.Request.Method))
        {
            http.Response.Headers.Allow = HttpMethods.Post;
            return MisdirectedAsync(http, StatusCodes.Status405MethodNotAllowed, "A call is a POST.");
        }

        return http.Request.HasJsonContentType()
            ? call()
            : MisdirectedAsync(
                http,
                StatusCodes.Status415UnsupportedMediaType,
                $"Send the header Content-Type: {Json}."
            );
    }

    private async Task CallAsync<TRequest, TResponse>(HttpContext http, UnaryServerMethod<TRequest, TResponse> method)
        where TRequest : class, IMessage, new()
        where TResponse : class, IMessage
    {
        string name = http.Request.Path.Value!;
        TRequest request;
        DateTime deadline;
        try
        {
            RequireAllowed(http.Request);
            deadline = DeadlineOf(http.Request);
            request = await ReadAsync<TRequest>(http);
        }
        catch (RpcException failure)
        {
            Telemetry.CountFailure(name, failure);
            throw;
        }

        using var ended = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        if (deadline != DateTime.MaxValue)
        {
            ended.CancelAfter(TimeSpan.FromTicks(Math.Max(0, (deadline - DateTime.UtcNow).Ticks)));
        }

        TResponse response = await method(request, new InProcessContext(name, ended.Token) { Until = deadline });
        await WriteAsync(http, StatusCodes.Status200OK, JsonFormatter.Default.Format(response));
    }

    private void RequireAllowed(HttpRequest request)
    {
        // A web page can reach a port on its visitor's machine, and a browser then says where it is from.
        if (!hasTokens && request.Headers.Origin.Count > 0)
        {
            throw Failure.Of(
                StatusCode.PermissionDenied,
                Reasons.TokenMissing,
                "A server without tokens answers no web page."
            );
        }

        if (request.Headers.ContentEncoding is [not "identity", ..])
        {
            throw Failure.Of(StatusCode.Unimplemented, Reasons.InvalidMessage, "Send the JSON uncompressed.");
        }
    }
}
