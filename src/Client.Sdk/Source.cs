using System.Runtime.CompilerServices;
using Google.Protobuf;

namespace LifeGrpc.Client.Sdk;

/// <summary>
/// The input of a streaming call. Paths, datasets, seekable streams and typed data can be sent again, and so resumed.
/// </summary>
public sealed class Source
{
    // Large enough to make few messages, and too small for the large-object heap.
    private const int ChunkBytes = 80 << 10;

    private Source(Func<Replay> begin) => Begin = begin;

    internal Func<Replay> Begin { get; }

    /// <summary>Files, folders, zips and gzips, which the server parses.</summary>
    /// <exception cref="FileNotFoundException">There is nothing at a path.</exception>
    public static Source FromPath(params string[] paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        foreach (string path in paths)
        {
            if (!Path.Exists(path))
            {
                throw new FileNotFoundException($"There is no file or folder at {path}.", path);
            }
        }

        return new(() =>
        {
            LocalFile[] files = List(paths);
            return new(cancellation => Upload(files, cancellation), true, () => !files.SequenceEqual(List(paths)));
        });
    }

    /// <summary>One file's bytes, from the stream's position on. The stream is left open.</summary>
    /// <param name="stream">The bytes.</param>
    /// <param name="name">Names the source in results, and supplies HMD's population code.</param>
    public static Source FromStream(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return new(() =>
        {
            long start = stream.CanSeek ? stream.Position : 0;
            long length = stream.CanSeek ? stream.Length : 0;
            return new(
                cancellation =>
                {
                    if (stream.CanSeek)
                    {
                        stream.Position = start;
                    }
                    return Chunks(stream, name, fromFolder: false, new byte[ChunkBytes], cancellation);
                },
                stream.CanSeek,
                () => stream.Length != length
            );
        });
    }

    /// <summary>A dataset that the server holds, so that nothing is uploaded.</summary>
    public static Source FromDataset(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Typed([new() { Dataset = name }]);
    }

    /// <summary>Tables as numbers. The sequence is enumerated again on a resume.</summary>
    public static Source FromTables(params IEnumerable<LifeTable> tables)
    {
        ArgumentNullException.ThrowIfNull(tables);
        return Typed(tables.Select(table => new Input { Table = table }));
    }

    /// <summary>A stage matrix.</summary>
    public static Source FromStageMatrix(StageMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Typed([new() { StageMatrix = matrix }]);
    }

    /// <summary>Population counts, for <see cref="LifeGrpcClient.CensusAsync"/>.</summary>
    public static Source FromCensus(params IEnumerable<CensusCounts> counts)
    {
        ArgumentNullException.ThrowIfNull(counts);
        return Typed(counts.Select(census => new Input { Census = census }));
    }

    /// <summary>Indicators of mortality, for the model. They are enumerated again if a call resumes.</summary>
    public static Source FromIndicators(params IEnumerable<Indicators> indicators)
    {
        ArgumentNullException.ThrowIfNull(indicators);
        return Typed(indicators.Select(known => new Input { Indicators = known }));
    }

    /// <summary>Groups of individuals, each of which becomes a life table. They are enumerated again if a call resumes.</summary>
    public static Source FromLifespans(params IEnumerable<Lifespans> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        return Typed(groups.Select(group => new Input { Lifespans = group }));
    }

    /// <summary>People to be valued. They are enumerated again if a call resumes.</summary>
    public static Source FromPeople(params IEnumerable<Person> people)
    {
        ArgumentNullException.ThrowIfNull(people);
        return Typed(people.Select(person => new Input { Person = person }));
    }

    /// <summary>Several sources, one after another.</summary>
    public static Source Concat(params Source[] sources)
    {
        ArgumentNullException.ThrowIfNull(sources);
        return new(() =>
        {
            Replay[] parts = [.. sources.Select(source => source.Begin())];
            return new(
                cancellation => parts.ToAsyncEnumerable().SelectMany(part => part.Inputs(cancellation)),
                parts.All(part => part.CanRepeat),
                () => parts.Any(part => part.HasChanged())
            );
        });
    }

    internal Source As(InputRole role)
    {
        // A typed input is the source's own, which may be used again without the role.
        Input InRole(Input input) => new(input) { Role = role };
        return new(() =>
        {
            Replay replay = Begin();
            return replay with { Inputs = cancellation => replay.Inputs(cancellation).Select(InRole) };
        });
    }

    private static Source Typed(IEnumerable<Input> inputs) =>
        new(() => new(_ => inputs.ToAsyncEnumerable(), true, () => false));

    private static LocalFile[] List(string[] paths) =>
        [
            .. paths.SelectMany(path =>
                Directory.Exists(path)
                    ? FolderWalk.Files(path, path).Select(found => LocalFile.Of(found.File, found.Name, true))
                    : [LocalFile.Of(new(path), path, false)]
            ),
        ];

    private static async IAsyncEnumerable<Input> Upload(
        LocalFile[] files,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        byte[] buffer = new byte[ChunkBytes];
        foreach (LocalFile file in files)
        {
            using var stream = new FileStream(
                file.Path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
            await foreach (
                Input chunk in Chunks(stream, file.Name, file.FromFolder, buffer, cancellation).ConfigureAwait(false)
            )
            {
                yield return chunk;
            }
        }
    }

    /// <summary>All the chunks share the buffer, so each must be sent before the next is asked for.</summary>
    private static async IAsyncEnumerable<Input> Chunks(
        Stream stream,
        string name,
        bool fromFolder,
        byte[] buffer,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        for (int count = -1; count != 0; name = "")
        {
            count = stream is FileStream { CanSeek: true, IsAsync: false }
                ? stream.Read(buffer)
                : await stream.ReadAsync(buffer, cancellation).ConfigureAwait(false);
            yield return new()
            {
                Chunk = new()
                {
                    Name = name,
                    FromFolder = fromFolder,
                    Data = UnsafeByteOperations.UnsafeWrap(buffer.AsMemory(0, count)),
                    Last = count == 0,
                },
            };
        }
    }

    private sealed record LocalFile(string Path, string Name, bool FromFolder, long Length, DateTime Written)
    {
        public static LocalFile Of(FileInfo file, string name, bool fromFolder)
        {
            FileInfo target = file.LinkTarget is null
                ? file
                : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
            return new(file.FullName, name, fromFolder, target.Exists ? target.Length : 0, target.LastWriteTimeUtc);
        }
    }
}

/// <summary>A source as it stood when a call began.</summary>
internal sealed record Replay(
    Func<CancellationToken, IAsyncEnumerable<Input>> Inputs,
    bool CanRepeat,
    Func<bool> HasChanged
);
