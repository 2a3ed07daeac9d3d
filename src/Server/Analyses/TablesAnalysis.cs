namespace LifeGrpc.Server;

internal sealed class TablesAnalysis : TableAnalysis<Wire.CompleteTable>
{
    private readonly bool _abridge;
    private readonly double[]? _abridgeAges;
    private readonly TableRows _rows;

    public TablesAnalysis(Wire.TablesOptions options, ServerLimits limits)
        : base(options)
    {
        double[] ages = RequestAges.Checked(options.AbridgeAges, "abridge_ages", "ages to abridge at", limits);
        _abridgeAges = ages.Length > 0 ? ages : null;
        _abridge = options.Abridge || ages.Length > 0;
        if (options.HasConfidence)
        {
            Failure.CheckField("confidence", () => Chiang.RequireLevel(options.Confidence));
        }

        _rows = new(options, limits);
    }

    protected override IEnumerable<Item<Wire.CompleteTable>> Map(NamedTable named)
    {
        if (_abridge)
        {
            named = Abridge(named);
        }
        else if (_rows.AtAges.Length > 0 && named.Table.Evidence.Steps is not null)
        {
            named = new(named.Id, KaplanMeier.WithRowsAt(named.Table, _rows.AtAges)) { Notes = named.Notes };
        }

        LifeTable table = named.Table;
        Func<int, Interval?>? safe = table switch
        {
            { Evidence.Steps: not null } => row => KaplanMeier.MeanBounds(table, table.Ages[row]),
            { RestrictedTo: not null } => row => table.Envelope.Expectancy(table.Ages[row]),
            _ => null,
        };
        return _rows.Of(new(named) { IsObserved = true, Safe = safe });
    }

    private NamedTable Abridge(NamedTable named)
    {
        LifeTable table = named.Table.Abridge(_abridgeAges);
        int years = int.TryParse(named.Id.Grid.Split('x')[^1], out int stated) ? stated : 1;
        return new(named.Id with { Grid = TableId.GridOf(table.Ages, years) }, table) { Notes = named.Notes };
    }
}
