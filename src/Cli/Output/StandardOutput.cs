using System.Runtime.InteropServices;

namespace LifeGrpc.Cli;

/// <summary>.NET's console drops what is written to a broken pipe without a word, so the system is asked.</summary>
internal static class StandardOutput
{
    // POLLERR and POLLHUP, on Linux and macOS alike.
    private const short Broken = 0x08 | 0x10;
    private const short Writable = 0x04;

    /// <summary>Whether its reader has gone, as <c>head</c> does.</summary>
    public static bool IsClosed()
    {
        var output = new PollRequest { Descriptor = 1, Events = Writable };
        return !OperatingSystem.IsWindows() && Poll(ref output, 1, 0) > 0 && (output.Happened & Broken) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Happened;
    }
}

/// <summary>Nobody reads the output any more, so the work stops.</summary>
internal sealed class OutputClosedException : Exception;
