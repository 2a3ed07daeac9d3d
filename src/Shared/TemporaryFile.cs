namespace LifeGrpc;

internal static class TemporaryFile
{
    /// <summary>A file that leaves nothing behind, even if the process is killed.</summary>
    public static FileStream Create()
    {
        string path = Path.Combine(Path.GetTempPath(), $"lifegrpc-{Path.GetRandomFileName()}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 0,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }
}
