using System.Text;

namespace LifeGrpc.Cli;

/// <summary>The standard streams.</summary>
internal sealed record Terminal(Stream Input, Stream Output, Stream Error)
{
    private const int UsualWidth = 80;
    private const int LeastWidth = 20;

    /// <summary>A bar on the screen, which ends before anything else is written there.</summary>
    public IDisposable? Progress { get; set; }

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    /// <summary>The columns that output should fit; null for any number.</summary>
    public int? Width { get; init; }

    public int ErrorWidth { get; init; } = UsualWidth;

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
            Width = WidthOf(output, 1),
            ErrorWidth = WidthOf(error, 2) ?? UsualWidth,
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

    /// <summary>Writes a line to standard error.</summary>
    public void Say(string line)
    {
        Progress?.Dispose();
        Error.Write(Encoding.UTF8.GetBytes(Harmless(line) + "\n"));
    }

    /// <summary>Standard output, which first ends any progress if they share a screen.</summary>
    public Stream OutputOverProgress() => OutputIsScreen && ErrorIsScreen ? new SharedScreen(this) : Output;

    private static int? WidthOf(bool isScreen, int descriptor)
    {
        if (int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int stated) && stated > 0)
        {
            return Math.Max(LeastWidth, stated);
        }

        return isScreen ? Math.Max(LeastWidth, StandardOutput.WidthOf(descriptor) ?? UsualWidth) : null;
    }

    private sealed class SharedScreen(Terminal terminal) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            terminal.Progress?.Dispose();
            terminal.Output.Write(buffer);
        }
    }
}
