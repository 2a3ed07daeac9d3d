namespace LifeGrpc.Formats;

/// <summary>Brings qx, mx and ax to their proper units, and refuses where the unit cannot be told.</summary>
internal static class ColumnUnits
{
    private static readonly double[] Scales = [1, 100, 1000, 10_000, 100_000];

    // The groups of an abridged table are this wide or more, and those who die in one live over a third of it.
    private const double WideGroup = 4;
    private const double LeastShareLived = 0.3;

    public static void Settle(TableDraft draft)
    {
        draft.ForgetIdleDecimals(Measure.Survivors);
        draft.ForgetIdleDecimals(Measure.TableDeaths);
        draft.ForgetIdleDecimals(Measure.PersonYears);
        draft.ForgetIdleDecimals(Measure.PersonYearsAbove);
        Rescale(draft, Measure.DeathProbability);
        Rescale(draft, Measure.SurvivalProbability);
        Rescale(draft, Measure.DeathRate);
        if (draft.Origin.Plan?[Measure.Prevalence]?.Scale is > 1 and { } per)
        {
            draft.Rescale(Measure.Prevalence, per);
        }

        SettleYearsLived(draft);
        SetAsideFecundity(draft);
    }

    private static void SettleYearsLived(TableDraft draft)
    {
        ReadOnlySpan<double> ages = draft.Ages;
        Span<double> a = draft[Measure.YearsLivedByDying].Span;
        int middle = ages.Length / 2;
        bool isAbridged =
            middle > 1 && ages[^1] - ages[^2] >= WideGroup && ages[middle] - ages[middle - 1] >= WideGroup;
        if (a.IsEmpty || !isAbridged || Largest(a[..^1]) > 1 || !(a[middle] > LeastShareLived))
        {
            return;
        }

        for (int i = 0; i < a.Length; i++)
        {
            a[i] *= i + 1 < a.Length ? ages[i + 1] - ages[i] : double.NaN;
        }

        draft.Assumed.Add(new(Reasons.ScaleAssumed, $"ax was read as a share of each interval, not in years."));
    }

    /// <summary>Ecologists write mx for fecundity. Newborns do not breed, but they do die.</summary>
    private static void SetAsideFecundity(TableDraft draft)
    {
        ReadOnlySpan<double> m = draft[Measure.DeathRate].Span;
        bool isChecked =
            draft.Has(Measure.Survivors) || draft.Has(Measure.DeathProbability) || draft.Has(Measure.Exposure);
        bool restsOnSymbol =
            draft.Origin.Plan?[Measure.DeathRate]
            is null
                or { Grounds: Grounds.Words or Grounds.Shape, Symbol: not null };
        if (m is not [0, ..] || isChecked || !restsOnSymbol || (draft.Ages[^1] >= Humans.LeastLastAge && m[^1] != 0))
        {
            return;
        }

        if (!draft.Has(Measure.TableDeaths))
        {
            draft.Fail(
                Reasons.FecunditySuspected,
                $"mx starts at 0, like fecundity, and no other column confirms it. If it is a death rate, say so.",
                draft.Lines[0],
                Remedy.Columns($"mx={draft.Origin.HeaderOf(Measure.DeathRate)}")
            );
        }

        draft.Drop(Measure.DeathRate);
        draft.Assumed.Add(new(Reasons.ColumnIgnored, $"mx looks like fecundity, not a death rate, and was ignored."));
    }

    private static void Rescale(TableDraft draft, Measure measure)
    {
        double? stated = draft.Origin.Plan?[measure]?.Scale;
        if (draft[measure].IsEmpty || (stated is null && draft.Origin.Habits.HasProperUnits))
        {
            return;
        }

        double? known = measure == Measure.SurvivalProbability ? stated : ByOtherColumns(draft, measure) ?? stated;
        double? per = known ?? Guess(draft, measure);
        if (per > 1)
        {
            draft.Rescale(measure, per.Value);
            draft.Assumed.Add(
                new(Reasons.ScaleAssumed, $"{measure.Symbol()} was read as per {per:N0}.")
                {
                    IsMaterial = known is null,
                }
            );
        }
    }

