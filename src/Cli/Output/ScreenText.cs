using Spectre.Console;
using Spectre.Console.Rendering;

namespace LifeGrpc.Cli;

/// <summary>Plain lines of text, laid out by Spectre.Console for a screen of some width.</summary>
internal static class ScreenText
{
    public static string[] Lines(IRenderable content, int width)
    {
        using var text = new StringWriter { NewLine = "\n" };
        IAnsiConsole screen = AnsiConsole.Create(
            new()
            {
                Out = new ScreenOutput(text, width),
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        screen.Write(content);
        return Array.ConvertAll(text.ToString().TrimEnd().Split('\n'), line => line.TrimEnd());
    }

    public static string[] Wrap(string text, int width) => Lines(new Text(text), width);

    /// <summary>Names down the left, each beside its text. One that is too long has a line to itself.</summary>
    public static IEnumerable<string> TwoColumns(IEnumerable<(string Name, string Text)> rows, int left, int width)
    {
        foreach ((string name, string text) in rows)
        {
            bool nameFits = name.Length + 2 <= left;
            if (!nameFits)
            {
                yield return name;
            }

            foreach ((int i, string line) in Wrap(text, Math.Max(10, width - left)).Index())
            {
                yield return (i == 0 && nameFits ? name : "").PadRight(left) + line;
            }
        }
    }
}
