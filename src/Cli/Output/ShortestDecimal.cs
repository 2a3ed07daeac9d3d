using System.Globalization;

namespace LifeGrpc.Cli;

internal static class ShortestDecimal
{
    public static int Write(double value, Span<byte> target) => value.TryFormat(target, out int written, default, CultureInfo.InvariantCulture) ? written : 0;
}
