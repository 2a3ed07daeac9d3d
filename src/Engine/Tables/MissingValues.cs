namespace LifeGrpc.Engine;

/// <summary>Columns mark a gap with NaN; results mark it with null.</summary>
internal static class MissingValues
{
    public static double? At(this ReadOnlyMemory<double> column, int row) => column.Span.At(row);

    public static double? At(this ReadOnlySpan<double> column, int row) => column.IsEmpty ? null : column[row].OrNull();

    /// <summary>The years that a share lives: none if there is nobody, however long each might.</summary>
    public static double Times(this double share, double years) => share > 0 ? share * years : 0;

    public static double? OrNull(this double value) => double.IsFinite(value) ? value : null;
}
