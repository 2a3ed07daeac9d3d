namespace LifeGrpc.Formats;

/// <summary>Observes deaths and exposures, together or alone.</summary>
internal sealed class CountObserver : Observer
{
    // Rates by cause are added up as the deaths of so many people.
    private const double NominalPeople = 1e6;

    public override bool WantsCounts => true;

    public override IReadOnlyList<TablePlan> Choose(PanelPlan plan, ReadOptions options) =>
        [.. plan.Tables.Where(table => HasCounts(table) || options.Combining?.Causes is not null), .. plan.LoneCounts];

    // A population may be needed for a neighbouring year's deaths, or go by another name.
    protected override bool IsNeededAnyway(TableDraft draft) =>
        !draft.HadColumn(Measure.Deaths) && !draft.HadColumn(Measure.DeathRate);

    internal override Reading Observe(TableDraft draft, TableId id, Place place)
    {
        bool isTable = draft.Origin.Plan is { MakesTable: true } plan && !HasCounts(plan);
        bool areRates = isTable && draft.Has(Measure.DeathRate) && draft.Origin.IsOfOneCause;
        if (isTable && !areRates)
        {
            return Tables.Observe(draft, id, place);
        }

        EmptyAges.DropPadding(draft);
        if (areRates)
        {
            draft.Derive(Measure.Exposure, 0, _ => NominalPeople);
        }

        if (
            draft is { Fault: null, AgeUnit: null }
            && draft.Has(Measure.Deaths)
            && !draft.HadColumn(Measure.Exposure)
            && !draft.Has(Measure.Prevalence)
        )
        {
            AbsentAges.Fill(draft);
        }
        double? endAge = AgeGrid.Check(draft);
        if (draft.Count == 0)
        {
            draft.Fail(Reasons.TooFewRows, $"There are no counts by age.", null);
        }

        if (draft.Fault is null)
        {
            ColumnUnits.Settle(draft);
        }

        var columns = new LifeTableColumns
        {
            Ages = draft.Ages.ToArray(),
            Deaths = DeathsOf(draft),
            Exposures = draft[Measure.Exposure].ToArray(),
            Prevalences = draft[Measure.Prevalence].ToArray(),
            SampleSizes = draft[Measure.SampleSize].ToArray(),
            EndAge = endAge,
            LastIsUnmarked = !draft.LastIsOpen,
        };
        var counts = new PeriodCounts(columns, draft.DeathsOfUnknownAge, Placed(draft.Fault, place))
        {
            Assumed = [.. draft.Assumed.Where(one => one.Gravity == Gravity.Blocking)],
        };
        return new ObservedCounts(id, place, counts)
        {
            Assumed = [.. draft.Assumed.Except(counts.Assumed)],
            AgesAreYears = draft.AgeUnit is null,
            IsOfPersonYears = draft.Origin.HasPersonYears,
            IsOfRates = areRates,
            IsAlwaysNeeded = IsNeededAnyway(draft),
        };
    }

    /// <summary>Beside survivors, person-years are a table's own and count nobody.</summary>
    private static bool HasCounts(TablePlan table)
    {
        bool hasObservedRates = table.Has(Measure.DeathRate) && !table.Has(Measure.Survivors);
        return table.Has(Measure.Exposure) && (table.Has(Measure.Deaths) || hasObservedRates);
    }

    private static double[] DeathsOf(TableDraft draft)
    {
        if (draft.Has(Measure.Deaths) || !draft.Has(Measure.DeathRate))
        {
            return draft[Measure.Deaths].ToArray();
        }

        // Where nobody was exposed there is no rate, and nobody died.
        double[] exposures = draft[Measure.Exposure].ToArray();
        return [.. exposures.Select((people, row) => people == 0 ? 0 : people * draft.At(Measure.DeathRate, row))];
    }

    /// <summary>A sum has no one place, so the fault must carry its own.</summary>
    private static InputException? Placed(FileFault? fault, Place place)
    {
        if (fault is null)
        {
            return null;
        }

        string where = (fault.Line ?? place.Line) is { } line ? $"{place.File}, line {line}" : place.File;
        return new(fault.Reason, $"In {where}: {fault.Message}") { Remedies = fault.Remedies };
    }
}
