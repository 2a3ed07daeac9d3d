using System.Diagnostics;
using System.Diagnostics.Metrics;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace LifeGrpc.Server;

internal static class Telemetry
{
    public const string Name = "LifeGrpc.Server";
    public static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);
    private static readonly Counter<long> Calls = Meter.CreateCounter<long>(
        "lifegrpc.calls",
        "{call}",
        "Finished calls by method and gRPC status."
    );
    private static readonly Counter<long> Tables = Meter.CreateCounter<long>(
        "lifegrpc.tables",
        "{table}",
        "Tables by outcome."
    );
    private static readonly Counter<long> Bytes = Meter.CreateCounter<long>(
        "lifegrpc.bytes",
        "By",
        "Bytes uploaded, and inflated from archives."
    );
    private static readonly Counter<long> Notices = Meter.CreateCounter<long>(
        "lifegrpc.notices",
        "{notice}",
        "Notices by severity and reason."
    );

    /// <summary>Sets up nothing at all unless an OTLP endpoint is configured.</summary>
    public static void Export(WebApplicationBuilder builder)
    {
        // By OpenTelemetry's rules, an empty variable is an unset one.
        bool IsSet(string name) => !string.IsNullOrWhiteSpace(builder.Configuration[name]);
        bool Wanted(string signal)
        {
            bool isOff = "none".Equals(
                builder.Configuration[$"OTEL_{signal}_EXPORTER"]?.Trim(),
                StringComparison.OrdinalIgnoreCase
            );
            return !isOff && (IsSet($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT") || IsSet("OTEL_EXPORTER_OTLP_ENDPOINT"));
        }

        if (!Wanted("TRACES") && !Wanted("METRICS") && !Wanted("LOGS"))
        {
            return;
        }

        // Later sources win, so the operator's attributes come after the defaults.
        OpenTelemetryBuilder telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("lifegrpc").AddEnvironmentVariableDetector());
        if (Wanted("TRACES"))
        {
            telemetry.WithTracing(traces => traces.AddAspNetCoreInstrumentation().AddSource(Name));
        }

        if (Wanted("METRICS"))
        {
            telemetry.WithMetrics(metrics => metrics.AddAspNetCoreInstrumentation().AddMeter(Name));
        }

        // The exporter takes logs unasked.
        if (!Wanted("LOGS"))
        {
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(_ => false);
        }
        telemetry.UseOtlpExporter();
    }

    public static void CountCall(string method, Grpc.Core.StatusCode status) =>
        Calls.Add(1, new("rpc.method", method), new("rpc.grpc.status_code", (int)status));

    /// <summary>Also marks the call's spans, which HTTP's own status leaves looking well.</summary>
    public static void CountFailure(string method, RpcException failure)
    {
        CountCall(method, failure.StatusCode);
        for (Activity? span = Activity.Current; span is not null; span = span.Parent)
        {
            span.SetStatus(ActivityStatusCode.Error, failure.StatusCode.ToString());
            span.SetTag("rpc.grpc.status_code", (int)failure.StatusCode);
        }
    }

    public static void CountNotice(Notice notice) =>
        Notices.Add(1, new("severity", StableName.Of(notice.Severity)), new("reason", notice.Reason));

    public static void CountWork(Wire.Summary summary, long uploaded, long inflated, Activity? activity)
    {
        (string, long)[] outcomes =
        [
            ("read", summary.TablesRead),
            ("skipped", summary.TablesSkipped),
            ("missing", summary.TablesMissing),
            ("rejected", summary.TablesRejected),
        ];
        foreach ((string outcome, long count) in outcomes)
        {
            Tables.Add(count, new KeyValuePair<string, object?>("outcome", outcome));
            activity?.SetTag($"lifegrpc.tables.{outcome}", count);
        }

        Bytes.Add(uploaded, new KeyValuePair<string, object?>("stage", "uploaded"));
        Bytes.Add(inflated, new KeyValuePair<string, object?>("stage", "inflated"));
    }
}
