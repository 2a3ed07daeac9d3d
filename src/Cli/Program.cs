namespace LifeGrpc.Cli;

internal static class Program
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        RootCommand root = new(
            "Life expectancy with guaranteed bounds, from a few numbers or a whole Human Mortality Database archive."
        );
        foreach ((string occasion, DescribedCommand[] commands) in CommandsOf(terminal))
        {
            Array.ForEach(commands, command => command.Occasion = occasion);
            Array.ForEach(commands, root.Add);
        }
        root.Options.OfType<System.CommandLine.Help.HelpOption>().Single().Action = new HelpPage(terminal);
        ParseResult call = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (MistakesIn(call, root) is [_, ..] mistakes)
        {
            Array.ForEach(mistakes, mistake => terminal.Say($"lifegrpc: {mistake}"));

            terminal.Say(
                $"Try 'lifegrpc {(call.CommandResult.Command == root ? "" : call.CommandResult.Command.Name + " ")}--help'."
            );
            return ExitCode.WrongCall;
        }

        try
        {
            await using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            int code = await call.InvokeAsync(
                new()
                {
                    Output = help,
                    EnableDefaultExceptionHandler = false,

                    // The server has its own, orderly answer to signals.
                    ProcessTerminationTimeout =
                        call.CommandResult.Command is ServeCommand ? null : TimeSpan.FromSeconds(2),
                }
            );
            return args.Length == 0 ? ExitCode.WrongCall : code;
        }
        catch (OutputClosedException)
        {
            // The reader has all that it wanted, and a pipeline must not fail for that.
            return ExitCode.Success;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            string reason = error is LifeGrpcException failure ? $" ({failure.Reason}){Flags.Advice(failure)}" : "";
            terminal.Say($"lifegrpc: {error.Message}{reason}");
            return IsCallersFault(error) ? ExitCode.WrongCall : ExitCode.Failed;
        }
    }

    private static (string Occasion, DescribedCommand[] Commands)[] CommandsOf(Terminal terminal) =>
        [
            (
                "From any file: life expectancy, charts, and how it was read",
                [new TableCommand(terminal), new ReportCommand(terminal), new InspectCommand(terminal)]
            ),
            (
                "From deaths and populations: gaps, rates and inequality",
                [new CompareCommand(terminal), new RatesCommand(terminal), new InequalityCommand(terminal)]
            ),
            (
                "From animals or patients: survival and ageing",
                [new SurvivalCommand(terminal), new LawCommand(terminal), new StagesCommand(terminal)]
            ),
            (
                "From past years or an insurer's table: the future",
                [new ForecastCommand(terminal), new QuoteCommand(terminal)]
            ),
            (
                "From a few numbers: bounds, or a whole table",
                [new BoundsCommand(terminal), new ModelCommand(terminal), new CensusCommand(terminal)]
            ),
            (
                "From many tables: the papers' methods",
                [
                    new EstimateCommand(terminal),
                    new FitCommand(terminal),
                    new ProfileCommand(terminal),
                    new CurvesCommand(terminal),
                ]
            ),
            ("For other programs: a server", [new ServeCommand(), new DatasetsCommand(terminal)]),
        ];

    private static string[] MistakesIn(ParseResult call, RootCommand root)
    {
        if (call.Action is HelpPage)
        {
            return [];
        }

        // The parser's other errors mostly follow from such a word.
        if (Suggestions.UnknownWord(call, root) is { } unknown)
        {
            return [unknown];
        }

        return call.Action is System.CommandLine.Invocation.ParseErrorAction
            ? [.. call.Errors.Select(error => error.Message)]
            : [];
    }

    private static bool IsCallersFault(Exception error) =>
        error
            is UsageException
                or FileNotFoundException
                or InvalidDataException
                or LifeGrpcException { StatusCode: Grpc.Core.StatusCode.InvalidArgument };

    private static Task<int> Main(string[] args) => RunAsync(args, Terminal.OfProcess());
}

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int WrongCall = 2;
    public const int Interrupted = 130;
}

/// <summary>The command was called wrongly.</summary>
internal sealed class UsageException(string message) : Exception(message);
