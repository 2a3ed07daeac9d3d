using System.Diagnostics;
using LifeGrpc.Client.Sdk;
using LifeGrpc.Contracts;
using MathNet.Numerics.Statistics;

namespace LifeGrpc.Benchmarks;

/// <summary>Calls to a running server that holds the datasets which bench/compare.py gives it.</summary>
internal static class Load
{
    private const int CallsInSecond = 2000;
    private const int Seconds = 10;

    /// <summary>The median and 99th percentile in milliseconds, and the failures, of quotes that are sent on time whatever came back.</summary>
    public static async Task<string> QuotesAsync(string address)
    {
        using var client = new LifeGrpcClient(address);

        // The first round only warms the client up.
        await SteadyAsync(client);
        double[] times = await SteadyAsync(client);
        double[] answered = Array.FindAll(times, double.IsFinite);
        return $"{answered.Median():F2} {answered.Percentile(99):F2} {times.Length - answered.Length}";
    }

    /// <summary>The milliseconds for the first table of an archive, and the median for others after it.</summary>
    public static async Task<string> HeldAsync(string address)
    {
        using var client = new LifeGrpcClient(address);
        string[] populations = ["SWE", "FRATNP", "JPN", "USA"];
        double[] times = new double[1000];
        for (int call = 0; call < times.Length; call++)
        {
            var selection = new Selection
            {
                Populations = { populations[call % populations.Length] },
                Sexes = { Sex.Female },
                Years = { new YearRange { First = 1960 + call % 50 } },
                Grid = "1x1",
                Kind = TableKind.Period,
            };
            long start = Stopwatch.GetTimestamp();
            await client
                .TablesAsync(Source.FromDataset("hmd.zip"), new() { Read = new() { Selection = selection } })
                .SingleAsync();
            times[call] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        return $"{times[0]:F0} {times[1..].Median():F2}";
    }

    private static async Task<double[]> SteadyAsync(LifeGrpcClient client)
    {
        List<Task<double>> calls = [];
        long start = Stopwatch.GetTimestamp();
        for (int call = 0; call < Seconds * CallsInSecond; call++)
        {
            long due = start + call * Stopwatch.Frequency / CallsInSecond;
            while (Stopwatch.GetTimestamp() < due)
            {
                Thread.Sleep(1);
            }

            calls.Add(OneAsync(client, 55 + call % 3000 / 100.0, due));
        }

        return await Task.WhenAll(calls);
    }

    private static async Task<double> OneAsync(LifeGrpcClient client, double age, long due)
    {
        var request = new QuoteRequest
        {
            Basis = { new Input { Dataset = "basis.csv" } },
            Improvement = { new Input { Dataset = "scale.csv" } },
            People =
            {
                new Person
                {
                    Age = age,
                    Sex = Sex.Male,
                    Rating = 1.2,
                },
            },
            Options = new()
            {
                On = "2026-06-30",
                BaseYear = 2012,
                Interest = 0.03,
                Payments = 12,
            },
        };
        try
        {
            QuoteResponse response = await client.QuoteAsync(request);
            return response.Quotes[0].HasAnnuity ? Stopwatch.GetElapsedTime(due).TotalMilliseconds : double.NaN;
        }
        catch (LifeGrpcException)
        {
            return double.NaN;
        }
    }
}
