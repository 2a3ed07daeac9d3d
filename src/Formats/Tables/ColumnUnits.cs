namespace LifeGrpc.Formats;

/// <summary>Brings qx, mx and ax to their proper units.</summary>
internal static class ColumnUnits
{
    // The groups of an abridged table are this wide or more, and those who die in one live over a third of it.
    private const double WideGroup = 4;
    private const double LeastShareLived = 0.3;

    public static void Settle(TableDraft draft)
    {
        draft.ForgetIdleDecimals(Measure.Survivors);
        draft.ForgetIdleDecimals(Measure.TableDeaths);
        draft.ForgetIdleDecimals(Measure.PersonYears);
        draft.ForgetIdleDecimals(Measure.PersonYearsAbove);
        foreach (Measure rate in Measures.Rates)
        {
            Rescale(draft, rate);
        }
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
        if (!isPowerOfTen || AnyPassesOne(q[..^1]))
        {
            return;
        }

        q[^1] = 1;
        draft.Assume(Reasons.ColumnDamaged, $"qx of the open group is {printed}; it was taken for 1.", draft.Lines[^1]);
    }

    private static void SettleYearsLived(TableDraft draft)
    {
        ReadOnlySpan<double> ages = draft.Ages;
        Span<double> a = draft[Measure.YearsLivedByDying].Span;
        int middle = ages.Length / 2;
        bool isAbridged =
            middle > 1 && ages[^1] - ages[^2] >= WideGroup && ages[middle] - ages[middle - 1] >= WideGroup;
        if (a.IsEmpty || !isAbridged || AnyPassesOne(a[..^1]) || !(a[middle] > LeastShareLived))
        {
            return;
        }

        for (int i = 0; i < a.Length; i++)
        {
            a[i] *= i + 1 < a.Length ? ages[i + 1] - ages[i] : double.NaN;
        }

        draft.Assume(Reasons.ScaleAssumed, $"ax was read as a share of each interval, not in years.");
    }

    /// <summary>Ecologists write mx for fecundity. Newborns do not breed, but they do die.</summary>
    private static void SetAsideFecundity(TableDraft draft)
    {
        ReadOnlySpan<double> m = draft[Measure.DeathRate].Span;
        bool hasChances = draft.HasAny(Measure.DeathProbability, Measure.SurvivalProbability);
        bool isChecked = hasChances || draft.HasAny(Measure.Survivors, Measure.Exposure);
        bool restsOnSymbol =
            draft.Origin.Plan?[Measure.DeathRate]
            is null
                or { Grounds: Grounds.Header or Grounds.Shape, Candidate.Words.Symbol: not null };
        if (m is not [0, ..] || isChecked || !restsOnSymbol || (draft.Ages[^1] >= Humans.LeastLastAge && m[^1] != 0))
        {
            return;
        }

        if (!draft.Has(Measure.TableDeaths))
        {
            FormattableString message =
                $"mx starts at 0, like fecundity, and no other column confirms it. If it is a death rate, say so.";
            Remedy remedy = Remedy.Columns($"mx={draft.Origin.HeaderOf(Measure.DeathRate)}");
            draft.Fail(Reasons.FecunditySuspected, message, draft.Lines[0], remedy);
        }

        draft.Drop(Measure.DeathRate);
        draft.Assume(Reasons.ColumnIgnored, $"mx looks like fecundity, not a death rate, and was ignored.");
    }

    private static void Rescale(TableDraft draft, Measure measure)
    {
        Sense? column = draft.Has(measure) ? draft.Origin.Plan?[measure] : null;
        if (column is null or { Scale: 1, ScaleIsGuessed: false })
        {
            return;
        }

        draft.Rescale(measure, column.Scale);
        Gravity gravity = column.ScaleIsGuessed ? Gravity.Warning : Gravity.Aside;
        Remedy? remedy = column.ScaleIsGuessed ? column.Remedy : null;
        FormattableString message = $"{measure.Symbol()} was read as per {column.Scale:N0}.";
        draft.Assume(Reasons.ScaleAssumed, message, null, gravity, remedy);
    }

    private static bool AnyPassesOne(ReadOnlySpan<double> values) => values.ToArray().Any(value => value > 1);
}
