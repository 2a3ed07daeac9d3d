namespace LifeGrpc.Formats;

/// <summary>Turns the drafts of one file or sheet into tables and notices.</summary>
internal sealed class TableAssembler(Place place, ReadOptions options)
{
    private const int MostRemembered = 1000;
    private readonly HashSet<string> _said = [];
    private readonly List<Finding> _findings = [];

    public void Finish(TableDraft draft, TableId id, int gridYears, List<Reading> into)
    {
        _findings.Clear();
        if (!draft.IsSorted)
        {
            AgeGrid.LeaveOutSummaries(draft, _findings);
            draft.Sort();
        }

        id = id with { Grid = TableId.GridOf(draft.Ages, gridYears) };
        if (!options.Selects(id))
        {
            into.Add(Tally.TableUnselected);
            return;
        }

        long? firstLine = draft.Count > 0 ? draft.Lines[0] : null;

        // HMD prints no life expectancy for a cohort whose record is broken, and none may be made up from the part it
        // has.
        if (
            draft.Fault is null
            && (
                !DropBlanks(draft)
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

        string[] doubts =
            _findings.Count == 0
                ? []
                : [.. _findings.Where(finding => finding.IsMaterial).Select(finding => finding.Reason.Name).Distinct()];
        foreach (Assumption assumption in table.Method.Assumptions)
        {
            _findings.Add(Finding.Of(assumption));
        }

        NoteGaps(draft, table);
        foreach (Finding finding in _findings)
        {
            // Mere information holds for the whole file, so it names no table.
            Notice notice = finding.At(place, finding.IsMaterial ? id : null);
            if (notice.Severity != Severity.Info || IsNews(notice.Message))
            {
                into.Add(notice);
            }
        }

        into.Add(new NamedTable(id, table) { Doubts = doubts });
    }

    /// <summary>What is assumed of one table is usually assumed of all in its file, and is said once.</summary>
    private bool IsNews(string message) => _said.Count < MostRemembered ? _said.Add(message) : !_said.Contains(message);

    /// <summary>
    /// Removes empty columns, and empty rows at the end, as beside a longer table. False if nothing is left.
    /// </summary>
    private bool DropBlanks(TableDraft draft)
    {
        int rows = 0;
        for (Measure measure = 0; (int)measure < Measures.Count; measure++)
        {
            ReadOnlySpan<double> values = draft[measure].Span;
            int filled = values.Length;
            while (filled > 0 && double.IsNaN(values[filled - 1]))
            {
                filled--;
            }

            if (filled == 0)
            {
                draft.Drop(measure);
            }

            rows = Math.Max(rows, filled);
        }

        if (rows > 0 && rows < draft.Count)
        {
            DropLastRows(draft, rows);
        }

        return rows > 0;
    }

    private void DropLastRows(TableDraft draft, int rows)
    {
        int last = rows - 1;
        bool openRowOfProbabilities =
            rows == draft.Count - 1
            && draft.LastIsOpen
            && draft[Measure.DeathProbability].Span is [.., < 1, double.NaN]
            && draft[Measure.Survivors].IsEmpty;
        bool complete =
            draft.At(Measure.Survivors, last) == 0
            || draft.At(Measure.DeathProbability, last) == 1
            || draft.At(Measure.Expectancy, last) >= 0;
        string ages =
            rows == draft.Count - 1 ? $"age {draft.Ages[rows]}" : $"ages {draft.Ages[rows]} to {draft.Ages[^1]}";
        _findings.Add(
            new(
                Reasons.AgesWithoutValues,
                $"There are no values at {ages}, so the table ends before that.",
                draft.Lines[rows]
            )
            {
                IsMaterial = !complete && !openRowOfProbabilities,
            }
        );
        draft.EndBefore(rows);
    }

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
                _findings.Add(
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
        ColumnUnits.Settle(draft, _findings);
        ColumnCheck.Run(draft, _findings);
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
        };
        try
        {
            return LifeTable.Build(columns, OptionsFor(id, options.Build));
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
        };
    }
}
