namespace LifeGrpc.Server;

/// <summary>A single-year human table for each table, set of counts or row of indicators.</summary>
internal sealed class ModelAnalysis(Wire.ModelOptions options, ServerLimits limits)
    : Analysis<Wire.CompleteTable>(options)
{
    private readonly TableRows _rows = new(options, limits, NumberColumn.Empirical);
    private BuildOptions _build = new();

    public override ReadOptions Adjust(ReadOptions options)
    {
        _build = options.Build;
        return options with
        {
            ReadsIndicators = true,
            Build = ModelInput.Carrying(options.Build, Reasons.CoarseRounding),
        };
    }

    public override IEnumerable<Item<Wire.CompleteTable>> Analyse(Reading reading) =>
        reading switch
        {
            NamedTable named => Use(named.Id, () =>
                Results(named.Id, named.Notes, HumanModel.FromTable(named.Table, named.Table.Options.Year))
            ),
            ObservedIndicators given => Use(given.Id, () => Results(given), given),
            Notice notice when ModelInput.IsOfBuilding(notice) => [],
            _ => base.Analyse(reading),
        };

    public override IEnumerable<Notice> LastNotices() =>
        _build.Closing == Closing.Model
            ? base.LastNotices()
            : [.. base.LastNotices(), .. ModelInput.UnusedClosing(Read, "by the model, which gives every age itself")];

    private static Wire.Indicators ToWire(KnownMortality known) =>
        new()
        {
            Dying =
            {
                known.Dying.Select(dying => new Wire.Dying
                {
                    FromAge = dying.FromAge,
                    ToAge = dying.ToAge,
                    Probability = dying.Probability,
                }),
            },
            Survival = { known.Survival.ToDictionary(value => (int)value.Key, value => value.Value) },
            Expectancy = { known.Expectancy.ToDictionary(value => (int)value.Key, value => value.Value) },
        };

    private ModelledTable Model(ObservedIndicators given)
    {
        BuildOptions build = Tabulator.OptionsFor(given.Id, _build);
        return HumanModel.FromIndicators(given.Known, build, build.Year, MortalityPrior.Human);
    }

    private IEnumerable<Item<Wire.CompleteTable>> Results(ObservedIndicators given)
    {
        IReadOnlyList<Assumption> settled = Acceptance.Settle(given.Assumed, _build.Accept);
        IEnumerable<Notice> notices = settled.Select(one => one.At(given.Place, given.Id));
        string[] notes = Assumptions.NotesOf(settled);
        return [.. notices, .. Results(given.Id, notes, Model(given), ToWire(given.Known))];
    }

    private IEnumerable<Item<Wire.CompleteTable>> Results(
        TableId id,
        IReadOnlyList<string> notes,
        ModelledTable model,
        Wire.Indicators? given = null
    )
    {
        var named = new NamedTable(id.WithGridOf(model.Table.Ages), model.Table) { Notes = notes };
        IEnumerable<Notice> notices = Tabulator.Table(named.Id, new(id.Source), model.Table, []).OfType<Notice>();
        var values = new TableValues(named)
        {
            Empirical = age => model.EmpiricalIntervals[age],
            Safe = age => model.SafeBounds?[age],
        };
        return [.. notices, .. _rows.Of(values, result => result.Indicators = given)];
    }
}
