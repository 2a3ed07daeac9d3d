namespace LifeGrpc.Formats;

/// <summary>Brings qx, mx and ax to their proper units, and refuses where the unit cannot be told.</summary>
internal static class ColumnUnits
{
    private static readonly double[] Scales = [1, 100, 1000, 10_000, 100_000];

    public static void Settle(TableDraft draft, List<Finding> findings)
    {
        for (Measure measure = Measure.Survivors; measure <= Measure.PersonYearsAbove; measure++)
        {
            draft.ForgetIdleDecimals(measure);
        }

        Rescale(draft, Measure.DeathProbability, draft.Scales.Probability, findings);
        Rescale(draft, Measure.DeathRate, draft.Scales.Rate, findings);
        ReadOnlySpan<double> ages = draft.Ages;
        ReadOnlySpan<double> m = draft[Measure.DeathRate].Span;
        Span<double> a = draft[Measure.YearsLivedByDying].Span;
        if (
            !a.IsEmpty
            && ages.Length > 3
            && ages[^1] - ages[^2] >= 4
            && Largest(a[..^1]) <= 1
            && a[ages.Length / 2] > 0.3
            && ages[ages.Length / 2] - ages[ages.Length / 2 - 1] >= 4
        )
        {
            for (int i = 0; i < a.Length; i++)
            {
                a[i] *= i + 1 < a.Length ? ages[i + 1] - ages[i] : double.NaN;
            }

            findings.Add(new(Reasons.ScaleAssumed, $"ax was read as a share of each interval, not in years.", null));
        }

        // Newborns do not breed, but they do die.
        bool alone =
            draft[Measure.Survivors].IsEmpty
            && draft[Measure.DeathProbability].IsEmpty
            && draft[Measure.Exposure].IsEmpty;
        if (m is [0, ..] && alone && !draft.RateIsVouchedFor && (ages[^1] < 60 || m[^1] == 0))
        {
            if (draft[Measure.TableDeaths].IsEmpty)
            {
                draft.Fail(
                    Reasons.FecunditySuspected,
                    $"mx starts at 0, like fecundity, and no other column confirms it. If it is a death rate, say so.",
                    draft.Lines[0],
                    Remedy.Columns("mx=HEADER")
                );
            }

            draft.Drop(Measure.DeathRate);
            findings.Add(
                new(Reasons.ColumnIgnored, $"mx looks like fecundity, not a death rate, and was ignored.", null)
            );
        }
    }

    private static void Rescale(TableDraft draft, Measure measure, double? stated, List<Finding> findings)
    {
        ReadOnlySpan<double> values = draft[measure].Span;
        bool probability = measure == Measure.DeathProbability;
        if (values.IsEmpty || (stated is null && draft.EveryAgeExpected))
        {
            return;
        }

        double largest = Largest(values);
        double? per = ByOtherColumns(draft, measure) ?? stated;
        bool guessed = per is null;
        if (
            per is null
            && draft[Measure.Survivors].IsEmpty
            && largest > (probability ? 1 : 10)
            && values.ToArray().Count(value => value > 1) > Math.Max(1, values.Length / 5)
        )
        {
            per =
                !probability ? null
                : largest > 10_000 ? 100_000
                : largest is > 100 and <= 1000 ? 1000
                : largest == values[^1] && Scales.Contains(largest) ? largest
                : null;
            if (per is null && (probability || draft[Measure.DeathProbability].IsEmpty))
            {
                draft.Fail(
                    Reasons.ScaleUnknown,
                    $"{measure.Symbol()} goes up to {largest}, and nothing says per how many. Give the scale.",
                    draft.Lines[0],
                    Remedy.Columns($"{measure.Symbol()}=HEADER/1000")
                );
            }
        }

        if (per > 1)
        {
            draft.Rescale(measure, per.Value);
            findings.Add(
                new(Reasons.ScaleAssumed, $"{measure.Symbol()} was read as per {per:N0}.", null)
                {
                    IsMaterial = guessed,
                }
            );
        }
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
        List<double> ratios = [];
        for (int i = 0; i + 1 < ages.Length && (!l.IsEmpty || (measure == Measure.DeathRate && !q.IsEmpty)); i++)
        {
            double dying = l.IsEmpty ? q[i] : 1 - l[i + 1] / l[i];
            double implied = measure == Measure.DeathRate ? dying / (1 - dying / 2) / (ages[i + 1] - ages[i]) : dying;
            if (implied > 0)
            {
                ratios.Add(values[i] / implied);
            }
        }

        return Scales
            .Cast<double?>()
            .FirstOrDefault(scale =>
                2 * ratios.Count(ratio => ratio > 0.8 * scale && ratio < 1.25 * scale) > ratios.Count
            );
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
