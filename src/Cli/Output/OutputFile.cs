namespace LifeGrpc.Cli;

/// <summary>
/// A file that appears only when it is complete. Until then any earlier file of that name is untouched.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly string? _partial;

    /// <param name="path">Where the file goes.</param>
    /// <param name="inputs">Paths that it must not replace.</param>
    public OutputFile(string path, IEnumerable<string> inputs)
    {
        bool device =
            path.StartsWith("/dev/", StringComparison.Ordinal)
            && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
        _path = device ? path : RealPath(path);
        if (Obstacle(inputs) is { } problem)
        {
            throw new UsageException($"Cannot write {path}: {problem}.");
        }

        // A hidden name, so that reading the folder does not pick it up.
        _partial = device ? null : Path.Combine(Path.GetDirectoryName(_path)!, $".{Path.GetRandomFileName()}.partial");
        Stream = new FileStream(
            _partial ?? _path,
            device ? FileMode.Open : FileMode.CreateNew,
            FileAccess.Write,
            FileShare.ReadWrite,
            bufferSize: 0
        );
    }

    public Stream Stream { get; }

    public void Complete()
    {
        Stream.Dispose();
        if (_partial is not null)
        {
            File.Move(_partial, _path, overwrite: true);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (_partial is not null)
        {
            File.Delete(_partial);
        }
    }

    private string? Obstacle(IEnumerable<string> inputs)
    {
        if (Directory.Exists(_path))
        {
            return "it is a folder";
        }

        if (!Directory.Exists(Path.GetDirectoryName(_path)))
        {
            return "its folder does not exist";
        }

        return inputs.Any(input => RealPath(input) == _path) ? "it is also an input" : null;
    }

    private static string RealPath(string path)
    {
        if (path.Length == 0)
        {
            throw new UsageException("A file needs a name.");
        }

        return new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);
    }
}
