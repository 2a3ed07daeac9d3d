using System.Text;
using System.Text.RegularExpressions;

namespace LifeGrpc.Cli.Tests;

/// <summary>Runs a command on files that are called a.csv, b.csv and so on.</summary>
internal static class Given
{
    public static Task<Run> TextAsync(string command, params string[] files) =>
        BytesAsync(command, [.. files.Select(text => Encoding.UTF8.GetBytes(text))]);

    /// <summary>By a recipe of one block, of which these are the fields.</summary>
    public static async Task<Run> RecipeAsync(string command, string block, params string[] files)
    {
        using var folder = new TempFolder();
        string recipe = folder.Write("r.json", $$"""{"version": 1, "blocks": [{ {{block}} }]}""");
        return await TextAsync($"{command} --recipe {recipe}", files);
    }

    public static async Task<Run> BytesAsync(string command, params byte[][] files)
    {
        using var folder = new TempFolder();
        string[] paths = [.. files.Select((bytes, i) => folder.Write($"{(char)('a' + i)}.csv", bytes))];
        var run = await Run.Async([.. command.Split(' '), .. paths, "--all-notices"]);
        return run with { Error = run.Error.Replace(folder.Path + Path.DirectorySeparatorChar, "") };
    }

    /// <summary>The place and severity of the one notice with a reason, as in "a.csv:3: warning"; null if none has it.</summary>
    public static string Said(this Run run, string reason) =>
        Regex
            .Matches(run.Error, $@"(?m)^(.+?: (?:note|warning|rejected)): .*\({reason}\)")
            .Select(match => match.Groups[1].Value)
            .SingleOrDefault();
}
