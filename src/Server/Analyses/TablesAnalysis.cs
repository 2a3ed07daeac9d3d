namespace LifeGrpc.Server;

internal sealed class TablesAnalysis : TableAnalysis<Wire.CompleteTable>
{
    private readonly bool _abridge;
    private readonly double[]? _abridgeAges;
    private readonly double _confidence;
    private readonly TableRows _rows;

    public TablesAnalysis(Wire.TablesOptions options, ServerLimits limits)
        : base(options)
    {
        double[] ages = RequestAges.Checked(options.AbridgeAges, "abridge_ages", "ages to abridge at", limits);
        _abridgeAges = ages.Length > 0 ? ages : null;
        _abridge = options.Abridge || ages.Length > 0;
        _confidence = options.HasConfidence ? options.Confidence : 0.95;
        Failure.CheckField("confidence", () => Chiang.RequireLevel(_confidence));
        _rows = new(
            RequestAges.Checked(options.AtAges, "at_ages", "ages of rows", limits),
            options.HasUntil ? options.Until : null,
            _confidence
        );
    }

    protected override IEnumerable<Item<Wire.CompleteTable>> Map(NamedTable named)
    {
        if (_abridge)
        {
            named = Abridge(named);
        }

        LifeTable table = named.Table;
        IReadOnlyList<Interval?>? limits = Chiang.ConfidenceIntervals(table, _confidence);
        return _rows.Of(named, (i, row) =>
        {
            if (limits?[i] is { } limit)
            {
                row.ExpectancyLow = limit.Lower;
                row.ExpectancyHigh = limit.Upper;
            }

            if (KaplanMeier.MeanBounds(table, row.Age) is { } mean)
            {
                row.SafeLower = mean.Lower;
                mean.Upper.OrNull().IfPresent(row, static (to, upper) => to.SafeUpper = upper);
            }
        });
    }

    private NamedTable Abridge(NamedTable named)
    {
        LifeTable table = named.Table.Abridge(_abridgeAges);
        int years = int.TryParse(named.Id.Grid.Split('x')[^1], out int stated) ? stated : 1;
        return new(named.Id with { Grid = TableId.GridOf(table.Ages, years) }, table) { Notes = named.Notes };
    }
}
