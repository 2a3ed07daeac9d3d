using System.CommandLine.Parsing;

namespace LifeGrpc.Cli;

/// <summary>Says what a mistyped word on the command line probably meant.</summary>
internal static class Suggestions
{
    /// <summary>The first command or option that does not exist; null if there is none.</summary>
    public static string? UnknownWord(ParseResult call, Command root)
    {
        Command command = call.CommandResult.Command;
        if (command == root)
        {
            return call.UnmatchedTokens is [var word, ..] ? UnknownCommand(word, root) : null;
        }

        // A mistyped option is taken for a path, unless two hyphens say that it is one.
        Token[] afterHyphens = [.. call.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash)];
        IEnumerable<string> paths = call
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Except(afterHyphens)
            .Select(token => token.Value);
        string? option = paths
            .Concat(call.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', _, ..] && !Path.Exists(word));
        return option is null ? null : UnknownOption(option.Split('=')[0], command, root);
    }

    /// <summary>A sentence to follow a message; empty if nothing is near.</summary>
    public static string For(string typed, IEnumerable<string> known) =>
        Spelling.Nearest(typed, known) is { } nearest ? $" Did you mean {nearest}?" : "";

    public static string ForPath(string path)
    {
        string name = Path.GetFileName(path);
        string folder = path[..^name.Length];
        var searched = new DirectoryInfo(folder.Length > 0 ? folder : ".");
        IEnumerable<FileSystemInfo> entries = searched.Exists
            ? searched.EnumerateFileSystemInfos("*", new EnumerationOptions())
            : [];
        string? nearest = Spelling.Nearest(name, entries.Select(entry => entry.Name).Order(StringComparer.Ordinal));
        return nearest is null ? "" : $" Did you mean {folder}{nearest}?";
    }

    private static string UnknownCommand(string word, Command root)
    {
        string[] commands = [.. root.Subcommands.Select(command => command.Name)];
        if (word.StartsWith('-'))
        {
            return $"There is no option {word} before a command.{For(word, ["--help", "--version"])}";
        }

        if (Path.Exists(word))
        {
            return $"Give a command first, as in: lifegrpc table {word}";
        }

        string guess = For(word, commands) is { Length: > 0 } near
            ? near
            : $" The commands are {string.Join(", ", commands)}.";
        return $"There is no command '{word}'.{guess}";
    }

    private static string UnknownOption(string option, Command command, Command root)
    {
        IEnumerable<string> names = command.Options.Select(known => known.Name[2..]).Append("help");
        if (Spelling.Nearest(option.TrimStart('-').Replace('_', '-'), names) is { } nearest)
        {
            return $"There is no option {option}. Did you mean --{nearest}?";
        }

        string[] owners =
        [
            .. root
                .Subcommands.Where(other => other.Options.Any(known => known.Name == option))
                .Select(other => other.Name),
        ];
        return owners.Length == 0
            ? $"There is no option {option}."
            : $"There is no option {option} for {command.Name}; it belongs to {string.Join(", ", owners)}.";
    }
}
