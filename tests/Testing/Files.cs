namespace LifeGrpc.Testing;

public static class Files
{
    public static string Repository { get; } = FindRepository(new(AppContext.BaseDirectory));

    public static string Sample => Path.Combine(Repository, "samples", "us-1940-2014.csv");

    /// <summary>A small input that once went wrong. Its right value was worked out by an independent script.</summary>
    public static string Case(string name) => Path.Combine(Repository, "tests", "cases", name);

    public static string Archive => Data("hmd/hmd_statistics.zip");

    public static string France => Data("hmd/FRATNP.fltper_1x1.txt");

    /// <summary>
    /// A file of the real data, which may not be redistributed. Without it the test is skipped, unless LIFEGRPC_DATA
    /// says where it should be.
    /// </summary>
    public static string Data(string path)
    {
        var named = Environment.GetEnvironmentVariable("LIFEGRPC_DATA");
        var folder = Path.GetFullPath(string.IsNullOrEmpty(named) ? "../shared/data" : named, Repository);
        Assert.SkipWhen(
            string.IsNullOrEmpty(named) && !Directory.Exists(folder),
            "The real data are absent; set LIFEGRPC_DATA to their folder."
        );
        Assert.True(Directory.Exists(folder), $"LIFEGRPC_DATA names {folder}, which does not exist.");
        return Path.Combine(folder, path);
    }

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "LifeGrpc.sln")) ? folder.FullName : FindRepository(folder.Parent);
}

public sealed class TempFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("lifegrpc-test-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(this[name]));
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
