namespace LifeGrpc.Server;

/// <summary>Writes a table's rows, or those at the ages that were asked for.</summary>
internal sealed class TableRows(double[] atAges, double? until, double level = 0.95)
{
    /// <summary>The table, after a warning if it lacks an age. Each row is handed over with its index, to be added to.</summary>
    public IEnumerable<Item<Wire.CompleteTable>> Of(
        NamedTable named,
        Action<int, Wire.TableRow> complete,
        Wire.Indicators? given = null
    )
    {
        LifeTable table = named.Table;
        IReadOnlyList<ExpectedYears?>? temporary = until is { } end
            ? PartialExpectancy.Temporary(table, end, level)
            : null;
        IReadOnlyList<ExpectedYears?>? healthy = PartialExpectancy.Healthy(table, level);
        var result = new Wire.CompleteTable
        {
            Table = named.Id.ToWire(),
            Basis = table.Method.Basis.ToWire(),
            InfantRule = table.Method.InfantRule.ToWire(),
            Closing = table.Method.Closing.ToWire(),
            SurvivorsRounding = table.Rounding.Survivors,
            ExpectancyRounding = table.Rounding.Expectancy,
            Indicators = given,
            Human = table.IsHuman,
            Rows = { Capacity = atAges.Length > 0 ? atAges.Length : table.Ages.Length },
        };
        foreach (
            (int i, LifeTableRow row) in table
                .Rows.Index()
                .Where(row => atAges.Length == 0 || atAges.Contains(row.Item.Age))
        )
        {
            Wire.TableRow sent = row.ToWire();
            sent.Notes.AddRange(named.NotesAt(row.Age));
            sent.Temporary = ToWire(temporary?[i]);
            sent.Healthy = ToWire(healthy?[i]);
            table.Columns.Deaths.At(i).IfPresent(sent, static (to, deaths) => to.ObservedDeaths = deaths);
            table.Columns.Exposures.At(i).IfPresent(sent, static (to, exposure) => to.Exposure = exposure);
            complete(i, sent);
            result.Rows.Add(sent);
        }

        if (atAges.Where(age => !table.Curve.Has(age)).ToArray() is [var absent, ..])
        {
            yield return new Notice(
                Reasons.AgeOutsideTable,
                FormattableString.Invariant($"The table has no row at age {absent}."),
                new(named.Id.Source),
                named.Id
            );
        }

        yield return new Item<Wire.CompleteTable>.Result(result) { Weight = result.Rows.Count + 1 };
    }

    private static Wire.ExpectedYears? ToWire(ExpectedYears? expected) =>
        expected switch
        {
            { Limits: { } limits } => new()
            {
                Years = expected.Value.Years,
                Low = limits.Lower,
                High = limits.Upper,
            },
            { Years: var years } => new() { Years = years },
            null => null,
        };
}
