namespace LifeGrpc.Studies;

/// <summary>Human tables that are not HMD's periods, on which nothing was fitted.</summary>
internal static class OtherTables
{
    /// <summary>The tables of a file that run from birth to at least age 80.</summary>
    public static NamedTable[] Read(string path, Func<TableId, bool>? selects = null) =>
        [
            .. LifeTableReader
                .Read(path, new() { Selects = selects ?? (_ => true) })
                .OfType<NamedTable>()
                .Where(named => named.Table.Ages[0] == 0 && named.Table.Ages[^1] >= 80),
        ];
}
