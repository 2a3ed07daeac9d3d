namespace LifeGrpc;

internal static class TemporaryFile
{
    /// <summary>A file that leaves nothing behind, even if the process is killed.</summary>
    /// <exception cref="StorageException">The temporary folder cannot be used.</exception>
    public static FileStream Create()
    {
        try
        {
            return Open();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(error);
        }
    }

    /// <exception cref="StorageException">The disk is full.</exception>
    public static void Write(FileStream file, ReadOnlySpan<byte> bytes, long offset)
    {
        try
        {
            RandomAccess.Write(file.SafeFileHandle, bytes, offset);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // .NET reports a limit on the size of files as a bad argument.
            throw new StorageException(error);
        }
    }

    private static FileStream Open()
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

/// <summary>The fault is the machine's and not the input's, so it ends the whole read.</summary>
internal sealed class StorageException(Exception cause)
    : IOException("The temporary folder (TMPDIR) is missing, full or cannot be written.", cause);
