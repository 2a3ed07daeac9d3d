namespace LifeGrpc.Formats;

/// <summary>Removes the empty columns of a draft, and the empty ages at either end, and names those ages.</summary>
internal static class EmptyAges
{
    // Past this age a population's own rates are often missing, as nobody was alive.
    private const double SparseAge = 95;

    // Publishers pad human tables with blank rows between these ages, where few are alive.
    private const double PaddedAfter = 95;
    private const double PaddedTo = 130;

    /// <summary>False if nothing is left.</summary>
    public static bool Drop(TableDraft draft)
    {
        BlankZerosPastTheEnd(draft);
        int rows = 0;
        foreach (Measure measure in Measures.Columns)
        {
            int filled = draft[measure].Span.LastIndexOfAnyExcept(double.NaN) + 1;
            if (filled == 0)
            {
                draft.Drop(measure);
            }

            rows = Math.Max(rows, filled);
        }

        if (rows == 0 || (draft.Origin.MayStartLate && !DropFirst(draft, ref rows)))
        {
            return false;
        }

        if (!draft.Origin.Habits.HasEveryAge && draft[Measure.Survivors].IsEmpty)
        {
            for (int row = rows - 1; row > 1 && draft.Ages[row] >= SparseAge; row--)
            {
                bool isNobodys =
                    draft.At(Measure.Exposure, row) == 0 && draft.Has(Measure.DeathRate) && !draft.Has(Measure.Deaths);
                rows = draft.IsBlank(row) || isNobodys ? row : rows;
            }
        }

        if (rows < draft.Count)
        {
            DropLast(draft, rows);
        }

        return true;
    }

    /// <summary>For counts, which may be withheld, and so are let go only where they are blank and hardly anybody is alive.</summary>
    public static void DropPadding(TableDraft draft)
    {
        const double HardlyReached = 105;
        int rows = draft.Count;
        while (rows > 1 && draft.Ages[rows - 1] > HardlyReached && draft.IsBlank(rows - 1))
        {
            rows--;
        }

        if (rows < draft.Count && !draft.IsBlank(rows - 1) && !draft.LastIsOpen)
        {
            draft.Keep([.. Enumerable.Range(0, rows)]);
        }
    }

    /// <summary>Tables side by side are padded with zeros to one length. Nobody lives on at no risk after all have died.</summary>
    private static void BlankZerosPastTheEnd(TableDraft draft)
    {
        Span<double> q = draft[Measure.DeathProbability].Span;
        int last = q.LastIndexOfAnyExcept(0, double.NaN);
        bool allHaveDied =
            last >= 0 && (q[last] == 1 || q[last] == draft.Origin.Plan?[Measure.DeathProbability]?.Scale);
        if (allHaveDied && !draft.Has(Measure.Survivors))
        {
            q[(last + 1)..].Fill(double.NaN);
        }
    }

    /// <summary>A cohort that is followed from a later age has blanks or zeros before it.</summary>
    private static bool DropFirst(TableDraft draft, ref int rows)
    {
        int first = 0;
        while (first < rows && (draft.IsBlank(first) || draft.At(Measure.Survivors, first) == 0))
        {
            first++;
        }

        if (first > 0 && first < rows)
        {
            FormattableString message =
                $"There are no values before age {draft.Ages[first]}, so the table starts there.";
            Gravity gravity = draft.Has(Measure.Survivors) ? Gravity.Aside : Gravity.Warning;
            draft.Assume(Reasons.AgesWithoutValues, message, draft.Lines[first], gravity);
            draft.Keep([.. Enumerable.Range(first, draft.Count - first)]);
        }

        rows -= first;
        return rows > 0;
    }

    private static void DropLast(TableDraft draft, int rows)
    {
        int last = rows - 1;

        // The open interval's q is 1 by definition, so publishers often leave it blank.
        bool lacksOpenRow = rows == draft.Count - 1 && draft.LastIsOpen;
        bool blankOpenRow =
            lacksOpenRow && draft.At(Measure.DeathProbability, last) < 1 && !draft.Has(Measure.Survivors);
        bool complete =
            draft.At(Measure.Survivors, last) == 0
            || draft.At(Measure.DeathProbability, last) == 1
            || draft.At(Measure.Expectancy, last) >= 0;
        string ages =
            rows == draft.Count - 1 ? $"age {draft.Ages[rows]}" : $"ages {draft.Ages[rows]} to {draft.Ages[^1]}";
        bool isPadding = draft.AgeUnit is null && draft.Ages[rows] > PaddedAfter && draft.Ages[^1] <= PaddedTo;
        FormattableString message = $"There are no values at {ages}, so the table ends before that.";
        Gravity gravity = complete || blankOpenRow || isPadding ? Gravity.Aside : Gravity.Warning;
        draft.Assume(Reasons.AgesWithoutValues, message, draft.Lines[rows], gravity);
        // Blank rows after a q of 1 say nothing of whether it ends the table or marks an open group.
        if (isPadding && !draft.LastIsOpen && draft.At(Measure.DeathProbability, last) == 1)
        {
            draft.Keep([.. Enumerable.Range(0, rows)]);
            return;
        }

        draft.EndBefore(rows);
    }
}
