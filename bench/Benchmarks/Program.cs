using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using LifeGrpc.Client.Sdk;
using LifeGrpc.Contracts;

namespace LifeGrpc.Benchmarks;

internal static class Program
{
    private static async Task Main(string[] args)
    {
        if (args is ["latency", var address])
        {
            Console.WriteLine(await MedianMillisecondsAsync(address));
            return;
        }

        if (args is ["quotes" or "held", var server])
        {
            Console.WriteLine(await (args[0] == "quotes" ? Load.QuotesAsync(server) : Load.HeldAsync(server)));
            return;
        }

        BenchmarkSwitcher
            .FromAssembly(typeof(Program).Assembly)
            .Run(args, DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)));
    }

    /// <summary>The unary call against a running server, once the client has warmed up.</summary>
    private static async Task<double> MedianMillisecondsAsync(string address)
    {
        using var client = new LifeGrpcClient(address);
        var request = new BoundsRequest
        {
            Survival =
            {
                new AgeValue { Age = 60, Value = 0.8 },
            },
            Expectancy =
            {
                new AgeValue { Age = 60, Value = 21.5 },
            },
        };
        double[] times = new double[20_000];
        for (int i = 0; i < times.Length; i++)
        {
            long start = Stopwatch.GetTimestamp();
            await client.BoundsAsync(request);
            times[i] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        return MathNet.Numerics.Statistics.Statistics.Median(times[(times.Length / 2)..]);
    }
}
