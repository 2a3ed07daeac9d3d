namespace LifeGrpc.Studies;

internal static class Archive
{
    /// <summary>The period 1x1 tables, in an order that does not depend on the archive's layout.</summary>
    public static NamedTable[] PeriodTables(string path) =>
        [
            .. LifeTableReader
                .Read(path, new() { Selects = id => id is { Kind: TableKind.Period, Grid: "1x1" } })
                .OfType<NamedTable>()
                .OrderBy(named => named.Id.Population, StringComparer.Ordinal)
                .ThenBy(named => named.Id.Sex)
                .ThenBy(named => named.Id.Years?.First),
        ];

    /// <summary>Series of one country overlap, and HMD's codes for them start alike.</summary>
    public static string Country(this NamedTable named) => named.Id.Population[..3];

    public static double Rms(this IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    public static double Median(this IEnumerable<double> values) =>
        MathNet.Numerics.Statistics.Statistics.Median(values);
}
