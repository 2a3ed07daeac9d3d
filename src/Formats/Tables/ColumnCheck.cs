namespace LifeGrpc.Formats;

/// <summary>
/// Acts on redundant columns that disagree. A trace is a note, and a small disagreement a warning. A large one in qx or
/// ex rejects the table; any other column that is wrong throughout is something else, and is ignored.
/// </summary>
internal static class ColumnCheck
{
    // A slip spoils a row or two. A column that is far off in more than this share of its rows is another measure.
    private const double ShareOfSlips = 1.0 / 3;

    public static void Run(TableDraft draft)
    {
        if (draft.Fault is not null || !HasBasis(draft))
        {
            return;
        }

        Span<ColumnAgreement.Step> room =
            draft.Count <= TableDraft.RowsOnStack
                ? stackalloc ColumnAgreement.Step[draft.Count]
                : new ColumnAgreement.Step[draft.Count];
        var agreement = new ColumnAgreement(draft.ToColumns(), room);
        Misfit probabilities = agreement.OfDeathProbabilities();
        Misfit expectancies = agreement.OfExpectancies();
        if (draft.Has(Measure.Survivors) && probabilities.LargeRows > 0 && expectancies.LargeRows > 0)
        {
            ReadWithoutSurvivors(draft, probabilities.WorstRow);
            return;
        }

        Report(draft, Measure.DeathRate, agreement.OfDeathRates(), agreement.Rows);
        Report(draft, Measure.DeathProbability, probabilities, agreement.Rows);
        Report(draft, Measure.YearsLivedByDying, agreement.OfYearsLivedByDying(), agreement.Rows);
        Report(draft, Measure.TableDeaths, agreement.OfTableDeaths(), agreement.Rows);
        Report(draft, Measure.PersonYears, agreement.OfPersonYears(), agreement.Rows);
        Report(draft, Measure.PersonYearsAbove, agreement.OfPersonYearsAbove(), agreement.Rows);
        Report(draft, Measure.Expectancy, expectancies, agreement.Rows);
    }

    // Rising or missing survivors have their own, plainer refusal.
    private static bool HasBasis(TableDraft draft)
    {
        ReadOnlySpan<double> l = draft[Measure.Survivors].Span;
        for (int i = 1; i < l.Length; i++)
        {
            // A rise that building mends must not switch off the check of every other row.
            bool falls = l[i] <= l[i - 1] || OldAgeNoise.IsSlightRise(draft.ToColumns(), i, BuildOptions.Default);
            if (!(falls && l[i] >= 0))
            {
                return false;
            }
        }

        return !l.IsEmpty || draft.Has(Measure.DeathProbability);
    }

    /// <summary>When qx and ex both contradict lx, they stand in for it if they agree with each other.</summary>
    private static void ReadWithoutSurvivors(TableDraft draft, int row)
    {
        draft.Drop(Measure.Survivors, Measure.TableDeaths, Measure.PersonYears, Measure.PersonYearsAbove);
        draft.Assumed.Add(
            new(
                Reasons.ColumnDamaged,
                $"Both qx and ex contradict lx after age {draft.Ages[row]}, so the table was read without lx.",
                draft.Lines[row]
            )
        );
        Run(draft);
    }

    private static void Report(TableDraft draft, Measure measure, Misfit misfit, int rows)
    {
        if (misfit.Rows == 0)
        {
            return;
        }

        string name = measure.Symbol();
        string basis = draft.Has(Measure.Survivors) ? "lx" : "qx";
        double age = draft.Ages[misfit.WorstRow];
        long line = draft.Lines[misfit.WorstRow];
        if (misfit.LargeRows > 0 && measure is Measure.DeathProbability or Measure.Expectancy)
        {
            draft.Fail(
                Reasons.ColumnsDisagree,
                $"{name} at age {age} is {draft.At(measure, misfit.WorstRow)}, which {basis} and the next row contradict. Mend it, or leave a column out.",
                line,
                Remedy.Columns($"{name}=-")
            );
        }
        else if (misfit.LargeRows > ShareOfSlips * rows)
        {
            draft.Drop(measure);
            string guess = measure == Measure.DeathRate ? "fecundity, not a death rate," : "something else";
            draft.Assumed.Add(
                new(
                    Reasons.ColumnIgnored,
                    $"The column that looks like {name} does not agree with {basis}; it was taken for {guess} and ignored."
                )
            );
        }
        else if (!misfit.Matters)
        {
            draft.Assumed.Add(
                new(
                    Reasons.ColumnsDisagree,
                    $"Other columns differ from what {basis} implies by a trace, as the publisher's own rounding would leave."
                )
                {
                    IsMaterial = false,
                }
            );
        }
        else
        {
            draft.Assumed.Add(
                new(
                    Reasons.ColumnsDisagree,
                    $"{name} differs from what {basis} implies by more than rounding in {misfit.Rows} of {rows} rows, most at age {age}.",
                    line
                )
            );
        }
    }
}
