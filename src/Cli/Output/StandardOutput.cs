using System.Runtime.InteropServices;

namespace LifeGrpc.Cli;

/// <summary>What the system knows of standard output, and .NET's console does not tell.</summary>
internal static class StandardOutput
{
    // POLLERR and POLLHUP, on Linux and macOS alike.
    private const short Broken = 0x08 | 0x10;
    private const short Writable = 0x04;
    private const nuint LinuxWindowSize = 0x5413;

    /// <summary>Whether its reader has gone, as <c>head</c> does. The console drops such writes without a word.</summary>
    public static bool IsClosed()
    {
        var output = new PollRequest { Descriptor = 1, Events = Writable };
        return !OperatingSystem.IsWindows() && Poll(ref output, 1, 0) > 0 && (output.Happened & Broken) != 0;
    }

    /// <summary>The columns of the screen that a descriptor writes to; null if it does not say.</summary>
    public static int? WidthOf(int descriptor)
    {
        // Asking the console makes it send escape codes, but only Linux lets ioctl be called like any function.
        if (!OperatingSystem.IsLinux())
        {
            return Console.WindowWidth is > 0 and var width ? width : null;
        }

        ushort[] rowsAndColumns = new ushort[4];
        bool isKnown = Control(descriptor, LinuxWindowSize, rowsAndColumns) == 0 && rowsAndColumns[1] > 0;
        return isKnown ? rowsAndColumns[1] : null;
    }

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Control(int descriptor, nuint request, [Out] ushort[] answer);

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
