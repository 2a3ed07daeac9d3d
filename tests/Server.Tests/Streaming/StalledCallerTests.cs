using Grpc.Net.Client;

namespace LifeGrpc.Server.Tests;

public class StalledCallerTests
{
    private const string OneSlot = "LifeGrpc:Limits:MaxMemoryBytes=33554432";
    private const int SmallestWindow = 65_535;

    private static readonly EstimateOptions ManyAges = new()
    {
        ToAges = { Enumerable.Range(1, 100).Select(age => (double)age) },
    };

    [Fact]
    public async Task Fifty_callers_that_send_a_trickle_hold_no_slot()
    {
        using var server = await ServerProcess.StartAsync(0, OneSlot);
        using var channel = GrpcChannel.ForAddress(server.Address);
        using var client = new LifeGrpcClient(server.Address);
        using var done = new CancellationTokenSource();
        Task[] trickles = [.. Enumerable.Range(0, 50).Select(_ => TrickleAsync(channel, done.Token))];

        Assert.Equal(4, await client.EstimateAsync(Raw.File(HmdText.File(1))).CountAsync());

        Assert.DoesNotContain(trickles, trickle => trickle.IsCompleted);
        await done.CancelAsync();
    }

    [Fact]
    public async Task Callers_that_stop_reading_let_others_by_and_lose_no_row()
    {
        const int Years = 1000;
        using var server = await ServerProcess.StartAsync(0, OneSlot);
        using var client = new LifeGrpcClient(server.Address);
        string history = HmdText.File(Years, firstYear: 1100);
        List<IAsyncEnumerator<Estimate>> stalled = [];

        // Each can begin only if those before it have given up the slot, and the budget cannot hold them all.
        for (int i = 0; i < 6; i++)
        {
            stalled.Add(client.EstimateAsync(Raw.File(history), ManyAges).GetAsyncEnumerator());
            Assert.True(await stalled[^1].MoveNextAsync());
        }

        Assert.Equal(4, await client.EstimateAsync(Raw.File(HmdText.File(1))).CountAsync());
        foreach (IAsyncEnumerator<Estimate> rows in stalled)
        {
            int count = 1;
            while (await rows.MoveNextAsync())
            {
                count++;
            }

            Assert.Equal(Years * ManyAges.ToAges.Count, count);
        }
    }

    [Fact]
    public async Task A_trickle_does_not_evade_the_idle_limit()
    {
        await using var server = await TestServer.StartAsync("LifeGrpc:Limits:MaxIdleSeconds=1");

        var failure = await Assert.ThrowsAsync<RpcException>(() => TrickleAsync(server.Channel, default));

        Assert.Contains("MaxIdleSeconds", failure.Status.Detail);
    }

    [Fact]
    public async Task A_caller_whose_status_is_stuck_behind_unread_results_is_reset()
    {
        await using var server = await TestServer.StartAsync("LifeGrpc:Limits:MaxIdleSeconds=1");
        EstimateRequest[] requests = await JustPastWindowAsync(server.Channel);
        using var handler = new SocketsHttpHandler { InitialHttp2StreamWindowSize = SmallestWindow };
        using var channel = GrpcChannel.ForAddress(server.Address, new() { HttpHandler = handler });
        using var call = Raw.Estimate(channel);
        await call.RequestStream.WriteAsync(requests[0]);
        await call.RequestStream.WriteAsync(requests[1]);

        // Nothing tells a caller that does not read when its call has failed.
        await Task.Delay(TimeSpan.FromSeconds(2));
        Exception ended = await Record.ExceptionAsync(async () =>
        {
            while (true)
            {
                await call.RequestStream.WriteAsync(Raw.Chunk(new byte[1 << 16]));
            }
        });

        Assert.True(ended is RpcException or IOException, $"{ended}");
    }

    [Fact]
    public async Task A_table_may_take_all_of_a_message()
    {
        await using var server = await TestServer.StartAsync();
        string rows = string.Concat(
            Enumerable.Range(0, 19_999).Select(day => $"{day},{1 + (day % 7)},50000,0.1,900\n")
        );
        var options = new TablesOptions
        {
            Until = 19_990,
            Read = new() { Build = new() { Species = Species.Other } },
        };

        CompleteTable table = await server
            .Client.TablesAsync(
                Raw.File($"age,deaths,exposure,prevalence,sample\n{rows}19999+,9,50,0.1,900\n"),
                options
            )
            .SingleAsync();

        Assert.Equal(20_000, table.Rows.Count);
        Assert.InRange(table.CalculateSize(), 3_670_017, 4 << 20);
    }

    /// <summary>Sends ten bytes a second until the call ends.</summary>
    private static async Task TrickleAsync(ChannelBase channel, CancellationToken cancellation)
    {
        using var call = Raw.Estimate(channel);
        Task<bool> answer = call.ResponseStream.MoveNext(cancellation);
        while (!answer.IsCompleted)
        {
            await call.RequestStream.WriteAsync(Raw.Chunk("0"), cancellation);
            await Task.WhenAny(answer, Task.Delay(100, cancellation));
        }

        await answer;
    }

    /// <summary>Requests whose results fill the caller's window, and leave so little over that the server's write returns.</summary>
    private static async Task<EstimateRequest[]> JustPastWindowAsync(ChannelBase channel)
    {
        for (int ages = 1; ; ages++)
        {
            EstimateRequest file = Raw.Chunk(HmdText.File(12));
            file.Input.Chunk.Last = true;
            EstimateRequest[] requests = [new() { Options = new() { ToAges = { ManyAges.ToAges.Take(ages) } } }, file];
            if (
                (await Raw.RunAsync(channel, requests)).Sum(response => response.CalculateSize())
                > SmallestWindow + 100
            )
            {
                return requests;
            }
        }
    }
}
