using Microsoft.AspNetCore.Http.Features;

namespace LifeGrpc.Server;

/// <summary>
/// A status waits behind the responses that a caller has not read. If that caller is blocked in sending, neither side
/// would ever move, so its stream is reset after a grace period.
/// </summary>
internal static class FailedStreams
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    // HTTP/2's NO_ERROR lets a caller that has the status keep it.
    private const int NoError = 0;

    public static async Task EndAsync(HttpContext http, RequestDelegate next)
    {
        await next(http);
        string? status = http.Features.Get<IHttpResponseTrailersFeature>()?.Trailers[EarlyRefusals.StatusHeader];
        if (status is null or "0" || http.RequestAborted.IsCancellationRequested)
        {
            return;
        }

        await http.Response.CompleteAsync();
        using var grace = new CancellationTokenSource(Grace);
        try
        {
            await http.Request.Body.CopyToAsync(Stream.Null, grace.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            http.Features.Get<IHttpResetFeature>()?.Reset(NoError);
        }
    }
}
