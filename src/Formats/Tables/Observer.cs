namespace LifeGrpc.Formats;

/// <summary>Step 5: checks a draft, and says what it holds.</summary>
internal abstract class Observer
{
    public static Observer Tables { get; } = new TableObserver();

    public static Observer Counts { get; } = new CountObserver();

    /// <summary>Whether deaths and exposures are to be paired or summed, and so may each stand alone.</summary>
    public virtual bool WantsCounts => false;

    /// <summary>Those of a panel's plans that this is for.</summary>
    public abstract IReadOnlyList<TablePlan> Choose(PanelPlan plan, ReadOptions options);

    /// <summary>An observation, a notice of why there is none, or a tally if it is not selected.</summary>
    public Reading Observe(TableDraft draft, TableId id, int gridYears, Place place, ReadOptions options)
    {
        if (!draft.IsSorted)
        {
            AgeGrid.LeaveOutSummaries(draft);
            draft.Sort();
        }

        if (!draft.Origin.Habits.HasProperUnits)
        {
            AgeConventions.Settle(draft);
        }

        id = id with { Grid = TableId.GridOf(draft.Ages, gridYears) };
        if (!options.Selects(id) && !IsNeededAnyway(draft))
        {
            return Tally.TableUnselected;
        }

        return Observe(draft, id, place.At(draft.Count > 0 ? draft.Lines[0] : null));
    }

    protected virtual bool IsNeededAnyway(TableDraft draft) => false;

    internal abstract Reading Observe(TableDraft draft, TableId id, Place place);
}
