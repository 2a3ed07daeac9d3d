using System.Diagnostics;

namespace LifeGrpc.Testing;

/// <summary>The server as a process of its own, to signal, kill and inspect.</summary>
public sealed class ServerProcess : IDisposable
{
    private readonly TempFolder _temporary = new();

    public Process Process { get; private set; }

    public string Address { get; private set; }

    public int Port => new Uri(Address).Port;

    /// <summary>Temporary files that it has open; they have no names left in the folder.</summary>
    public int OpenSpools =>
        new DirectoryInfo($"/proc/{Process.Id}/fd")
            .GetFileSystemInfos()
            .Count(handle =>
                handle.LinkTarget?.StartsWith($"{_temporary.Path}/lifegrpc-", StringComparison.Ordinal) == true
            );

    public string[] LeftBehind => Directory.GetFiles(_temporary.Path, "lifegrpc-*");

    public static async Task<ServerProcess> StartAsync(int port = 0, params string[] settings)
    {
        var server = new ServerProcess();
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "LifeGrpc.Server.dll"),
            $"--port={port}",
            .. settings.Select(setting => $"--{setting}"),
        ];
        server.Process = Process.Start(
            new ProcessStartInfo("dotnet", arguments)
            {
                RedirectStandardOutput = true,
                Environment = { ["TMPDIR"] = server._temporary.Path },
            }
        );
        while (server.Address is null)
        {
            var line = await server.Process.StandardOutput.ReadLineAsync();
            Assert.NotNull(line);
            server.Address = line.Split("Now listening on: ") is [_, var address] ? address : null;
        }

        _ = server.Process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        return server;
    }

    /// <summary>Waits for something in another process, which can give no signal.</summary>
    public static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }

    public void Terminate()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {Process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
        _temporary.Dispose();
    }
}
