using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Metrics;

namespace LifeGrpc.Server.Tests;

// Meters and activity sources belong to the whole process.
[CollectionDefinition(DisableParallelization = true)]
public class Alone;

[Collection(typeof(Alone))]
public class TelemetryTests
{
    [Fact]
    public async Task Tables_bytes_notices_and_failures_are_counted_and_nothing_is_exported_unasked()
    {
        List<Metric> metrics = [];
        using var provider = Sdk.CreateMeterProviderBuilder()
            .AddMeter(Telemetry.Name)
            .AddInMemoryExporter(metrics)
            .Build();
        await using (var server = await TestServer.StartAsync())
        {
            Assert.Null(server.App.Services.GetService<MeterProvider>());
            await server.Client.EstimateAsync(Raw.File(HmdText.Gzip(HmdText.File(3)[..^200]))).ToListAsync();
            await Assert.ThrowsAsync<LifeGrpcException>(() => server.Client.BoundsAsync(new() { FromAge = -1 }));
        }

        provider.ForceFlush();
        long Count(string name, object tag)
        {
            long sum = 0;
            foreach (var point in metrics.Single(metric => metric.Name == name).GetMetricPoints())
            {
                foreach (var pair in point.Tags)
                {
                    sum += tag.Equals(pair.Value) ? point.GetSumLong() : 0;
                }
            }

            return sum;
        }

        Assert.Equal(
            (2, 1, 1),
            (
                Count("lifegrpc.tables", "read"),
                Count("lifegrpc.tables", "rejected"),
                Count("lifegrpc.notices", "FILE_CUT_OFF")
            )
        );
        Assert.Equal(
            (1, 1),
            (Count("lifegrpc.calls", (int)StatusCode.OK), Count("lifegrpc.calls", (int)StatusCode.InvalidArgument))
        );
        Assert.Equal(HmdText.File(3).Length - 200, Count("lifegrpc.bytes", "inflated"));
    }

    [Fact]
    public async Task With_an_endpoint_all_three_signals_arrive_and_the_trace_continues_from_the_SDK()
    {
        var received = new ConcurrentBag<(string Signal, byte[] Body)>();
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        await using var collector = builder.Build();
        collector.MapPost("/v1/{signal}", async (string signal, HttpRequest request) =>
        {
            using var body = new MemoryStream();
            await request.Body.CopyToAsync(body);
            received.Add((signal, body.ToArray()));
        });
        await collector.StartAsync();

        using var server = await ServerProcess.StartAsync(
            0,
            $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Urls.Single()}",
            "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf",
            "LifeGrpc:DrainSeconds=0"
        );
        ActivityTraceId trace = default;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "LifeGrpc.Client",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStarted = activity => trace = activity.TraceId,
        };
        ActivitySource.AddActivityListener(listener);
        using var client = new LifeGrpcClient(server.Address);
        await client.EstimateAsync(Raw.File(HmdText.File(1))).ToListAsync();
        server.Terminate();
        await server.Process.WaitForExitAsync();

        bool Has(string signal, byte[] bytes) =>
            received.Any(export => export.Signal == signal && export.Body.AsSpan().IndexOf(bytes) >= 0);
        Assert.True(Has("traces", Convert.FromHexString(trace.ToHexString())));
        Assert.True(Has("metrics", Encoding.UTF8.GetBytes("lifegrpc.tables")));
        Assert.True(Has("logs", Encoding.UTF8.GetBytes("Now listening")));
    }
}
