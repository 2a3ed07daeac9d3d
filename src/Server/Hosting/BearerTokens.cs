using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;

namespace LifeGrpc.Server;

internal static class BearerTokens
{
    /// <summary>
    /// Guards everything but health if ASP.NET's own bearer settings are present; false if they are not.
    /// </summary>
    public static bool Add(WebApplicationBuilder builder)
    {
        if (!builder.Configuration.GetSection("Authentication:Schemes:Bearer").Exists())
        {
            return false;
        }

        builder
            .Services.AddAuthentication(JwtBearerDefaults.AuthenticationScheme)
            .AddJwtBearer(bearer => bearer.Events = new() { OnChallenge = Refuse });
        builder
            .Services.AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAuthenticatedUser().Build());
        return true;
    }

    /// <summary>Answers in gRPC's own terms, so that this failure has a reason like any other.</summary>
    private static Task Refuse(JwtBearerChallengeContext challenge)
    {
        RpcException failure = challenge.AuthenticateFailure is null
            ? Failure.Of(StatusCode.Unauthenticated, Reasons.TokenMissing, "This server needs a bearer token.")
            : Failure.Of(
                StatusCode.Unauthenticated,
                Reasons.TokenInvalid,
                "The bearer token is expired, or was not issued for this server."
            );
        challenge.HandleResponse();
        challenge.Response.ContentType = "application/grpc";
        challenge.Response.Headers["grpc-status"] = $"{(int)failure.StatusCode}";
        challenge.Response.Headers["grpc-message"] = failure.Status.Detail;
        challenge.Response.Headers[failure.Trailers[0].Key] = Convert.ToBase64String(failure.Trailers[0].ValueBytes);
        Telemetry.CountCall(
            challenge.HttpContext.GetEndpoint() is RouteEndpoint { RoutePattern.RawText: { } method }
                ? method
                : "unknown",
            failure.StatusCode
        );
        return Task.CompletedTask;
    }
}
