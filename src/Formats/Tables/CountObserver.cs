namespace LifeGrpc.Formats;

/// <summary>Observes deaths and exposures, together or alone.</summary>
internal sealed class CountObserver : Observer
{
    public override IReadOnlyList<TablePlan> Choose(PanelPlan plan) =>
        [.. plan.Tables.Where(table => table.Has(Measure.Deaths) && table.Has(Measure.Exposure)), .. plan.LoneCounts];

    // A population may be needed for a neighbouring year's deaths, or go by another name.
    protected override bool IsNeededAnyway(TableDraft draft) => !draft.HadColumn(Measure.Deaths);

    protected override Reading Observe(TableDraft draft, TableId id, Place place)
    {
        double? endAge = AgeGrid.Check(draft);
        if (draft.Count == 0)
        {
            draft.Fail(Reasons.TooFewRows, $"There are no counts by age.", null);
        }

        var columns = new LifeTableColumns
        {
            Ages = draft.Ages.ToArray(),
            Deaths = draft[Measure.Deaths].ToArray(),
            Exposures = draft[Measure.Exposure].ToArray(),
            EndAge = endAge,
            LastIsUnmarked = !draft.LastIsOpen,
        };
        return new ObservedCounts(id, place, new(columns, draft.DeathsOfUnknownAge, Placed(draft.Fault, place)))
        {
            Assumed = [.. draft.Assumed],
        };
    }

    /// <summary>A sum has no one place, so the fault must carry its own.</summary>
    private static InputException? Placed(FileFault? fault, Place place) =>
        fault is null
            ? null
            : new(fault.Reason, $"In {place.File}, line {fault.Line ?? place.Line}: {fault.Message}")
            {
                Remedies = fault.Remedies,
            };
}
