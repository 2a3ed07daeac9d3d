namespace LifeGrpc.Server.Tests;

public class StreamingTests
{
    [Fact]
    public async Task Results_come_while_the_file_is_still_being_sent()
    {
        await using var server = await TestServer.StartAsync();
        using var call = Raw.Estimate(server.Channel);
        await call.RequestStream.WriteAsync(Raw.Chunk(HmdText.File(3)));
        Assert.True(await call.ResponseStream.MoveNext().WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal(
            (1900, null),
            (call.ResponseStream.Current.Results[0].Table.FirstYear, call.ResponseStream.Current.Summary)
        );
    }

    [Fact]
    public async Task How_a_file_is_cut_into_chunks_does_not_matter()
    {
        await using var server = await TestServer.StartAsync();
        var bytes = System.Text.Encoding.UTF8.GetBytes(HmdText.File(2).Replace("\n", "\r\n"));
        var (whole, pieces) = (
            await Raw.RunAsync(server.Channel, Raw.Chunk(bytes)),
            await Raw.RunAsync(server.Channel, [.. bytes.Chunk(7).Select(piece => Raw.Chunk(piece))])
        );
        Assert.Equal(8, whole[^1].Summary.Results);
        Assert.Equal(whole.SelectMany(batch => batch.Results), pieces.SelectMany(batch => batch.Results));
        Assert.Equal(whole[^1].Checkpoint, pieces[^1].Checkpoint);
    }

    [Fact]
    public async Task A_call_resumes_from_any_checkpoint_unless_its_input_has_changed()
    {
        await using var server = await TestServer.StartAsync();
        EstimateRequest[] files =
        [
            Raw.Chunk(HmdText.File(2), "A"),
            Raw.Chunk("", "empty"),
            Raw.Chunk(HmdText.File(3), "B"),
        ];
        var whole = await Raw.RunAsync(server.Channel, files);
        foreach (var (i, batch) in whole.Index())
        {
            var rest = await Raw.RunAsync(
                server.Channel,
                [new() { Options = new() { Resume = batch.Checkpoint } }, .. files]
            );
            Assert.Equal(whole.Skip(i + 1).SelectMany(later => later.Results), rest.SelectMany(later => later.Results));
            Assert.Equal(whole.Skip(i + 1).SelectMany(later => later.Notices), rest.SelectMany(later => later.Notices));
            Assert.Equal(whole[^1].Summary, rest[^1].Summary);
        }

        foreach (var changed in new[] { HmdText.File(9, 1910), HmdText.File(1) })
        {
            var failure = await Assert.ThrowsAsync<RpcException>(() =>
                Raw.RunAsync(
                    server.Channel,
                    new() { Options = new() { Resume = whole[^1].Checkpoint } },
                    Raw.Chunk(changed, "A")
                )
            );
            Assert.Equal((StatusCode.FailedPrecondition, "SOURCE_CHANGED"), failure.Cause());
        }
    }

    [Fact]
    public async Task A_reader_that_stalls_holds_back_the_upload_and_is_dropped_after_the_idle_limit()
    {
        await using var server = await TestServer.StartAsync("LifeGrpc:Limits:MaxIdleSeconds=2");
        using var call = Raw.Estimate(server.Channel);
        await call.RequestStream.WriteAsync(
            new() { Options = new() { ToAges = { Enumerable.Range(1, 100).Select(age => (double)age) } } }
        );
        var chunk = Raw.Chunk(HmdText.File(10));
        long sent = 0;
        var reset = await Record.ExceptionAsync(async () =>
        {
            for (; sent < 200_000_000; sent += chunk.CalculateSize())
            {
                await call.RequestStream.WriteAsync(chunk);
            }
        });
        Assert.True(reset is RpcException or HttpProtocolException);
        Assert.InRange(sent, 1, 50_000_000);
    }

    [Theory]
    [InlineData("MaxUploadBytes", 1000)]
    [InlineData("MaxInflatedBytes", 20_000)]
    [InlineData("MaxEntries", 2)]
    [InlineData("MaxRules", 1)]
    [InlineData("MaxAges", 2)]
    [InlineData("MaxAgePairs", 2)]
    public async Task A_call_past_a_limit_fails_and_names_it(string limit, int value)
    {
        await using var server = await TestServer.StartAsync($"LifeGrpc:Limits:{limit}={value}");
        var options = new EstimateOptions
        {
            ToAges = { 1, 2, 3 },
            Rules =
            {
                new Rule { Name = "trapezoid" },
                new Rule { Name = "simpson" },
            },
        };
        var failure = await server
            .Client.EstimateAsync(Raw.File(HmdText.Zip(("a", HmdText.File()), ("b", ""), ("c", ""))), options)
            .FailsAsync();
        Assert.Equal(
            (StatusCode.ResourceExhausted, "LIMIT_EXCEEDED", limit),
            (failure.StatusCode, failure.Reason, failure.Metadata["limit"])
        );
    }

    [Theory]
    [InlineData("MaxArchiveDepth", 1)]
    [InlineData("MaxLineBytes", 50)]
    [InlineData("MaxTableRows", 100)]
    [InlineData("MaxUnsortedRows", 5)]
    public async Task A_file_past_a_limit_is_rejected_by_name_and_the_call_goes_on(string limit, int value)
    {
        await using var server = await TestServer.StartAsync($"LifeGrpc:Limits:{limit}={value}");
        var mixed =
            "year,age,lx,ex\n"
            + string.Concat(Enumerable.Range(0, 8).Select(row => $"{row % 2},{row / 2},{9 - row},1\n"));
        var input =
            limit == "MaxUnsortedRows"
                ? Raw.File(mixed)
                : Raw.File(HmdText.Zip([("a.txt.gz", HmdText.Gzip(HmdText.File(1)))]));
        var results = server.Client.EstimateAsync(
            Source.Concat(input, Raw.File("age,lx,ex\n0,2,20\n20,1,5\n")),
            new() { ToAges = { 20 } }
        );
        Assert.Single(await results.ToListAsync());
        Assert.Contains(limit, results.Notices.Single(notice => notice.Reason == "LIMIT_EXCEEDED").Message);
    }

    [Fact]
    public async Task A_call_past_the_number_allowed_is_refused_until_another_ends()
    {
        await using var server = await TestServer.StartAsync(
            "LifeGrpc:Limits:MaxCalls=1",
            "LifeGrpc:Limits:MaxQueueSeconds=1"
        );
        using var open = Raw.Estimate(server.Channel);
        await open.RequestStream.WriteAsync(Raw.Chunk(HmdText.File(2)));
        await open.ResponseStream.MoveNext();
        Assert.Equal("MaxCalls", (await server.Client.EstimateAsync(Raw.File("")).FailsAsync()).Metadata["limit"]);
        await open.RequestStream.CompleteAsync();
        await open.ResponseStream.ReadAllAsync().ToListAsync();
        Assert.Equal(4, await server.Client.EstimateAsync(Raw.File(HmdText.File(1))).CountAsync());
    }

    [Fact]
    public async Task A_silent_caller_is_timed_out()
    {
        await using var server = await TestServer.StartAsync("LifeGrpc:Limits:MaxIdleSeconds=1");
        using var silent = Raw.Estimate(server.Channel);
        var failure = await Assert.ThrowsAsync<RpcException>(() => silent.ResponseStream.MoveNext());
        Assert.Equal((StatusCode.ResourceExhausted, "LIMIT_EXCEEDED"), failure.Cause());
        Assert.Contains("MaxIdleSeconds", failure.Status.Detail);
    }

    [Fact]
    public async Task A_message_that_is_too_large_says_to_send_chunks()
    {
        await using var server = await TestServer.StartAsync();
        Assert.Equal(
            (StatusCode.ResourceExhausted, "LIMIT_EXCEEDED"),
            (
                await Assert.ThrowsAsync<RpcException>(() => Raw.RunAsync(server.Channel, Raw.Chunk(new byte[5 << 20])))
            ).Cause()
        );
    }
}
