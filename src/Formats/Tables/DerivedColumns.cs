namespace LifeGrpc.Formats;

/// <summary>Turns the columns that the engine does not know into those that it does.</summary>
internal static class DerivedColumns
{
    public static void Settle(TableDraft draft)
    {
        FromSurvivalProbabilities(draft);
        FromWithdrawals(draft);
        CloseWhereAllDie(draft);
        ShareOutUnknownAges(draft);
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
            draft.Derive(Measure.DeathProbability, draft.Decimals(Measure.SurvivalProbability));
            for (int row = 0; row < draft.Count; row++)
            {
                draft[Measure.DeathProbability].Span[row] = Math.Round(
                    1 - draft.At(Measure.SurvivalProbability, row),
                    15
                );
            }
        }

        draft.Drop(Measure.SurvivalProbability);
    }

    /// <summary>The actuarial method: those who withdraw are at risk for half the interval.</summary>
    private static void FromWithdrawals(TableDraft draft)
    {
        Measure deaths = draft[Measure.TableDeaths].IsEmpty ? Measure.Deaths : Measure.TableDeaths;
        Measure atRisk = draft[Measure.Survivors].IsEmpty ? Measure.Exposure : Measure.Survivors;
        if (draft[Measure.Withdrawals].IsEmpty || draft[deaths].IsEmpty || draft[atRisk].IsEmpty)
        {
            return;
        }

        draft.Derive(Measure.DeathProbability, 15);
        for (int row = 0; row < draft.Count; row++)
        {
            double exposed = draft.At(atRisk, row) - draft.At(Measure.Withdrawals, row) / 2;
            draft[Measure.DeathProbability].Span[row] = exposed == 0 ? 1 : draft.At(deaths, row) / exposed;
        }

        // Those at risk fall by more than the deaths, so they are no survivors.
        foreach (Measure measure in (Measure[])[atRisk, deaths, Measure.PersonYears, Measure.PersonYearsAbove])
        {
            draft.Drop(measure);
        }

        draft.Assumed.Add(
            new(Reasons.ValueDerived, $"qx was worked out as the deaths over those at risk, less half the withdrawals.")
        );
    }

    private static void CloseWhereAllDie(TableDraft draft)
    {
        int last = draft.Count - 1;
        bool onlyCounts =
            draft[Measure.DeathProbability].IsEmpty
            && draft[Measure.DeathRate].IsEmpty
            && draft[Measure.Expectancy].IsEmpty
            && draft[Measure.PersonYears].IsEmpty
            && draft[Measure.PersonYearsAbove].IsEmpty;
        if (
            !onlyCounts
            || last < 1
            || draft.LastIsOpen
            || !(draft.At(Measure.Survivors, last) > 0)
            || draft.At(Measure.TableDeaths, last) != draft.At(Measure.Survivors, last)
        )
        {
            return;
        }

        // That the last survivors all die in their step is what q = 1 says.
        draft.Derive(Measure.DeathProbability, 15);
        for (int row = 0; row <= last; row++)
        {
            double next = row == last ? 0 : draft.At(Measure.Survivors, row + 1);
            draft[Measure.DeathProbability].Span[row] = 1 - next / draft.At(Measure.Survivors, row);
        }
    }

    private static void ShareOutUnknownAges(TableDraft draft)
    {
        double known = draft.DeathsOfUnknownAge > 0 ? draft[Measure.Deaths].ToArray().Sum() : 0;
        if (!(known > 0))
        {
            return;
        }

        Counts.ShareOut(draft[Measure.Deaths].Span, draft.DeathsOfUnknownAge).CopyTo(draft[Measure.Deaths]);

        bool many = draft.DeathsOfUnknownAge > 0.01 * known;
        draft.Assumed.Add(
            many
                ? new(
                    Reasons.UnknownAgesShared,
                    $"{draft.DeathsOfUnknownAge} deaths of unknown age were shared out in proportion to the {known} others."
                )
                {
                    IsMaterial = true,
                }
                : new(Reasons.UnknownAgesShared, $"Deaths of unknown age were shared out in proportion to the others.")
        );
        draft.DeathsOfUnknownAge = 0;
    }

    /// <summary>Actuaries count only whole years lived, so that e(x) = p(x)·(1 + e(x + 1)) exactly.</summary>
    private static void CompleteCurtateExpectancies(TableDraft draft)
    {
        Span<double> e = draft[Measure.Expectancy].Span;
        if (e.IsEmpty || draft.EveryAgeExpected)
        {
            return;
        }

        ReadOnlySpan<double> ages = draft.Ages;
        ReadOnlySpan<double> l = draft[Measure.Survivors].Span;
        double rounding = draft.Rounding(Measure.Expectancy);
        int told = 0;
        int curtate = 0;
        for (int i = 0; i + 1 < ages.Length; i++)
        {
            double p = l.IsEmpty ? 1 - draft.At(Measure.DeathProbability, i) : l[i + 1] / l[i];
            if (ages[i + 1] - ages[i] == 1 && (1 - p) / 4 > 2 * rounding && e[i] >= 0 && e[i + 1] >= 0)
            {
                told++;
                curtate += Math.Abs(e[i] - p * (1 + e[i + 1])) < (1 - p) / 10 ? 1 : 0;
            }
        }

        if (told < 3 || curtate < 0.9 * told)
        {
            return;
        }

        for (int i = 0; i < e.Length; i++)
        {
            e[i] = draft.At(Measure.Survivors, i) == 0 ? double.NaN : Math.Round(e[i] + 0.5, 12);
        }

        draft.Assumed.Add(
            new(
                Reasons.CurtateExpectancy,
                $"ex is curtate: it counts only whole years. Half a year was added to make it complete."
            )
        );
    }
}
