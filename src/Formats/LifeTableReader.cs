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
        return ReadAll([path], options);
    }

    /// <summary>The tables of several files or folders, whose counts <see cref="ReadOptions.Combining"/> can pair.</summary>
    /// <exception cref="FileNotFoundException">There is nothing at a path.</exception>
    /// <exception cref="LimitExceededException">An archive is larger than the limits allow.</exception>
    public static IEnumerable<Reading> ReadAll(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        if (paths.FirstOrDefault(path => !Path.Exists(path)) is { } absent)
        {
            throw new FileNotFoundException($"There is no file or folder at {absent}.", absent);
        }

        return Read(paths.SelectMany(path => InputFile.At(path, path)), options);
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
        return Tables(files, context);
    }

    private static IEnumerable<Reading> Tables(IEnumerable<InputFile> files, ReadContext context)
    {
        using var tabulator = new Tabulator(context.Options);
        var notes = new FileNotes();
        IEnumerable<Reading> Joined()
        {
            foreach (
                Reading reading in context
                    .Mapping.NotFound()
                    .Concat(context.UnusedOptions())
                    .Concat(tabulator.Joined().SelectMany(readings => readings))
            )
            {
                yield return reading;
            }
        }

        IEnumerable<Reading> read = files.SelectMany(file => FileReader.Read(file, context));
        foreach (Reading reading in read.SelectMany(tabulator.Tabulate).Concat(Joined()))
        {
            Reading? given = reading switch
            {
                NamedTable => reading,
                Notice notice => notes.Sift(notice),
                Deferred counts => counts.Keep(),
                _ => null,
            };
            if (given is not null)
            {
                yield return given;
            }
        }
    }
}
