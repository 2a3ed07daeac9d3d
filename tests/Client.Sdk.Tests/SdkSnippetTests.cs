using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace LifeGrpc.Client.Sdk.Tests;

/// <summary>The code of docs/sdk.md.</summary>
public class SdkSnippetTests
{
    [Fact]
    public async Task Calling_a_server()
    {
        await using var server = await TestServer.StartAsync();
        var (address, path, output, cancellationToken) = (
            server.Address,
            Files.Sample,
            new StringWriter(),
            CancellationToken.None
        );

        using var client = new LifeGrpcClient(address);
        await foreach (Estimate row in client.EstimateAsync(Source.FromPath(path)))
        {
            if (row is { LowerOrNull: double lower, UpperOrNull: double upper })
            {
                output.WriteLine($"{row.Table.Population} {row.Table.FirstYearOrNull}: {lower:F2} to {upper:F2}");
            }
        }

        Assert.Equal(150 * 4, output.ToString().Count('\n'));

        var table = new LifeTable { Ages = { 0, 1, 2, 3 }, Survivors = { 500, 400, 200, 0 } };
        CallResults<Estimate> results = client
            .EstimateAsync(Source.FromTables(table), new() { ToAges = { 2 } })
            .WithDeadline(DateTimeOffset.UtcNow.AddMinutes(5))
            .WithCancellationToken(cancellationToken)
            .OnNotice(notice => output.WriteLine(notice.Message))
            .WithProgress(new Progress<CallProgress>(progress => Debug.WriteLine(progress.Results)));
        List<Estimate> rows = await results.ToListAsync();
        long rejected = results.Summary!.TablesRejected;

        Assert.Equal(((2 + 0.5) * 0.4, 0), (rows.Single().Lower, rejected));
        Assert.Contains("No infant rule", output.ToString());

        try
        {
            await client.BoundsAsync(
                new()
                {
                    Survival =
                    {
                        new AgeValue { Age = 5, Value = 96 },
                    },
                }
            );
        }
        catch (LifeGrpcException failure)
        {
            output.WriteLine($"{failure.StatusCode} {failure.Reason}: {failure.Message}");
        }

        Assert.Contains("InvalidArgument VALUE_OUT_OF_RANGE: Survival at age 5", output.ToString());
    }

    [Fact]
    public async Task Dependency_injection()
    {
        await using var server = await TestServer.StartAsync();
        var (services, address, token) = (new ServiceCollection(), server.Address, "any");

        services.AddLifeGrpcClient(new Uri(address), new() { Token = _ => ValueTask.FromResult(token) });

        await using var provider = services.BuildServiceProvider();
        Assert.Equal(
            600,
            await provider
                .GetRequiredService<LifeGrpcClient>()
                .EstimateAsync(Source.FromPath(Files.Sample))
                .CountAsync()
        );
    }
}
