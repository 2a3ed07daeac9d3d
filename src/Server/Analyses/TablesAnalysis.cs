namespace LifeGrpc.Server;

internal sealed class TablesAnalysis : TableAnalysis<Wire.CompleteTable>
{
    private readonly bool _abridge;
    private readonly double[]? _abridgeAges;
    private readonly double _confidence;

    public TablesAnalysis(Wire.TablesOptions options, ServerLimits limits)
        : base(options)
    {
        double[] ages = RequestAges.Checked(options.AbridgeAges, "ages to abridge at", limits);
        _abridgeAges = ages.Length > 0 ? ages : null;
        _abridge = options.Abridge || ages.Length > 0;
        _confidence = options.HasConfidence ? options.Confidence : 0.95;
        Chiang.RequireLevel(_confidence);
    }

    protected override IEnumerable<Item<Wire.CompleteTable>> Map(NamedTable named)
    {
        if (_abridge)
        {
            named = Abridge(named);
        }

        LifeTable table = named.Table;
        IReadOnlyList<Interval?>? limits = Chiang.ConfidenceIntervals(table, _confidence);
        var result = new Wire.CompleteTable
        {
            Table = named.Id.ToWire(),
            Basis = (Wire.Basis)table.Method.Basis,
            InfantRule = (Wire.InfantRule)table.Method.InfantRule,
            Closing = (Wire.Closing)table.Method.Closing,
            SurvivorsRounding = table.Rounding.Survivors,
            ExpectancyRounding = table.Rounding.Expectancy,
            Rows = { Capacity = table.Ages.Length },
        };
        foreach ((int i, LifeTableRow row) in table.Rows.Index())
        {
            Wire.TableRow sent = row.ToWire();
            if (limits?[i] is { } limit)
            {
                sent.ExpectancyLow = limit.Lower;
                sent.ExpectancyHigh = limit.Upper;
            }

            sent.Notes.AddRange(named.NotesAt(row.Age));
            result.Rows.Add(sent);
        }

        yield return new Item<Wire.CompleteTable>.Result(result) { Weight = result.Rows.Count };
    }

    private NamedTable Abridge(NamedTable named)
    {
        LifeTable table = named.Table.Abridge(_abridgeAges);
        int years = int.TryParse(named.Id.Grid.Split('x')[^1], out int stated) ? stated : 1;
        return new(named.Id with { Grid = TableId.GridOf(table.Ages, years) }, table) { Doubts = named.Doubts };
    }
}
