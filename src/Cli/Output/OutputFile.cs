using System.Runtime.InteropServices;

namespace LifeGrpc.Cli;

/// <summary>A file that appears only when it is complete. Until then any earlier file of that name is untouched.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly string? _partial;
    private readonly PosixSignalRegistration[] _signals = [];

    /// <param name="path">Where the file goes.</param>
    /// <param name="inputs">Files and folders whose content it must not replace.</param>
    public OutputFile(string path, IEnumerable<string> inputs)
    {
        if (path.Length == 0)
        {
            throw new UsageException("A file needs a name.");
        }

        if (OpenDeviceOrPipe(path) is { } device)
        {
            _path = path;
            Stream = device;
            return;
        }

        _path = LocalFiles.RealPath(path);
        if (Obstacle(inputs) is { } problem)
        {
            throw new UsageException($"Cannot write {path}: {problem}.");
        }

        // A hidden name, so that reading the folder does not pick it up.
        string partial = Path.Combine(Path.GetDirectoryName(_path)!, $".{Path.GetRandomFileName()}.partial");
        _partial = partial;

        // These end the process without unwinding it.
        PosixSignal[] fatal = OperatingSystem.IsWindows()
            ? []
            : [PosixSignal.SIGHUP, PosixSignal.SIGQUIT, PosixSignal.SIGTERM, PosixSignal.SIGINT];
        _signals = [.. fatal.Select(signal => PosixSignalRegistration.Create(signal, _ => File.Delete(partial)))];
        Stream = CreateLike(partial, _path);
    }

    public Stream Stream { get; }

    /// <summary>A name that promises another format would mislead whatever opens the file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="written">What would be written, and what to do.</param>
    /// <param name="fitting">The extensions of that.</param>
    public static void RequireNamedFor(string path, string written, params string[] fitting)
    {
        const string Formats =
            ".csv .tsv .jsonl .ndjson .json .xml .xls .xlsx .xlsm .ods .parquet .feather .arrow .rds .rda .rdata .dta .sav .html .htm .pdf .docx .md .tex .png .svg .zip .gz .bz2 .xz";
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (Formats.Split(' ').Except(fitting).Contains(extension))
        {
            throw new UsageException($"--output: this command writes no {extension} file. It writes {written}.");
        }
    }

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

        Array.ForEach(_signals, signal => signal.Dispose());
    }

    /// <summary>What is not a plain file is written to, never replaced.</summary>
    private static FileStream? OpenDeviceOrPipe(string path)
    {
        bool isDevice =
            path.StartsWith("/dev/", StringComparison.Ordinal)
            && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
        if (isDevice)
        {
            return OpenExisting(path);
        }

        // .NET does not tell a file's type, but a pipe has no length and cannot seek.
        var file = new FileInfo(LocalFiles.RealPath(path));
        if (file is not { Exists: true, Length: 0, IsReadOnly: false })
        {
            return null;
        }

        FileStream stream = OpenExisting(path);
        if (!stream.CanSeek || file.DirectoryName == "/dev")
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private static FileStream OpenExisting(string path) =>
        new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);

    /// <summary>Creates a file with the permissions of the one that it is to replace.</summary>
    private static FileStream CreateLike(string path, string replaced)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.ReadWrite,
            BufferSize = 0,
        };
        if (OperatingSystem.IsWindows() || !File.Exists(replaced))
        {
            return new(path, options);
        }

        options.UnixCreateMode = File.GetUnixFileMode(replaced);
        var file = new FileStream(path, options);

        // The umask may have taken some away.
        File.SetUnixFileMode(file.SafeFileHandle, options.UnixCreateMode.Value);
        return file;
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

        return File.Exists(_path) && inputs.Any(input => LocalFiles.Includes(input, _path))
            ? "it is also an input"
            : null;
    }
}
