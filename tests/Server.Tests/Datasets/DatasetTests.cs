namespace LifeGrpc.Server.Tests;

public class DatasetTests
{
    [Fact]
    public async Task Datasets_are_listed_and_read_and_no_name_or_link_reaches_outside()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        using var folder = new TempFolder();
        var secret = folder.Write("outside/LEM.txt", HmdText.File(1));
        folder.Write("data/hmd/ATL.txt", HmdText.File(1));
        folder.Write("data/hmd.zip", HmdText.Zip(("ATL.txt", HmdText.File(1))));
        File.CreateSymbolicLink(folder["data/link"], secret);
        File.CreateSymbolicLink(folder["data/hmd/LEM.txt"], secret);
        Directory.CreateSymbolicLink(folder["data/hmd/more"], folder["outside"]);
        await using var server = await TestServer.StartAsync($"data={folder["data"]}");

        var listed = await server.Client.ListDatasetsAsync();
        Assert.Equal(
            [("hmd", HmdText.File(1).Length), ("hmd.zip", new FileInfo(folder["data/hmd.zip"]).Length)],
            listed.Select(dataset => (dataset.Name, dataset.SizeBytes))
        );
        foreach (var dataset in listed)
        {
            Assert.Equal(
                [$"{dataset.Name}/ATL.txt"],
                await server
                    .Client.EstimateAsync(Source.FromDataset(dataset.Name))
                    .Select(row => row.Table.Source)
                    .Distinct()
                    .ToListAsync()
            );
        }

        foreach (var name in new[] { "../outside", secret, "link", "hmd/../../outside", "hmd/more", ".", "" })
        {
            Assert.Equal(
                StatusCode.NotFound,
                (await server.Client.EstimateAsync(Source.FromDataset(name)).FailsAsync()).StatusCode
            );
        }
    }

    [Fact]
    public async Task A_dataset_that_grew_past_the_checkpoint_cannot_be_resumed()
    {
        using var folder = new TempFolder();
        folder.Write("ATL.txt", HmdText.File(1));
        await using var server = await TestServer.StartAsync($"data={folder.Path}");
        var checkpoint = (
            await Raw.RunAsync(server.Channel, new EstimateRequest { Input = new() { Dataset = "ATL.txt" } })
        )[0].Checkpoint;
        Assert.Empty(
            await server
                .Client.EstimateAsync(Source.FromDataset("ATL.txt"), new() { Resume = checkpoint })
                .ToListAsync()
        );
        folder.Write("ATL.txt", HmdText.File(2));
        Assert.Equal(
            "SOURCE_CHANGED",
            (
                await server
                    .Client.EstimateAsync(Source.FromDataset("ATL.txt"), new() { Resume = checkpoint })
                    .FailsAsync()
            ).Reason
        );
    }
}
