namespace LifeGrpc.Server;

internal sealed class TablesAnalysis(Wire.TablesOptions options, ServerLimits limits)
    : Analysis(options.Read, options.Resume)
{
    private readonly double[] _ages = RequestAges.Checked(options.AbridgeAges, "ages to abridge at", limits);

    private readonly double _confidence =
        !options.HasConfidence ? 0.95
        : options.Confidence is > 0 and < 1 ? options.Confidence
        : throw Failure.Invalid(
            "INVALID_CONFIDENCE",
            $"The confidence level must lie between 0 and 1, not {options.Confidence}."
        );

    protected override IEnumerable<object> Map(NamedTable named)
    {
        (LifeTable table, TableId id) = (named.Table, named.Id);
        if (options.Abridge || _ages.Length > 0)
        {
            table = table.Abridge(_ages.Length > 0 ? _ages : null);
            id = id with
            {
                Grid = TableId.GridOf(table.Ages, int.TryParse(id.Grid.Split('x')[^1], out int years) ? years : 1),
            };
        }

        IReadOnlyList<Interval?>? intervals = Chiang.ConfidenceIntervals(table, _confidence);
        var result = new Wire.CompleteTable
        {
            Table = id.ToWire(),
            Basis = (Wire.Basis)table.Method.Basis,
            InfantRule = (Wire.InfantRule)table.Method.InfantRule,
            Closing = (Wire.Closing)table.Method.Closing,
            SurvivorsRounding = table.Rounding.Survivors,
            ExpectancyRounding = table.Rounding.Expectancy,
            Rows = { Capacity = table.Ages.Length },
        };
        foreach (LifeTableRow row in table.Rows)
        {
            var sent = new Wire.TableRow
            {
                Age = row.Age,
                Survivors = row.Survivors,
                Deaths = row.Deaths,
                PersonYears = row.PersonYears,
                PersonYearsAbove = row.PersonYearsAbove,
            };
            row.DeathRate.IfPresent(sent, static (to, value) => to.DeathRate = value);
            row.DeathProbability.IfPresent(sent, static (to, value) => to.DeathProbability = value);
            row.YearsLivedByDying.IfPresent(sent, static (to, value) => to.YearsLivedByDying = value);
            row.Expectancy.IfPresent(sent, static (to, value) => to.Expectancy = value);
            (intervals?[result.Rows.Count]).IfPresent(sent, static (to, value) =>
                (to.ExpectancyLow, to.ExpectancyHigh) = value
            );
            result.Rows.Add(sent);
        }

        return [result];
    }
}
