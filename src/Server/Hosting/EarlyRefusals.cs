using System.Globalization;

namespace LifeGrpc.Server;

/// <summary>Calls that end before they reach the service still get a reason, and are counted.</summary>
internal static class EarlyRefusals
{
    public const string StatusHeader = "grpc-status";
    private const string DetailsHeader = "grpc-status-details-bin";

    /// <summary>Answers in gRPC's own terms.</summary>
    public static void Refuse(HttpContext http, RpcException failure)
    {
        http.Response.ContentType = "application/grpc";
        http.Response.Headers[StatusHeader] = ((int)failure.StatusCode).ToString(CultureInfo.InvariantCulture);
        http.Response.Headers["grpc-message"] = failure.Status.Detail;
        http.Response.Headers[DetailsHeader] = Convert.ToBase64String(failure.Trailers[0].ValueBytes);
        string? method = (http.GetEndpoint() as RouteEndpoint)?.RoutePattern.RawText;
        Telemetry.CountFailure(method ?? "unknown", failure);
    }

    /// <summary>gRPC itself reads a unary request, and refuses one that is too large with a bare status.</summary>
    public static async Task WatchAsync(HttpContext http, RequestDelegate next)
    {
        await next(http);
        IHeaderDictionary headers = http.Response.Headers;
        bool isBare = !http.Response.HasStarted && !headers.ContainsKey(DetailsHeader);
        if (isBare && headers[StatusHeader] == $"{(int)StatusCode.ResourceExhausted}")
        {
            Refuse(http, Failure.MessageTooLarge());
        }
    }
}
