namespace LifeGrpc.Formats;

/// <summary>Reads life tables one at a time. The format is told from the content.</summary>
public static class LifeTableReader
{
    /// <summary>
    /// The tables of a file, folder, zip or gzip, with a notice for whatever was assumed or rejected.
    /// </summary>
    /// <exception cref="FileNotFoundException">There is nothing at the path.</exception>
    /// <exception cref="LimitExceededException">An archive is larger than the limits allow.</exception>
    public static IEnumerable<Reading> Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (!Path.Exists(path))
        {
            throw new FileNotFoundException($"There is no file or folder at {path}.", path);
        }

        return Read(InputFile.At(path, path), options);
    }

    /// <summary>The tables of a stream, which is left open.</summary>
    /// <param name="stream">A file's bytes.</param>
    /// <param name="name">Names the source in results, and supplies HMD's population code.</param>
    /// <param name="options">How to read.</param>
    /// <exception cref="LimitExceededException">An archive is larger than the limits allow.</exception>
    public static IEnumerable<Reading> ReadStream(Stream stream, string name, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return Read([new InputFile(name, () => new PeekedStream(stream, leaveOpen: true))], options);
    }

    private static IEnumerable<Reading> Read(IEnumerable<InputFile> files, ReadOptions? options)
    {
        var context = new ReadContext(options ?? new(), CancellationToken.None);
        return files
            .SelectMany(file => FileReader.Read(file, context))
            .Where(reading => reading is NamedTable or Notice);
    }
}
