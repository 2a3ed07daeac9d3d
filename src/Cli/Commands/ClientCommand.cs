using LifeGrpc.Server;

namespace LifeGrpc.Cli;

/// <summary>A command that calls the service, in this process or on a server, and writes rows.</summary>
internal abstract class ClientCommand : DescribedCommand
{
    private const int RowsBetweenLooks = 256;

    // Files of different kinds have different keys. Small ones are quickly read, so their rows can wait for all keys.
    private const long MostBytesOfSmallInput = 16 << 20;
    private const int RowsHeldOfSmallInput = 200_000;
    private const int RowsHeldOfLargeInput = 1000;

    private readonly Option<string> _format = Arg.One(
        "--format",
        "table|csv|exact-csv|jsonl|columns",
        "Default: a table on a terminal, and CSV otherwise. exact-csv does not make text safe for spreadsheets. "
            + "columns is binary, for programs."
    );
    private readonly Option<string> _token = Arg.One(
        "--token",
        "JWT",
        "A bearer token for the server. Default: the variable LIFEGRPC_TOKEN."
    );

    private readonly Option<bool> _insecureToken = new("--insecure-token")
    {
        Description = "Send the token without TLS, even beyond this machine.",
    };

    private long _bytesRead;

    protected ClientCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(
            async (call, cancellation) =>
            {
                using LifeGrpcClient client = Connect(call);
                return await RunAsync(call, client, cancellation);
            }
        );
    }

    protected Terminal Terminal { get; }

    protected Option<string> Output { get; } =
        new("--output", "-o")
        {
            HelpName = "FILE",
            Description = "Write to this file, which appears only when complete.",
        };

    protected Option<string> Server { get; } =
        Arg.One(
            "--server",
            "URL",
            "Send the work to a server, such as http://localhost:50051. Default: work in this process."
        );

    /// <summary>What the service in this process has read of the user's files.</summary>
    protected long BytesRead => Interlocked.Read(ref _bytesRead);

    protected abstract Task<int> RunAsync(ParseResult call, LifeGrpcClient client, CancellationToken cancellation);

    /// <summary>Adds the options that all such commands share, which come last in the help.</summary>
    protected void AddSharedOptions(IEnumerable<Option> ofOutput, IEnumerable<Option> ofServer, bool writesRows = true)
    {
        AddGroup("Output", writesRows ? [Output, _format, .. ofOutput] : [Output, .. ofOutput]);
        AddGroup("Server", [Server, _token, _insecureToken, .. ofServer]);
    }

    protected void AddOptions(IEnumerable<Option> own)
    {
        AddGroup("Options", own);
        AddSharedOptions([], []);
    }

    /// <summary>Writes each result's rows. If there are none, an output file is left as it was.</summary>
    protected async Task WriteAsync<T>(
        ParseResult call,
        IAsyncEnumerable<IReadOnlyList<T>> results,
        Column<T>[] columns,
        string[] inputs,
        CancellationToken cancellation
    )
    {
        string? path = call.GetValue(Output);
        string format = call.Choice(
            _format,
            ("table", "table"),
            ("csv", "csv"),
            ("exact-csv", "exact-csv"),
            ("jsonl", "jsonl"),
            ("columns", "columns")
        ) ?? DefaultFormat(path);
        bool goesToScreen = (path is null or "-") && Terminal.OutputIsScreen;
        if (format == "columns" && goesToScreen)
        {
            throw new UsageException("--format columns is binary, and not for a screen. Give -o FILE, or use a pipe.");
        }

        using OutputFile? file = path is null or "-" ? null : new(path, inputs);
        Stream stream = file?.Stream ?? Terminal.OutputOverProgress();
        IRowWriter<T> WriterOf(Column<T>[] all) =>
            format switch
            {
                "table" when file is null && Terminal.Width is { } width => new ScreenWriter<T>(
                    stream,
                    Columns.AnswerFirst(all),
                    width
                ),
                "table" => new TableWriter<T>(stream, Columns.AnswerFirst(all)),
                "csv" => new CsvWriter<T>(stream, all),
                "exact-csv" => new CsvWriter<T>(stream, all) { KeepsText = true },
                "columns" => new ColumnsWriter<T>(stream, all),
                _ => new JsonLinesWriter<T>(stream, all),
            };
        bool isSmall = inputs.Length > 0 && LocalFiles.SizeOf(inputs) <= MostBytesOfSmallInput;
        int rowsToSee = isSmall ? RowsHeldOfSmallInput : RowsHeldOfLargeInput;
        var writer = new KeyColumnsWriter<T>(columns, isForPeople: format == "table", rowsToSee, WriterOf);
        long written = 0;
        try
        {
            await foreach (IReadOnlyList<T> rows in results.WithCancellation(cancellation))
            {
                writer.Write(rows);
                bool isTimeToLook = written % RowsBetweenLooks + rows.Count >= RowsBetweenLooks;
                written += rows.Count;
                if (file is null && isTimeToLook && Terminal.OutputIsClosed())
                {
                    throw new OutputClosedException();
                }
            }
        }
        finally
        {
            writer.Flush(last: written > 0);
        }

        if (written > 0)
        {
            file?.Complete();
        }
    }

    private string DefaultFormat(string? path)
    {
        if (path is null)
        {
            return Terminal.OutputIsScreen ? "table" : "csv";
        }

        OutputFile.RequireNamedFor(
            path,
            "CSV or JSON Lines: name it .csv or .jsonl, or give --format",
            ".csv",
            ".jsonl",
            ".ndjson"
        );
        return Path.GetExtension(path).ToLowerInvariant() is ".jsonl" or ".ndjson" ? "jsonl" : "csv";
    }

    private LifeGrpcClient Connect(ParseResult call)
    {
        if (call.GetValue(Server) is not { } address)
        {
            return LifeGrpcClient.Create(new InProcessInvoker(bytes => Interlocked.Add(ref _bytesRead, bytes)));
        }

        if (!address.Contains("://", StringComparison.Ordinal))
        {
            address = $"http://{address}";
        }

        string? token = call.GetValue(_token) ?? Environment.GetEnvironmentVariable("LIFEGRPC_TOKEN");
        if (!(Uri.TryCreate(address, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https"))
        {
            throw new UsageException($"--server: '{address}' is not a URL such as http://localhost:50051.");
        }

        return new(
            address,
            new()
            {
                Token = string.IsNullOrWhiteSpace(token) ? null : _ => new(token.Trim()),
                InsecureToken = call.GetValue(_insecureToken),
            }
        );
    }
}
