namespace LifeGrpc.Cli;

/// <summary>What the paths on the command line stand for.</summary>
internal static class LocalFiles
{
    private const int MostLinks = 40;

    /// <summary>A small file that goes with a call's options.</summary>
    public static FileChunk Whole(string path, string option)
    {
        try
        {
            return new() { Name = path, Data = Google.Protobuf.ByteString.CopyFrom(File.ReadAllBytes(path)) };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"{option}: {error.Message}");
        }
    }

    /// <summary>The paths that a pattern such as <c>data/*.csv</c> matches; Windows' shells leave this to the program.</summary>
    public static string[] Expand(string path)
    {
        string pattern = Path.GetFileName(path);
        string folder = path[..^pattern.Length];
        string searched = folder.Length > 0 ? folder : ".";
        if (Path.Exists(path) || !pattern.AsSpan().ContainsAny('*', '?') || !Directory.Exists(searched))
        {
            return [path];
        }

        string[] found =
        [
            .. Directory
                .EnumerateFileSystemEntries(searched, pattern, new EnumerationOptions())
                .Select(entry => folder + Path.GetFileName(entry))
                .Order(StringComparer.Ordinal),
        ];
        return found.Length > 0 ? found : [path];
    }

    /// <summary>Whether reading an input would read the file at a real path.</summary>
    public static bool Includes(string input, string realPath)
    {
        // These systems' usual disks ignore case.
        StringComparison comparison = OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        IEnumerable<string> files = Directory.Exists(input)
            ? FolderWalk.Files(input, input).Select(found => found.File.FullName)
            : [input == "-" ? "/dev/stdin" : input];
        return files.Any(file => file.Length > 0 && RealPath(file).Equals(realPath, comparison));
    }

    /// <summary>The bytes in some files and folders; null if any is a stream or cannot be measured.</summary>
    public static long? SizeOf(string[] paths)
    {
        static long Length(string file) => new FileInfo(RealPath(file)) is { Exists: true } real ? real.Length : 0;
        try
        {
            long[] sizes = Array.ConvertAll(paths, path =>
                Directory.Exists(path)
                    ? FolderWalk.Files(path, path).Sum(found => Length(found.File.FullName))
                    : Length(path)
            );
            return sizes.Contains(0) ? null : sizes.Sum();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>The full path, with every link in it followed.</summary>
    public static string RealPath(string path) => RealPath(Path.GetFullPath(path), MostLinks);

    private static string RealPath(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = RealPath(parent, linksLeft);
        string real = Path.Combine(folder, Path.GetFileName(path));
        if (linksLeft == 0 || new FileInfo(real).LinkTarget is not { } target)
        {
            return real;
        }

        return RealPath(Path.GetFullPath(target, folder), linksLeft - 1);
    }
}
