namespace LifeGrpc.Formats;

/// <summary>
/// Reads life tables, or what <see cref="ReadOptions.Purpose"/> asks for, one at a time. The format is told from the content.
/// </summary>
public static class LifeTableReader
{
    /// <summary>
    /// The tables of a file, folder, zip or gzip, with a notice for whatever was assumed or rejected.
    /// </summary>
    /// <exception cref="FileNotFoundException">There is nothing at the path.</exception>
    /// <exception cref="LimitExceededException">An archive is larger than the limits allow.</exception>
    public static IEnumerable<Reading> Read(
        string path,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        return ReadAll([path], options, cancellationToken);
    }

    /// <summary>The tables of several files or folders, whose counts <see cref="ReadOptions.Combining"/> can pair.</summary>
    /// <exception cref="FileNotFoundException">There is nothing at a path.</exception>
    /// <exception cref="LimitExceededException">An archive is larger than the limits allow.</exception>
    public static IEnumerable<Reading> ReadAll(
        IReadOnlyList<string> paths,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(paths);
        if (paths.FirstOrDefault(path => !Path.Exists(path)) is { } absent)
        {
            throw new FileNotFoundException($"There is no file or folder at {absent}.", absent);
        }

        return Results(paths.SelectMany(path => InputFile.At(path, path)), new(options ?? new(), cancellationToken));
    }

    /// <summary>The tables of a stream, which is left open.</summary>
    /// <param name="stream">A file's bytes.</param>
    /// <param name="name">Names the source in results, and supplies HMD's population code.</param>
    /// <param name="options">How to read.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="LimitExceededException">An archive is larger than the limits allow.</exception>
    public static IEnumerable<Reading> ReadStream(
        Stream stream,
        string name,
        ReadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        var file = new InputFile(name, () => new PeekedStream(stream, leaveOpen: true));
        return Results([file], new(options ?? new(), cancellationToken));
    }

    private static IEnumerable<Reading> Results(IEnumerable<InputFile> files, ReadContext context)
    {
        using var pipeline = new Pipeline(context);
        foreach (Reading reading in pipeline.RunHere(files.SelectMany(pipeline.JobsOf)).Where(one => one is not Tally))
        {
            yield return reading;
        }
    }
}
