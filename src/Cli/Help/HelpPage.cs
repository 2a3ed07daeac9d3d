using System.CommandLine.Invocation;

namespace LifeGrpc.Cli;

/// <summary>Writes --help. The library's own page cannot group options.</summary>
internal sealed class HelpPage(Terminal terminal) : SynchronousCommandLineAction
{
    private const int Widest = 100;
    private const int OptionWidth = 30;
    private const int CommandWidth = 12;

    private readonly int _width = Math.Min(Widest, terminal.Width ?? Widest);

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        IEnumerable<string> lines = command is DescribedCommand described ? PageOf(described) : FrontPage(command);
        foreach (string line in lines)
        {
            parseResult.InvocationConfiguration.Output.Write(line + "\n");
        }

        return ExitCode.Success;
    }

    private static (string, string) RowOf(Option option)
    {
        string names = string.Join(", ", [.. option.Aliases, option.Name]);
        string value = option.HelpName is null ? "" : $" {option.HelpName}";
        return ($"  {names}{value}", option.Required ? $"Required. {option.Description}" : option.Description!);
    }

    private IEnumerable<string> FrontPage(Command root) =>
        [
            .. ScreenText.Wrap(root.Description!, _width),
            "",
            "Usage:",
            "  lifegrpc COMMAND [options]",
            "  lifegrpc COMMAND --help",
            "  lifegrpc --version",
            "",
            "Commands:",
            .. root.Subcommands.OfType<DescribedCommand>().GroupBy(command => command.Occasion).SelectMany(LinesOf),
            "",
            "Start from what you have:",
            .. Example("A few numbers", "bounds --survival 5=0.96,60=0.8 --expectancy 60=21.5"),
            .. Example("Child and adult mortality", "model --sex female --dying 0-5=0.05,15-60=0.2"),
            .. Example("A publisher's file, deaths and populations, or lifespans", "table FILE"),
            .. Example("An HMD archive", "report hmd.zip -o report.html"),
            "",
            .. ScreenText.Wrap("docs/reasons.md in the source explains each reason, such as AGE_GAP.", _width),
        ];

    private IEnumerable<string> LinesOf(IGrouping<string, DescribedCommand> commands) =>
        [
            $" {commands.Key}",
            .. ScreenText.TwoColumns(
                commands.Select(command => ($"  {command.Name}", command.Description!)),
                CommandWidth,
                _width
            ),
        ];

    private List<string> PageOf(DescribedCommand command)
    {
        string paths = command.Arguments.Count > 0 ? " [PATH...]" : "";
        List<string> lines =
        [
            .. ScreenText.Wrap(command.Description!, _width),
            "",
            "Usage:",
            $"  lifegrpc {command.Name}{paths} [options]",
        ];
        lines.AddRange(Rows(command.Arguments.Select(argument => ($"  {argument.Name}", argument.Description!))));
        foreach ((string title, Option[] options) in command.Groups)
        {
            lines.AddRange(["", $"{title}:", .. Rows(options.Select(RowOf))]);
        }

        // Last, where they stay on the screen.
        lines.AddRange(["", "Examples:"]);
        lines.AddRange(
            command.Examples.SelectMany(example => Example(example.Purpose, $"{command.Name} {example.Arguments}"))
        );
        return lines;
    }

    private IEnumerable<string> Rows(IEnumerable<(string, string)> rows) =>
        ScreenText.TwoColumns(rows, Math.Min(OptionWidth, _width / 2), _width);

    /// <summary>The command stays on one line, to be copied.</summary>
    private IEnumerable<string> Example(string purpose, string arguments) =>
        [.. ScreenText.Wrap(purpose, _width - 4).Select(line => $"  # {line}"), $"  lifegrpc {arguments}"];
}
