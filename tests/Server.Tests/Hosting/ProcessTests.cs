using Grpc.Health.V1;
using Grpc.Net.Client;
using Grpc.Reflection.V1;

namespace LifeGrpc.Server.Tests;

public class ProcessTests
{
    [Fact]
    public async Task On_SIGTERM_health_turns_and_open_streams_end_as_unavailable()
    {
        using var server = await ServerProcess.StartAsync(0, "LifeGrpc:DrainSeconds=5");
        Assert.StartsWith("http://127.0.0.1:", server.Address);
        using var channel = GrpcChannel.ForAddress(server.Address);
        var health = new Health.HealthClient(channel);
        Assert.Equal(
            HealthCheckResponse.Types.ServingStatus.Serving,
            (await health.CheckAsync(new() { Service = LifeExpectancyService.Descriptor.FullName })).Status
        );
        using var call = Raw.Estimate(channel);
        await call.RequestStream.WriteAsync(Raw.Chunk(HmdText.File(2)));
        await call.ResponseStream.MoveNext();

        server.Terminate();
        Assert.Equal(
            (StatusCode.Unavailable, "SHUTTING_DOWN"),
            (
                await Assert.ThrowsAsync<RpcException>(async () =>
                    await call.ResponseStream.ReadAllAsync().ToListAsync()
                )
            ).Cause()
        );
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.NotServing, (await health.CheckAsync(new())).Status);
        await server.Process.WaitForExitAsync();
        Assert.Equal(0, server.Process.ExitCode);
    }

    [Fact]
    public async Task An_abandoned_upload_frees_its_temporary_file_and_a_killed_server_leaves_none()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Open files are counted through /proc.");
        using var server = await ServerProcess.StartAsync();
        using var channel = GrpcChannel.ForAddress(server.Address);
        var zip = HmdText.Zip([.. Enumerable.Range(0, 40).Select(i => ($"{i}", HmdText.File(4)))]);

        // Once in the middle of the upload, and once with the entries half read.
        foreach (bool whole in new[] { false, true })
        {
            using var call = Raw.Estimate(channel);
            await call.RequestStream.WriteAsync(
                new()
                {
                    Options = new()
                    {
                        FromAges = { Enumerable.Range(0, 100).Select(age => (double)age) },
                        ToAges = { Enumerable.Range(0, 100).Select(age => (double)age) },
                    },
                }
            );
            await call.RequestStream.WriteAsync(Raw.Chunk(zip));
            await (whole ? call.RequestStream.CompleteAsync() : Task.CompletedTask);
            await (whole ? call.ResponseStream.MoveNext() : ServerProcess.UntilAsync(() => server.OpenSpools == 1));
            Assert.Equal(1, server.OpenSpools);
            call.Dispose();
            await ServerProcess.UntilAsync(() => server.OpenSpools == 0);
        }

        using var last = Raw.Estimate(channel);
        await last.RequestStream.WriteAsync(Raw.Chunk(zip));
        await ServerProcess.UntilAsync(() => server.OpenSpools == 1);
        server.Kill();
        Assert.Empty(server.LeftBehind);
    }

    [Fact]
    public async Task Reflection_lists_the_service()
    {
        await using var server = await TestServer.StartAsync();
        using var call = new ServerReflection.ServerReflectionClient(server.Channel).ServerReflectionInfo();
        await call.RequestStream.WriteAsync(new() { ListServices = "" });
        await call.ResponseStream.MoveNext();
        ListServiceResponse listed = call.ResponseStream.Current.ListServicesResponse;

        // A call that is dropped before its end makes the server log an error.
        await call.RequestStream.CompleteAsync();
        Assert.False(await call.ResponseStream.MoveNext());
        Assert.Contains("lifegrpc.v1.LifeExpectancyService", listed.Service.Select(service => service.Name));
    }
}
