namespace LifeGrpc.Formats;

/// <summary>Observes the columns of life tables.</summary>
internal sealed class TableObserver : Observer
{
    public override IReadOnlyList<TablePlan> Choose(PanelPlan plan, ReadOptions options) => plan.Tables;

    internal override Reading Observe(TableDraft draft, TableId id, Place place)
    {
        if (draft.Fault is null && (!EmptyAges.Drop(draft) || IsBrokenRecord(draft)))
        {
            return new Notice(Reasons.TableMissing, "The publisher marks this table as missing.", place, id);
        }

        double? endAge = draft.Fault is null ? Settle(draft) : null;
        if (draft.Fault is { } fault)
        {
            return new Notice(fault, place.At(fault.Line ?? place.Line), id);
        }

        return new ObservedColumns(id, place, draft.ToColumns(endAge).Copy())
        {
            Assumed = [.. draft.Assumed],
            Lines = new(draft.Lines),
            ExposureHeader = draft.Origin.HeaderOf(Measure.Exposure),
            DeathsOfUnknownAge = draft[Measure.Deaths].Span.ContainsAnyExcept(0) ? draft.DeathsOfUnknownAge : 0,
            AgesAreYears = draft.AgeUnit is null,
            Select = draft.Origin.Select ?? draft.Origin.Habits.Select,
        };
    }

    /// <summary>Such a cohort has no life expectancy printed, and none may be made up from the part that it has.</summary>
    private static bool IsBrokenRecord(TableDraft draft) =>
        draft.Origin.Habits.HasEveryAge && draft.HadColumn(Measure.Expectancy) && !draft.Has(Measure.Expectancy);

    /// <summary>Returns the age at which the last interval ends, if it has an end.</summary>
    private static double? Settle(TableDraft draft)
    {
        double? endAge = AgeGrid.Check(draft);
        ColumnUnits.Settle(draft);
        DerivedColumns.Settle(draft);
        ColumnCheck.Run(draft);
        if (!draft.Origin.Habits.HasEveryAge)
        {
            NoteGaps(draft);
            WarnOfCoarseRates(draft);
        }

        return endAge;
    }

    /// <summary>At two decimals nobody dies before sixty, which adds years to a human life.</summary>
    private static void WarnOfCoarseRates(TableDraft draft)
    {
        const int MostCoarseDecimals = 2;
        Measure basis = draft.Has(Measure.DeathProbability) ? Measure.DeathProbability : Measure.DeathRate;
        bool restsOnRates =
            !draft.Has(Measure.Survivors) && !draft.Has(Measure.Expectancy) && !draft.Has(Measure.Deaths);
        bool isHuman = draft.AgeUnit is null && draft.Ages is [.., >= Humans.LeastLastAge];
        if (restsOnRates && isHuman && draft.Decimals(basis) <= MostCoarseDecimals && draft[basis].Span.Contains(0))
        {
            draft.Assume(
                Reasons.CoarseRounding,
                $"{basis.Symbol()} has so few decimals that some are 0. Life expectancy may be years too high."
            );
        }
    }

    private static void NoteGaps(TableDraft draft)
    {
        foreach (Measure measure in Measures.Derivable)
        {
            ReadOnlySpan<double> column = draft[measure].Span;
            int row = ColumnScan.HasGap(column) ? column.IndexOf(double.NaN) : -1;
            if (row < 0 || row == draft.Count - 1)
            {
                continue;
            }

            bool hasDiedOut =
                draft.At(Measure.Survivors, row) == 0 || draft.At(Measure.DeathProbability, Math.Max(0, row - 1)) == 1;
            if (!hasDiedOut)
            {
                FormattableString message =
                    $"{measure.Symbol()} has gaps, which were worked out from the other columns.";
                draft.Assume(Reasons.ValueDerived, message, draft.Lines[row]);
            }
        }
    }
}
