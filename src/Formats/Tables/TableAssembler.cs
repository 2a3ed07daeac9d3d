namespace LifeGrpc.Formats;

/// <summary>Step 5: checks the drafts of one file or sheet, and turns them into tables and notices.</summary>
internal sealed class TableAssembler(Place place, ReadOptions options)
{
    private const int MostRemembered = 1000;
    private readonly HashSet<string> _said = [];
    private List<Assumption> _assumed = [];

    public void Finish(TableDraft draft, TableId id, int gridYears, List<Reading> into)
    {
        _assumed = draft.Assumed;
        if (!draft.IsSorted)
        {
            AgeGrid.LeaveOutSummaries(draft);
            draft.Sort();
        }

        if (!draft.EveryAgeExpected)
        {
            AgeConventions.Settle(draft, _assumed);
        }

        id = id with { Grid = TableId.GridOf(draft.Ages, gridYears) };
        // A population may be needed for a neighbouring year's deaths, or go by another name.
        bool onlyCounts = options.Wanted == Wanted.DeathsAndExposures;
        if (!options.Selects(id) && !(onlyCounts && !draft.HadColumn(Measure.Deaths)))
        {
            into.Add(Tally.TableUnselected);
            return;
        }

        if (onlyCounts)
        {
            into.AddRange(
                _assumed
                    .Select(assumption => assumption.At(place, assumption.IsMaterial ? id : null))
                    .Where(notice => notice.Severity != Severity.Info || IsNews(notice.Message))
            );
            into.Add(NamedCounts.Of(draft, id, place));
            return;
        }

        long? firstLine = draft.Count > 0 ? draft.Lines[0] : null;

        // HMD prints no life expectancy for a cohort whose record is broken, and none may be made up from the part it
        // has.
        if (
            draft.Fault is null
            && (
                !EmptyAges.Drop(draft)
                || (draft.EveryAgeExpected && draft[Measure.Expectancy].IsEmpty && draft.HadColumn(Measure.Expectancy))
            )
        )
        {
            into.Add(
                new Notice(
                    Reasons.TableMissing,
                    "The publisher marks this table as missing.",
                    place with
                    {
                        Line = firstLine,
                    },
                    id
                )
            );
            return;
        }

        LifeTable? table = draft.Fault is null ? Build(draft, id) : null;
        if (table is null)
        {
            into.Add(new Notice(draft.Fault!, place with { Line = draft.Fault!.Line ?? firstLine }, id));
            return;
        }

        if (OneCause.Of(id, table) is { } oneCause)
        {
            _assumed.Add(oneCause);
        }

        string[] notes = Assumptions.NotesOf(_assumed);
        foreach (Assumption assumption in table.Method.Assumptions)
        {
            _assumed.Add(assumption);
        }

        NoteGaps(draft, table);
        foreach (Assumption assumption in _assumed)
        {
            // Mere information holds for the whole file, so it names no table.
            Notice notice = assumption.At(place, assumption.IsMaterial ? id : null);
            if (notice.Severity != Severity.Info || IsNews(notice.Message))
            {
                into.Add(notice);
            }
        }

        into.Add(new NamedTable(id, table) { Notes = notes });
    }

    /// <summary>What is assumed of one table is usually assumed of all in its file, and is said once.</summary>
    private bool IsNews(string message) => _said.Count < MostRemembered ? _said.Add(message) : !_said.Contains(message);

    private void NoteGaps(TableDraft draft, LifeTable table)
    {
        // HMD leaves gaps only after a cohort has died out.
        for (Measure measure = 0; measure < Measure.Expectancy && !draft.EveryAgeExpected; measure++)
        {
            if (
                draft[measure].Span.IndexOf(double.NaN) is >= 0 and var row
                && row < table.Ages.Length - 1
                && table.Survivors[row] > 0
            )
            {
                _assumed.Add(
                    new(
                        Reasons.ValueDerived,
                        $"{measure.Symbol()} has gaps, which were worked out from the other columns.",
                        draft.Lines[row]
                    )
                );
            }
        }
    }

    private LifeTable? Build(TableDraft draft, TableId id)
    {
        double? endAge = AgeGrid.Check(draft);
        ColumnUnits.Settle(draft, _assumed);
        DerivedColumns.Settle(draft);
        ColumnCheck.Run(draft, _assumed);
        if (draft.Fault is not null)
        {
            return null;
        }

        var columns = new LifeTableColumns
        {
            Ages = draft.AgeColumn,
            EndAge = endAge,
            LastIsUnmarked = !draft.LastIsOpen,
            Survivors = draft[Measure.Survivors],
            Expectancies = draft[Measure.Expectancy],
            Rounding = RoundingOf(draft),
            DeathRates = draft[Measure.DeathRate],
            DeathProbabilities = draft[Measure.DeathProbability],
            YearsLivedByDying = draft[Measure.YearsLivedByDying],
            TableDeaths = draft[Measure.TableDeaths],
            PersonYears = draft[Measure.PersonYears],
            PersonYearsAbove = draft[Measure.PersonYearsAbove],
            Deaths = draft[Measure.Deaths],
            Exposures = draft[Measure.Exposure],
            Prevalences = draft[Measure.Prevalence],
            SampleSizes = draft[Measure.SampleSize],
        };
        try
        {
            BuildOptions build = OptionsFor(id, options.Build);
            return LifeTable.Build(columns, draft.AgeUnit is null ? build : build with { Species = Species.Other });
        }
        catch (InputException refusal)
        {
            draft.Fail(
                Reasons.Named(refusal.Reason),
                $"{refusal.Message}",
                refusal.Row is { } row && row < draft.Count ? draft.Lines[row] : null,
                refusal.Remedies
            );
            return null;
        }
    }

    private static Rounding RoundingOf(TableDraft draft)
    {
        double Of(Measure measure) => draft[measure].IsEmpty ? 0 : draft.Rounding(measure);
        return new(draft.Rounding(Measure.Survivors), Of(Measure.Expectancy))
        {
            DeathProbability = Of(Measure.DeathProbability),
            DeathRate = Of(Measure.DeathRate),
            YearsLivedByDying = Of(Measure.YearsLivedByDying),
            Deaths = Math.Max(Of(Measure.TableDeaths), Of(Measure.Deaths)),
            PersonYears = Math.Max(
                Math.Max(Of(Measure.PersonYears), Of(Measure.PersonYearsAbove)),
                Of(Measure.Exposure)
            ),
        };
    }

    public static BuildOptions OptionsFor(TableId id, BuildOptions build)
    {
        bool animal =
            build.Species == Species.Unspecified
            && id.Keys.Count > 0
            && id.Keys.Any(key =>
                key.Key.Equals("species", StringComparison.OrdinalIgnoreCase)
                && key.Value.ToLowerInvariant() is not ("human" or "humans" or "homo sapiens")
            );
        return build with
        {
            Sex = id.Sex == Sex.Unspecified ? build.Sex : id.Sex,
            Species = animal ? Species.Other : build.Species,
            Year = id is { Kind: not TableKind.Cohort, Years: { } years }
                ? (years.First + years.Last) / 2.0
                : build.Year,
        };
    }
}
