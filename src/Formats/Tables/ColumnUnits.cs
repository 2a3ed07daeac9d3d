namespace LifeGrpc.Formats;

/// <summary>Brings qx, mx and ax to their proper units, and refuses where the unit cannot be told.</summary>
internal static class ColumnUnits
{
    private static readonly double[] Scales = [1, 100, 1000, 10_000, 100_000];

    public static void Settle(TableDraft draft, List<Assumption> assumed)
    {
        for (Measure measure = Measure.Survivors; measure <= Measure.PersonYearsAbove; measure++)
        {
            draft.ForgetIdleDecimals(measure);
        }

        Rescale(draft, Measure.DeathProbability, assumed);
        Rescale(draft, Measure.SurvivalProbability, assumed);
        Rescale(draft, Measure.DeathRate, assumed);
        if (draft.StatedScale(Measure.Prevalence) is > 1 and { } per)
        {
            draft.Rescale(Measure.Prevalence, per);
        }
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

            assumed.Add(new(Reasons.ScaleAssumed, $"ax was read as a share of each interval, not in years."));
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
                    Remedy.Columns($"mx={draft.HeaderOf(Measure.DeathRate)}")
                );
            }

            draft.Drop(Measure.DeathRate);
            assumed.Add(new(Reasons.ColumnIgnored, $"mx looks like fecundity, not a death rate, and was ignored."));
        }
    }

    private static void Rescale(TableDraft draft, Measure measure, List<Assumption> assumed)
    {
        double? stated = draft.StatedScale(measure);
        if (draft[measure].IsEmpty || (stated is null && draft.EveryAgeExpected))
        {
            return;
        }

        double? known = measure == Measure.SurvivalProbability ? stated : ByOtherColumns(draft, measure) ?? stated;
        double? per = known ?? Guess(draft, measure);
        if (per > 1)
        {
            draft.Rescale(measure, per.Value);
            assumed.Add(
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
                .Select(scale => Remedy.Of("columns", $"{measure.Symbol()}={draft.HeaderOf(measure)}/{scale}")),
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
        Span<double> ratios = ages.Length <= 256 ? stackalloc double[ages.Length] : new double[ages.Length];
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
