namespace LifeGrpc.Cli;

/// <summary>A command that reads files.</summary>
internal abstract class ReadingCommand(string name, string description, Terminal terminal)
    : ClientCommand(name, description, terminal)
{
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Description = "Files, folders, zips or gzips; - for standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string[]> _dataset = Arg.Many(
        "--dataset",
        "NAME",
        "Read a dataset that the server holds, instead of uploading."
    );
    private readonly Option<bool> _quiet = Arg.Flag(
        "--quiet",
        "Say nothing on standard error but warnings and rejections."
    );
    private readonly Option<bool> _allNotices = Arg.Flag(
        "--all-notices",
        "Show every notice as it comes, instead of a line for each kind."
    );
    private readonly SelectionOptions _selection = new();
    private readonly ReadingOptions _reading = new();

    protected void AddReadingOptions(
        IEnumerable<Option> own,
        bool buildsTables = true,
        bool writesRows = true,
        params (string Purpose, Option[] Options)[] more
    )
    {
        Add(_paths);
        AddGroup("Options", own);
        foreach ((string purpose, Option[] options) in more)
        {
            AddGroup($"Options for {purpose}", options);
        }

        AddGroup("Choosing tables", _selection.All);
        AddGroup("Reading files", _reading.Layout);
        if (buildsTables)
        {
            AddGroup("Putting counts together", _reading.Counts);
            AddGroup("Building tables", _reading.Building);
        }

        AddSharedOptions([_quiet, _allNotices], [_dataset], writesRows);
    }

    protected string[] Paths(ParseResult call) => [.. (call.GetValue(_paths) ?? []).SelectMany(LocalFiles.Expand)];

    protected bool HasFiles(ParseResult call) => Paths(call).Length > 0 || call.GetValue(_dataset) is [_, ..];

    protected ReadOptions ReadOptions(ParseResult call) => _reading.Read(call, _selection.Read(call));

    /// <summary>For a command that gives healthy years: one of a few files may be the others' survey.</summary>
    protected ReadOptions JoiningReadOptions(ParseResult call)
    {
        const int Few = 10;
        const long MostBytes = 64 << 20;
        ReadOptions read = ReadOptions(call);
        string[] paths = Paths(call);
        read.JoinsFiles =
            paths.Length is > 1 and <= Few && paths.All(File.Exists) && LocalFiles.SizeOf(paths) <= MostBytes;
        return read;
    }

    protected Reporter Reporter(ParseResult call)
    {
        bool quiet = call.GetValue(_quiet);
        bool hasDatasets = call.GetValue(_dataset) is [_, ..];

        ProgressBar? progress = null;
        if (Terminal.ErrorIsScreen && !quiet)
        {
            progress = new(Terminal, () => hasDatasets ? null : LocalFiles.SizeOf(Paths(call)), () => BytesRead);
            Terminal.Progress = progress;
        }

        return new(Terminal, quiet, call.GetValue(_allNotices), progress);
    }

    /// <param name="call">The arguments.</param>
    /// <param name="typed">Input given by the command's own options, if any.</param>
    /// <param name="input">Stands in for standard input.</param>
    protected Source SourceOf(ParseResult call, Source? typed = null, Stream? input = null)
    {
        bool remote = call.GetValue(Server) is not null;
        string[] datasets = call.List(_dataset);
        Source Of(string path)
        {
            if (path == "-")
            {
                return Source.FromStream(input ?? Terminal.Input, "stdin");
            }

            if (!Path.Exists(path))
            {
                throw new UsageException($"There is no file or folder at {path}.{Suggestions.ForPath(path)}");
            }

            return remote ? Source.FromPath(path) : Source.FromDataset(path);
        }
        Source[] sources =
        [
            .. typed is null ? [] : new[] { typed },
            .. Paths(call).Select(Of),
            .. datasets.Select(Source.FromDataset),
        ];
        if (datasets.Length > 0 && !remote)
        {
            throw new UsageException("--dataset needs --server.");
        }

        if (sources.Length == 0)
        {
            throw new UsageException($"Give a file or folder to read. Try 'lifegrpc {Name} --help'.");
        }

        return Source.Concat(sources);
    }

    protected Task<int> WriteAsync<T>(
        ParseResult call,
        CallResults<T> results,
        Column<T>[] columns,
        CancellationToken cancellation
    ) => WriteAsync(call, results, result => [result], columns, cancellation);

    protected async Task<int> WriteAsync<TResult, TRow>(
        ParseResult call,
        CallResults<TResult> results,
        Func<TResult, IReadOnlyList<TRow>> rowsOf,
        Column<TRow>[] columns,
        CancellationToken cancellation
    )
    {
        using Reporter reporter = Reporter(call);
        await WriteAsync(call, reporter.Watch(results).Select(rowsOf), columns, Paths(call), cancellation);
        return reporter.Close(results.Summary!);
    }
}
