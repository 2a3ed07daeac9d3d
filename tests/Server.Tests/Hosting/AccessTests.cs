using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grpc.Health.V1;
using Grpc.Net.Client;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace LifeGrpc.Server.Tests;

public class AccessTests
{
    [Fact]
    public async Task Bearer_tokens_guard_everything_but_health()
    {
        const string Bearer = "Authentication:Schemes:Bearer";
        var key = RandomNumberGenerator.GetBytes(32);
        using var server = await ServerProcess.StartAsync(
            0,
            $"{Bearer}:ValidIssuer=us",
            $"{Bearer}:ValidAudiences:0=lifegrpc",
            $"{Bearer}:SigningKeys:0:Issuer=us",
            $"{Bearer}:SigningKeys:0:Value={Convert.ToBase64String(key)}"
        );
        LifeGrpcClient Client(byte[] signedWith, string audience = "lifegrpc", int hours = 1) =>
            new(
                server.Address,
                new()
                {
                    Token = _ =>
                        new(
                            new JsonWebTokenHandler().CreateToken(
                                new SecurityTokenDescriptor
                                {
                                    Issuer = "us",
                                    Audience = audience,
                                    NotBefore = DateTime.UtcNow.AddHours(-2),
                                    Expires = DateTime.UtcNow.AddHours(hours),
                                    SigningCredentials = new(
                                        new SymmetricSecurityKey(signedWith),
                                        SecurityAlgorithms.HmacSha256
                                    ),
                                }
                            )
                        ),
                }
            );

        using var allowed = Client(key);
        Assert.Equal(4, await allowed.EstimateAsync(Raw.File(HmdText.File(1))).CountAsync());
        Assert.Empty(await allowed.ListDatasetsAsync());
        foreach (
            var (client, reason) in new[]
            {
                (new(server.Address), "TOKEN_MISSING"),
                (Client(new byte[32]), "TOKEN_INVALID"),
                (Client(key, "other"), "TOKEN_INVALID"),
                (Client(key, hours: -1), "TOKEN_INVALID"),
            }
        )
        {
            LifeGrpcException[] failures =
            [
                await client.EstimateAsync(Raw.File(HmdText.File(1))).FailsAsync(),
                await Assert.ThrowsAsync<LifeGrpcException>(() => client.ListDatasetsAsync()),
            ];
            Check.All(failures, failure =>
                Assert.Equal((StatusCode.Unauthenticated, reason), (failure.StatusCode, failure.Reason))
            );
            client.Dispose();
        }

        using var channel = GrpcChannel.ForAddress(server.Address);
        Assert.Equal(
            HealthCheckResponse.Types.ServingStatus.Serving,
            (await new Health.HealthClient(channel).CheckAsync(new())).Status
        );
        using var reflection = new Grpc.Reflection.V1.ServerReflection.ServerReflectionClient(
            channel
        ).ServerReflectionInfo();
        Assert.Equal(
            StatusCode.Unauthenticated,
            (await Assert.ThrowsAsync<RpcException>(() => reflection.ResponseStream.MoveNext())).StatusCode
        );
    }

    [Fact]
    public async Task A_certificate_in_Kestrels_settings_turns_TLS_on()
    {
        using var folder = new TempFolder();
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        using var server = await ServerProcess.StartAsync(
            0,
            $"Kestrel:Certificates:Default:Path={folder.Write("server.pfx", certificate.Export(X509ContentType.Pfx))}"
        );
        Assert.StartsWith("https://", server.Address);
        using var handler = new SocketsHttpHandler
        {
            SslOptions = { RemoteCertificateValidationCallback = (_, offered, _, _) => certificate.Equals(offered) },
        };
        using var channel = GrpcChannel.ForAddress(server.Address, new() { HttpHandler = handler });
        using LifeGrpcClient trusting = LifeGrpcClient.Create(channel.CreateCallInvoker()),
            wary = new(server.Address);
        Assert.Equal(4, await trusting.EstimateAsync(Raw.File(HmdText.File(1))).CountAsync());
        Assert.Equal("SERVER_UNREACHABLE", (await wary.EstimateAsync(Raw.File("")).FailsAsync()).Reason);
    }
}
