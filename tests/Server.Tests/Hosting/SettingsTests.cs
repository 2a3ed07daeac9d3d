namespace LifeGrpc.Server.Tests;

public class SettingsTests
{
    [Theory]
    [InlineData("LifeGrpc:Limits:MaxCals=3", "MaxCals")]
    [InlineData("LifeGrpc:Limits:MaxCalls=many", "MaxCalls")]
    [InlineData("LifeGrpc:Limits:MaxMemoryBytes=9000000000000000", "three quarters")]
    [InlineData("LifeGrpc:Prot=1", "LifeGrpc:Prot")]
    [InlineData("LifeGrpc:AllowAnonymous=yes", "true or false")]
    [InlineData("host=everywhere", "everywhere")]
    [InlineData("data=no/such/folder", "no/such/folder")]
    [InlineData("Authentication:Bearer:Authority=https://localhost", "Authentication:Schemes:Bearer")]
    [InlineData("Authentication:Schemes:JwtBearer:Authority=https://localhost", "Authentication:Schemes:Bearer")]
    [InlineData("Authentication:Schemes:Bearer:Audience=us", "ValidAudiences")]
    [InlineData("Authentification:Schemes:Bearer:Authority=https://localhost", "Authentication:Schemes:Bearer")]
    [InlineData("Kestrel:Certificate:Default:Path=a.pfx", "Kestrel:Certificates:Default:Path")]
    [InlineData("Kestrel:Endpoints:Main:Url=http://127.0.0.1:0", "no effect")]
    public async Task A_wrong_setting_stops_the_start(string setting, string said)
    {
        var refusal = await Assert.ThrowsAsync<FormatException>(() => TestServer.StartAsync(setting));

        Assert.Contains(said, refusal.Message);
    }

    [Fact]
    public void A_certificate_that_no_address_uses_stops_the_start() =>
        Assert.Throws<FormatException>(() =>
            ServerHost.Build(["--urls=http://127.0.0.1:0", "--Kestrel:Certificates:Default:Path=a.pfx"])
        );

    // A server that is built and never started opens no port.
    [Theory]
    [InlineData("--host=0.0.0.0")]
    [InlineData("--urls=http://127.0.0.1:0;http://*:0")]
    [InlineData("--Kestrel:Endpoints:Main:Url=http://[::]:0")]
    public async Task Datasets_go_beyond_loopback_without_tokens_only_if_that_is_allowed(string address)
    {
        string data = $"--data={Path.GetDirectoryName(Files.Sample)}";

        var refusal = Assert.Throws<FormatException>(() => ServerHost.Build([address, data]));
        await using var allowed = ServerHost.Build([address, "--allow-anonymous", data]);
        await using var withoutData = ServerHost.Build([address]);

        Assert.Contains("--allow-anonymous", refusal.Message);
    }
}
