namespace LifeGrpc.Formats;

/// <summary>Turns the columns that the engine does not know into those that it does.</summary>
internal static class DerivedColumns
{
    public static void Settle(TableDraft draft)
    {
        FromSurvivalProbabilities(draft);
        FromWithdrawals(draft);
        CloseWhereAllDie(draft);

        CompleteCurtateExpectancies(draft);
    }

    private static void FromSurvivalProbabilities(TableDraft draft)
    {
        if (draft[Measure.SurvivalProbability].IsEmpty)
        {
            return;
        }

        if (draft[Measure.DeathProbability].IsEmpty && draft[Measure.Survivors].IsEmpty)
        {
            double Dying(int row) =>
                Math.Round(1 - draft.At(Measure.SurvivalProbability, row), TableDraft.ExactDecimals);
            draft.Derive(Measure.DeathProbability, draft.Decimals(Measure.SurvivalProbability), Dying);
        }

        draft.Drop(Measure.SurvivalProbability);
    }

    private static void FromWithdrawals(TableDraft draft)
    {
        Measure deaths = draft[Measure.TableDeaths].IsEmpty ? Measure.Deaths : Measure.TableDeaths;
        Measure atRisk = draft[Measure.Survivors].IsEmpty ? Measure.Exposure : Measure.Survivors;
        if (draft[Measure.Withdrawals].IsEmpty || draft[atRisk].IsEmpty)
        {
            return;
        }

        if (draft[deaths].IsEmpty)
        {
            RefuseUntoldLosses(draft);
            return;
        }

        if (atRisk == Measure.Survivors || draft.AgeUnit is not null)
        {
            DoubtUnlessFollowed(draft, atRisk, deaths);
        }

        double Dying(int row) =>
            Actuarial.DeathProbability(
                draft.At(atRisk, row),
                draft.At(deaths, row),
                draft.At(Measure.Withdrawals, row)
            );
        draft.Derive(Measure.DeathProbability, TableDraft.ExactDecimals, Dying);

        // Those at risk fall by more than the deaths, so they are no survivors.
        draft.Drop(atRisk, deaths, Measure.PersonYears, Measure.PersonYearsAbove);

        FormattableString message = $"qx was worked out as the deaths over those at risk, less half the withdrawals.";
        draft.Assume(Reasons.ValueDerived, message);
    }

    /// <summary>Those at risk, less a row's deaths and withdrawals, are the next row's, to within one for rounding.</summary>
    private static void DoubtUnlessFollowed(TableDraft draft, Measure atRisk, Measure deaths)
    {
        double Gone(int row) => draft.At(deaths, row) + draft.At(Measure.Withdrawals, row);
        int[] steps = [.. Enumerable.Range(0, draft.Count - 1).Where(row => Gone(row) > 0)];
        int[] unexplained = Array.FindAll(steps, row =>
            Math.Abs(draft.At(atRisk, row) - Gone(row) - draft.At(atRisk, row + 1)) > 1
        );
        if (unexplained is [var first, ..] && unexplained.Length.IsAtLeastHalfOf(steps.Length))
        {
            FormattableString message =
                $"Those at risk do not fall by each row's deaths and withdrawals. If these are running totals, give their columns running_total in a recipe.";
            draft.Assume(Reasons.ColumnsDisagree, message, draft.Lines[first], Gravity.Blocking);
        }
    }

    private static void RefuseUntoldLosses(TableDraft draft)
    {
        bool restsOnSurvivors = draft.Has(Measure.Survivors) && !draft.Has(Measure.DeathProbability);
        if (restsOnSurvivors && draft[Measure.Withdrawals].Span.ContainsAnyExcept(0, double.NaN))
        {
            FormattableString message =
                $"The numbers alive fall by deaths and by withdrawals, and no column is known to hold the deaths.";
            draft.Fail(Reasons.ColumnsNotFound, message, draft.Lines[0], Remedy.Columns("deaths=HEADER"));
        }
    }

    private static void CloseWhereAllDie(TableDraft draft)
    {
        int last = draft.Count - 1;
        bool hasYears = draft.HasAny(Measure.Expectancy, Measure.PersonYears, Measure.PersonYearsAbove);
        bool onlyCounts = !hasYears && !draft.HasAny(Measure.DeathProbability, Measure.DeathRate);
        bool allDie =
            last > 0
            && draft.At(Measure.Survivors, last) is > 0 and var left
            && draft.At(Measure.TableDeaths, last) == left;
        if (!onlyCounts || !allDie || draft.LastIsOpen)
        {
            return;
        }

        // That the last survivors all die in their step is what q = 1 says.
        double Alive(int row) => row > last ? 0 : draft.At(Measure.Survivors, row);
        draft.Derive(Measure.DeathProbability, TableDraft.ExactDecimals, row => 1 - Alive(row + 1) / Alive(row));
    }

    private static void CompleteCurtateExpectancies(TableDraft draft)
    {
        Span<double> e = draft[Measure.Expectancy].Span;
        if (e.IsEmpty || draft.Origin.Habits.HasProperUnits || !Actuarial.IsCurtate(draft.ToColumns()))
        {
            return;
        }

        for (int i = 0; i < e.Length; i++)
        {
            e[i] = draft.At(Measure.Survivors, i) == 0 ? double.NaN : Math.Round(e[i] + 0.5, 12);
        }

        FormattableString message =
            $"ex is curtate: it counts only whole years. Half a year was added to make it complete.";
        draft.Assume(Reasons.CurtateExpectancy, message, null, remedy: Remedy.Columns("ex=-"));
    }
}
