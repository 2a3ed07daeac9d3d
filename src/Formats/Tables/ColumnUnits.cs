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
        Prevalence.Settle(draft);

        MendOpenProbability(draft);
        SettleYearsLived(draft);
        SetAsideFecundity(draft);
    }

    /// <summary>All in the open group die in it. A spreadsheet that takes points for thousands makes 1.00000 into 100.000.</summary>
    private static void MendOpenProbability(TableDraft draft)
    {
        Span<double> q = draft[Measure.DeathProbability].Span;
        if (!draft.LastIsOpen || q is not [.., > 1])
        {
            return;
        }

        double printed = q[^1];
        bool isPowerOfTen = printed == Math.Pow(10, Math.Round(Math.Log10(printed)));
        if (!isPowerOfTen || Largest(q[..^1]) > 1)
        {
            return;
        }

        q[^1] = 1;
        draft.Assumed.Add(
            new(Reasons.ColumnDamaged, $"qx of the open group is {printed}; it was taken for 1.", draft.Lines[^1])
        );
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
            draft.Has(Measure.Survivors)
            || draft.Has(Measure.DeathProbability)
            || draft.Has(Measure.SurvivalProbability)
            || draft.Has(Measure.Exposure);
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
        Candidate? column = draft.Origin.Plan?[measure];
        if (column is null || draft[measure].IsEmpty || (column.Scale is null && draft.Origin.Habits.HasProperUnits))
        {
            return;
        }

        bool isChecked = !column.ScaleIsNamed && measure != Measure.SurvivalProbability;
        double? shown = isChecked ? ByOtherColumns(draft, measure) : null;
        double per = shown ?? column.Scale ?? 1;
        bool isGuessed = shown is null && column.ScaleIsGuessed;
        if (per == 1 && !isGuessed)
        {
            return;
        }

        draft.Rescale(measure, per);
        FormattableString message = $"{measure.Symbol()} was read as per {per:N0}.";
        Remedy? remedy = isGuessed ? column.RemedyFor(new(measure, per, null, null)) : null;
        draft.Assumed.Add(
            new(Reasons.ScaleAssumed, message, null, remedy) { Gravity = isGuessed ? Gravity.Warning : Gravity.Aside }
        );
    }

    /// <summary>The power of ten by which the column is typically off from the deaths that lx, or else qx, implies.</summary>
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

        int unscaled = 0;
        for (int i = 0; i + 1 < ages.Length && (!l.IsEmpty || (measure == Measure.DeathRate && !q.IsEmpty)); i++)
        {
            // The share that die is died / alive, and the rate is over those alive on average.
            double alive = l.IsEmpty ? 1 : l[i];
            double died = l.IsEmpty ? q[i] : l[i] - l[i + 1];
            double atRisk = measure == Measure.DeathRate ? (alive - died / 2) * (ages[i + 1] - ages[i]) : alive;
            if (died > 0 && atRisk > 0)
            {
                double ratio = values[i] * atRisk / died;
                ratios[count++] = ratio;
                unscaled += IsNear(ratio, 1) ? 1 : 0;
            }

            // The usual answer is sure by the middle of the table.
            if (2 * unscaled > ages.Length)
            {
                return 1;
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
                near += IsNear(ratio, scale) ? 1 : 0;
            }

            if (2 * near > ratios.Length)
            {
                return scale;
            }
        }

        return null;
    }

    private static bool IsNear(double ratio, double scale) => ratio > 0.8 * scale && ratio < 1.25 * scale;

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
