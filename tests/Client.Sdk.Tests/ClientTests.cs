namespace LifeGrpc.Client.Sdk.Tests;

public class ClientTests
{
    // No call is made, so nothing is sent to these addresses.
    [Theory]
    [InlineData("http://example.invalid", false, true)]
    [InlineData("http://example.invalid", true, false)]
    [InlineData("https://example.invalid", false, false)]
    [InlineData("http://localhost:1", false, false)]
    [InlineData("http://[::1]:1", false, false)]
    public void A_token_leaves_the_machine_in_clear_only_if_that_is_allowed(
        string address,
        bool isAllowed,
        bool isRefused
    )
    {
        var options = new LifeGrpcClientOptions { Token = _ => new("secret"), InsecureToken = isAllowed };

        Exception refusal = Record.Exception(() => new LifeGrpcClient(address, options).Dispose());

        Assert.Equal(isRefused ? "INSECURE_TOKEN" : null, (refusal as LifeGrpcException)?.Reason);
    }

    [Fact]
    public async Task It_reads_while_it_writes_and_reports_progress()
    {
        await using var server = await TestServer.StartAsync();
        var bytes = System.Text.Encoding.UTF8.GetBytes(
            string.Concat(Enumerable.Repeat(HmdText.Rows(1900), 2000).Prepend(HmdText.Header))
        );
        var progress = new Latest();
        var results = server
            .Client.EstimateAsync(
                Source.FromStream(new MemoryStream(bytes), "ATL"),
                new() { ToAges = { Enumerable.Range(1, 50).Select(age => (double)age) } }
            )
            .WithProgress(progress);
        Assert.Equal(100_000, await results.CountAsync());
        Assert.Equal(new CallProgress(bytes.Length, 100_000), progress.Value);
    }

    [Fact]
    public async Task Cancelling_ends_the_call_without_a_summary()
    {
        await using var server = await TestServer.StartAsync();
        using var cancellation = new CancellationTokenSource();
        var results = server.Client.EstimateAsync(Source.FromPath(Files.Sample));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (var _ in results.WithCancellation(cancellation.Token))
            {
                await cancellation.CancelAsync();
            }
        });
        Assert.Null(results.Summary);
    }

    [Fact]
    public async Task A_source_that_fails_halfway_throws_its_own_error()
    {
        await using var server = await TestServer.StartAsync();
        var tables = Enumerable
            .Range(0, 5)
            .Select(i =>
                i < 3
                    ? new LifeTable { Ages = { 0, 20 }, DeathRates = { 0.1, 0.1 } }
                    : throw new IOException("The disk is gone.")
            );
        Assert.Equal(
            "The disk is gone.",
            (
                await Assert.ThrowsAsync<IOException>(async () =>
                    await server.Client.EstimateAsync(Source.FromTables(tables)).ToListAsync()
                )
            ).Message
        );
        Assert.Throws<FileNotFoundException>(() => Source.FromPath("no/such/file"));
    }

    [Fact]
    public async Task A_server_that_is_not_there_is_a_typed_error_at_once()
    {
        var server = await TestServer.StartAsync();
        using var client = new LifeGrpcClient(server.Address, new() { ResumeTimeout = TimeSpan.FromDays(1) });
        await server.DisposeAsync();
        Assert.Equal(
            "SERVER_UNREACHABLE",
            (
                await Assert.ThrowsAsync<LifeGrpcException>(async () =>
                    await client.EstimateAsync(Source.FromPath(Files.Sample)).ToListAsync()
                )
            ).Reason
        );
        Assert.Equal(
            "SERVER_UNREACHABLE",
            (await Assert.ThrowsAsync<LifeGrpcException>(() => client.ListDatasetsAsync())).Reason
        );
    }

    private sealed class Latest : IProgress<CallProgress>
    {
        public CallProgress Value { get; private set; }

        public void Report(CallProgress value) => Value = value;
    }
}