    private static double? Guess(TableDraft draft, Measure measure)
    {
        double[] values = draft[measure].ToArray();
        double largest = Largest(values);
        bool probability = measure != Measure.DeathRate;
        bool redundant =
            !draft[Measure.Survivors].IsEmpty || (!probability && !draft[Measure.DeathProbability].IsEmpty);
        if (redundant || largest <= 1)
        {
            return null;
        }

        if (probability && largest == values[^1] && Scales.Contains(largest))
        {
            return largest;
        }

        if (draft.AgeUnit is null && Shapes.HumanScale(draft.Ages.ToArray(), values, measure) is { } human)
        {
            return human;
        }

        // One value above 1 is a slip, which has its own refusal; and an animal's rate may well be.
        if (largest <= (probability ? 1 : 10) || values.Count(value => value > 1) <= Math.Max(1, values.Length / 5))
        {
            return null;
        }

        if (probability && largest is > 10_000 or (> 100 and <= 1000))
        {
            return largest > 1000 ? 100_000 : 1000;
        }

        Remedy[] scales =
        [
            .. Scales
                .Where(scale => scale > 1 && scale != 10_000 && (!probability || scale >= largest))
                .Select(scale => Remedy.Of("columns", $"{measure.Symbol()}={draft.Origin.HeaderOf(measure)}/{scale}")),
        ];
        draft.Fail(
            Reasons.ScaleUnknown,
            $"{measure.Symbol()} goes up to {largest}, and nothing says per how many.",
            draft.Lines[0],
            scales
        );
        return null;
    }

    /// <summary>
    /// The power of ten by which the column is typically off from the deaths that survivors, or else qx, imply.
    /// </summary>
    private static double? ByOtherColumns(TableDraft draft, Measure measure)
    {
        ReadOnlySpan<double> ages = draft.Ages;
        ReadOnlySpan<double> values = draft[measure].Span;
        ReadOnlySpan<double> l = draft[Measure.Survivors].Span;
        ReadOnlySpan<double> q = draft[Measure.DeathProbability].Span;
        Span<double> ratios =
            ages.Length <= TableDraft.RowsOnStack ? stackalloc double[ages.Length] : new double[ages.Length];
        int count = 0;
        if (measure == Measure.DeathRate && l.IsEmpty && q.IsEmpty)
        {
            for (int i = 0; i < ages.Length; i++)
            {
                ratios[count++] = values[i] * draft.At(Measure.Exposure, i) / draft.At(Measure.Deaths, i);
            }
        }
        for (int i = 0; i + 1 < ages.Length && (!l.IsEmpty || (measure == Measure.DeathRate && !q.IsEmpty)); i++)
        {
            // The share that die is died / alive, and the rate is over those alive on average.
            double alive = l.IsEmpty ? 1 : l[i];
            double died = l.IsEmpty ? q[i] : l[i] - l[i + 1];
            double atRisk = measure == Measure.DeathRate ? (alive - died / 2) * (ages[i + 1] - ages[i]) : alive;
            if (died > 0 && atRisk > 0)
            {
                ratios[count++] = values[i] * atRisk / died;
            }
        }

        return ScaleOfMost(ratios[..count]);
    }

    private static double? ScaleOfMost(ReadOnlySpan<double> ratios)
    {
        foreach (double scale in Scales)
        {
            int near = 0;
            foreach (double ratio in ratios)
            {
                near += ratio > 0.8 * scale && ratio < 1.25 * scale ? 1 : 0;
            }

            if (2 * near > ratios.Length)
            {
                return scale;
            }
        }

        return null;
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            if (value > largest)
            {
                largest = value;
            }
        }

        return largest;
    }
}
