using System.Globalization;

namespace LifeGrpc.Server;

/// <summary>Calls that end before they reach the service still get a reason, and are counted.</summary>
internal static class EarlyRefusals
{
    public const string StatusHeader = "grpc-status";
    private const string DetailsHeader = "grpc-status-details-bin";

    /// <summary>Answers in the terms of the caller's protocol.</summary>
    public static Task RefuseAsync(HttpContext http, RpcException failure)
    {
        string? method = (http.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
        Telemetry.CountFailure(method ?? "unknown", failure);
        if (JsonCalls.Carries(http))
        {
            return JsonCalls.RefuseAsync(http, failure);
        }
        http.Response.ContentType = "application/grpc";
        http.Response.Headers[StatusHeader] = ((int)failure.StatusCode).ToString(CultureInfo.InvariantCulture);
        http.Response.Headers["grpc-message"] = failure.Status.Detail;
        http.Response.Headers[DetailsHeader] = Convert.ToBase64String(failure.Trailers[0].ValueBytes);
        return Task.CompletedTask;
    }

    /// <summary>gRPC itself reads a unary request, and refuses one that is too large with a bare status.</summary>
    public static async Task WatchAsync(HttpContext http, RequestDelegate next)
    {
        await next(http);
        IHeaderDictionary headers = http.Response.Headers;
        bool isBare = !http.Response.HasStarted && !headers.ContainsKey(DetailsHeader);
        if (isBare && headers[StatusHeader] == $"{(int)StatusCode.ResourceExhausted}")
        {
            await RefuseAsync(http, Failure.MessageTooLarge());
        }
    }
}
