namespace LifeGrpc.Engine;

/// <summary>What has to be said of a history before anything is forecast from it.</summary>
internal static class HistoryDoubts
{
    // The backtests that set the interval have at least twice so many years.
    private const int ShortYears = 10;

    // Fewer periods in so many years say nothing of the present pace.
    private const int RecentYears = 30;
    private const int LeastRecentPeriods = 3;

    public static IEnumerable<Assumption> Of(History used, IReadOnlySet<int> skipped, int[] shocks)
    {
        Assumption?[] doubts =
        [
            Shock(shocks),
            LateStart(used, skipped),
            FewYears(used),
            ModelledAges(used.Periods[^1]),
        ];
        return doubts.OfType<Assumption>();
    }

    public static Assumption Incomplete(PeriodRates last, int firstYear)
    {
        FormattableString message =
            $"Mortality in {last.LastYear} is far below the years before, as when not all deaths are registered yet. Leave that year out, or accept this if it is complete.";
        return new(Reasons.LastYearIncomplete, message, remedy: new("years", $"{firstYear}-{last.FirstYear - 1}"));
    }

    public static IEnumerable<Assumption> Stale(History used, History all)
    {
        int recent = used.Periods.Count(period => period.LastYear > all.LastYear - RecentYears);
        bool hasTooFew = recent < LeastRecentPeriods && used.Periods[^1].Years <= ShortYears;
        if (hasTooFew || used.LastYear < all.LastYear - ShortYears)
        {
            int until = hasTooFew ? used.Periods[^(recent + 1)].LastYear : used.LastYear;
            yield return Assumption.Of(
                Reasons.HistoryStale,
                $"The history runs to {all.LastYear}, but its trend would rest on the years up to {until}. Skip fewer years, or select an earlier history."
            );
        }
    }

    private static Assumption? Shock(int[] shocks) =>
        shocks.Length == 0
            ? null
            : new(
                Reasons.ShockInHistory,
                $"Mortality in {Shocks.Spans(shocks)} stood out from the years before, as in a war or pandemic. It is left out of the trend, and what is left of it fades.",
                remedy: new("skip_years", "none")
            );

    private static Assumption? FewYears(History used)
    {
        int years = Enumerable.Range(used.LastYear + 1 - 2 * ShortYears, 2 * ShortYears).Count(used.Covers);
        return years >= ShortYears
            ? null
            : Assumption.Of(
                Reasons.FewRecentYears,
                $"The trend rests on only {years} of the last {2 * ShortYears} years, so it is less sure and its interval is wider."
            );
    }

    private static Assumption? LateStart(History history, IReadOnlySet<int> skipped)
    {
        int usual = history.Periods.Min(period => period.FirstAge);
        int[] late = [.. history.Periods.Where(period => period.FirstAge > usual).Select(period => period.FirstYear)];
        if (late.Length == 0)
        {
            return null;
        }

        return new(
            Reasons.HistoryAgesDiffer,
            $"The tables of {Shocks.Spans(late)} start later than age {usual}, so the forecast starts at age {history.FirstAge}.",
            remedy: new("skip_years", Shocks.Spans(late.Union(skipped)))
        );
    }

    private static Assumption? ModelledAges(PeriodRates last)
    {
        double share = last.YearsFrom(last.LastAge) / last.YearsFrom(last.FirstAge);
        if (share > Weighing.ModelShare)
        {
            FormattableString message =
                $"The years lived from age {last.LastAge} on come from the model of human mortality. That gives {share * 100:0.#}% of the years lived.";
            return Assumption.Of(Reasons.ClosedByModel, message) with { Gravity = Gravity.Warning };
        }

        if (last.YearsFrom(last.OwnTo) <= LifeTable.Trace * last.YearsFrom(last.FirstAge))
        {
            return null;
        }

        return Assumption.Of(
            Reasons.HistoryModelled,
            $"The rates at single ages from {last.OwnTo} on come from the model of human mortality."
        );
    }
}
