using System.Text;

namespace LifeGrpc.Cli;

/// <summary>The standard streams.</summary>
internal sealed record Terminal(Stream Input, Stream Output, Stream Error)
{
    private readonly Lock _turn = new();
    private int _progressWidth;

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    public Func<bool> OutputIsClosed { get; init; } = () => false;

    public static Terminal OfProcess()
    {
        bool output = !Console.IsOutputRedirected;
        bool error = !Console.IsErrorRedirected;
        if (OperatingSystem.IsWindows() && (output || error))
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        // On a Unix terminal, Console's own streams begin by sending escape codes that change the keypad's mode.
        static Stream? Screen(bool isScreen, int handle) =>
            isScreen && !OperatingSystem.IsWindows()
                ? new FileStream(
                    new Microsoft.Win32.SafeHandles.SafeFileHandle(handle, ownsHandle: false),
                    FileAccess.Write,
                    bufferSize: 0
                )
                : null;
        return new(
            Console.OpenStandardInput(),
            Screen(output, 1) ?? Console.OpenStandardOutput(),
            Screen(error, 2) ?? Console.OpenStandardError()
        )
        {
            OutputIsScreen = output,
            ErrorIsScreen = error,
            OutputIsClosed = StandardOutput.IsClosed,
        };
    }

    /// <summary>
    /// Spells out control characters, which could move the cursor, recolour the screen or reverse the text.
    /// </summary>
    public static string Harmless(string text, string kept = "")
    {
        bool Harmful(char letter) =>
            (char.IsControl(letter) || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
            && !kept.Contains(letter);
        if (!text.Any(Harmful))
        {
            return text;
        }

        return string.Concat(text.Select(letter => Harmful(letter) ? $"\\u{(int)letter:x4}" : $"{letter}"));
    }

    /// <summary>Writes a line to standard error, over any progress.</summary>
    public void Say(string line) => Replace(Harmless(line) + "\n", 0);

    /// <summary>Shows a line that the next one replaces; an empty one clears it.</summary>
    public void ShowProgress(string line) => Replace(line, line.Length);

    private void Replace(string text, int width)
    {
        lock (_turn)
        {
            Error.Write(
                Encoding.UTF8.GetBytes(_progressWidth > 0 ? $"\r{new string(' ', _progressWidth)}\r{text}" : text)
            );
            _progressWidth = width;
        }
    }
}
