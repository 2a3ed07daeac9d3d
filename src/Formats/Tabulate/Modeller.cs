namespace LifeGrpc.Formats;

/// <summary>Has the human model complete each table and each row of indicators. Safe across threads.</summary>
internal sealed class Modeller(ReadOptions options)
{
    /// <summary>A model after its notices, or a notice of why there is none. Any other reading passes through.</summary>
    public Reading[] Model(Reading reading) =>
        reading switch
        {
            NamedTable named => FromTable(named),
            ObservedIndicators given => FromIndicators(given),
            Notice notice when ModelInput.IsOfBuilding(notice) => [],
            _ => [reading],
        };

    private static Reading[] FromTable(NamedTable named)
    {
        try
        {
            return Results(named.Id, named.Notes, HumanModel.FromTable(named.Table), indicators: null);
        }
        catch (InputException refusal)
        {
            return [new Notice(refusal, new(named.Id.Source), named.Id)];
        }
    }

    private static Reading[] Results(
        TableId id,
        IReadOnlyList<string> notes,
        ModelledTable model,
        KnownMortality? indicators
    )
    {
        var named = new NamedTable(id.WithGridOf(model.Table.Ages), model.Table) { Notes = notes };
        IEnumerable<Notice> notices = Tabulator.Table(named.Id, new(id.Source), model.Table, []).OfType<Notice>();
        return [.. notices, new NamedModel(named, model, indicators)];
    }

    private Reading[] FromIndicators(ObservedIndicators given)
    {
        try
        {
            IReadOnlyList<Assumption> settled = Acceptance.Settle(given.Assumed, options.Build.Accept);
            ModelledTable model = HumanModel.FromIndicators(given.Known, Tabulator.OptionsFor(given.Id, options.Build));
            IEnumerable<Notice> notices = settled.Select(one => one.At(given.Place, given.Id));
            return [.. notices, .. Results(given.Id, Assumptions.NotesOf(settled), model, given.Known)];
        }
        catch (InputException refusal)
        {
            return [given.Refused(refusal)];
        }
    }
}
