using Spectre.Console;

namespace LifeGrpc.Cli;

/// <summary>Spectre's own output asks .NET's console for its size, which leaves a Unix terminal's keypad in another mode.</summary>
internal sealed record ScreenOutput(TextWriter Writer, int Width) : IAnsiConsoleOutput
{
    public bool IsTerminal => true;

    public int Height => 24;

    public void SetEncoding(System.Text.Encoding encoding) { }
}
