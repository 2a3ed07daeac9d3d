using Microsoft.Extensions.Logging;

namespace LifeGrpc.Client.Sdk.Tests;

public sealed class ResumeTests : IDisposable, ILogger
{
    private readonly List<string> _logged = [];

    // Far more results than the connection's buffers hold, so that the server is always in mid-stream.
    private static readonly EstimateOptions Many = new()
    {
        FromAges = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 },
        ToAges = { Enumerable.Range(10, 100).Select(age => (double)age) },
    };
    private readonly TempFolder _folder = new();
    private ServerProcess _server;

    [Theory]
    [InlineData("path", false)]
    [InlineData("path", true)]
    [InlineData("stream", false)]
    [InlineData("dataset", false)]
    public async Task With_the_server_restarted_in_mid_stream_each_row_comes_exactly_once(string kind, bool gently)
    {
        var path = _folder.Write("ATL.txt", HmdText.File(200));
        using var stream = File.OpenRead(path);
        var rows = await ReadAcrossRestartAsync(
            kind switch
            {
                "path" => Source.FromPath(path),
                "stream" => Source.FromStream(stream, "ATL.txt"),
                _ => Source.FromDataset("ATL.txt"),
            },
            () => { },
            gently
        );
        Assert.Equal(
            from year in Enumerable.Range(1900, 200)
            from a in Many.FromAges
            from b in Many.ToAges
            select (year, a, b),
            rows
        );
        Assert.Contains(_logged, line => line.Contains("resuming after item"));
    }

    [Fact]
    public async Task A_file_that_changed_beyond_what_was_received_is_not_spliced()
    {
        var path = _folder.Write("ATL.txt", HmdText.File(200));
        var failure = await Assert.ThrowsAsync<LifeGrpcException>(() =>
            ReadAcrossRestartAsync(Source.FromPath(path), () => File.AppendAllText(path, HmdText.Rows(2100)))
        );
        Assert.Equal("SOURCE_CHANGED", failure.Reason);
    }

    [Fact]
    public async Task A_stream_that_cannot_be_replayed_fails_rather_than_look_complete()
    {
        using var once = new System.IO.Compression.GZipStream(
            new MemoryStream(HmdText.Gzip(HmdText.File(200))),
            System.IO.Compression.CompressionMode.Decompress
        );
        var failure = await Assert.ThrowsAsync<LifeGrpcException>(() =>
            ReadAcrossRestartAsync(Source.FromStream(once, "ATL.txt"), () => { })
        );
        Assert.Equal(Grpc.Core.StatusCode.Unavailable, failure.StatusCode);
    }

    public void Dispose()
    {
        _server?.Dispose();
        _folder.Dispose();
    }

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception exception,
        Func<TState, Exception, string> formatter
    ) => _logged.Add(formatter(state, exception));

    private async Task<List<(int, double, double)>> ReadAcrossRestartAsync(
        Source source,
        Action meanwhile,
        bool gently = false
    )
    {
        _server = await ServerProcess.StartAsync(0, $"data={_folder.Path}");
        using var client = new LifeGrpcClient(_server.Address, new() { Logger = this });
        List<(int, double, double)> rows = [];
        await foreach (var row in client.EstimateAsync(source, Many))
        {
            rows.Add((row.Table.FirstYear, row.FromAge, row.ToAge));
            if (rows.Count == 1500)
            {
                if (gently)
                {
                    _server.Terminate();
                    await _server.Process.WaitForExitAsync();
                }

                _server.Dispose();
                meanwhile();
                _server = await ServerProcess.StartAsync(_server.Port, $"data={_folder.Path}");
            }
        }

        return rows;
    }
}
