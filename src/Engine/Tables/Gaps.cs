namespace LifeGrpc.Engine;

/// <summary>Columns mark a gap with NaN; results mark it with null.</summary>
internal static class Gaps
{
    public static double? At(this ReadOnlyMemory<double> column, int row) =>
        column.IsEmpty ? null : column.Span[row].OrNull();

    public static double? OrNull(this double value) => double.IsFinite(value) ? value : null;
}
