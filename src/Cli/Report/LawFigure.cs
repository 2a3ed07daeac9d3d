using System.Text.Json.Nodes;
using static LifeGrpc.Cli.Columns;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>Laws of mortality fitted to each series' latest table, and what was doubted about them.</summary>
internal static class LawFigure
{
    /// <summary>Gives each series its laws, and returns the notices that are those fits' own.</summary>
    public static async Task<Notice[]> GatherAsync(
        ReportCalls calls,
        IReadOnlyList<History> all,
        LawOptions asked,
        IEnumerable<Notice> told
    )
    {
        TableId[] latest = [.. all.Select(series => series.Latest.Profile.Table)];
        LawOptions options = asked.Clone();
        options.Read = calls.ReadYearsOf(latest);
        options.Hazards = true;

        calls.Reporter.ExpectPasses(1);
        CallResults<LawFit> results = calls.Reporter.Follow(calls.Client.LawAsync(calls.Source(), options));
        List<LawFit> found = await results.ToListAsync(calls.Cancellation);

        // One series' latest year may be an earlier year of another, whose fit is not shown.
        var shown = latest.Select(KeyOf).ToHashSet();
        bool IsOfShownFit(Notice notice) =>
            IsOfFitting(notice) && notice.Table is { } table && shown.Contains(KeyOf(table));
        Notice[] own = [.. ReportCalls.Untold(results.Notices, told).Where(IsOfShownFit).Select(WithReportsOptions)];

        var fits = found.ToLookup(fit => KeyOf(fit.Table));
        var warned = own.ToLookup(notice => KeyOf(notice.Table));
        foreach (History series in all)
        {
            TableId table = series.Latest.Profile.Table;
            series.Laws = Of(table, fits[KeyOf(table)], warned[KeyOf(table)]);
        }

        return own;
    }

    private static (History.Key, int, string) KeyOf(TableId id) => (History.KeyOf(id), id.FirstYear, id.Source);

    private static bool IsOfFitting(Notice notice) =>
        notice.Severity == Severity.Rejected || notice.Reason.StartsWith("LAW_", StringComparison.Ordinal);

    /// <summary>The report has no --from-age.</summary>
    private static Notice WithReportsOptions(Notice notice)
    {
        Notice renamed = notice.Clone();
        foreach (Remedy remedy in renamed.Remedies.Where(remedy => remedy.Option == "from_age"))
        {
            remedy.Option = "law_from_age";
        }

        return renamed;
    }

    private static JsonObject Of(TableId table, IEnumerable<LawFit> fits, IEnumerable<Notice> warned)
    {
        string Sentences(Func<Notice, bool> isWanted) =>
            string.Join(" ", warned.Where(isWanted).Select(one => $"{one.Message} ({one.Reason})").Distinct());
        return new()
        {
            ["years"] = Words.Years(table),
            ["warnings"] = Sentences(notice => notice.Severity != Severity.Info),
            ["notes"] = Sentences(notice => notice.Severity == Severity.Info),
            ["fits"] = new JsonArray([.. fits.DistinctBy(fit => fit.Law).Select(ToJson)]),
        };
    }

    private static JsonObject ToJson(LawFit fit) =>
        new()
        {
            ["law"] = fit.Law,
            // Only differences of AIC matter, and five digits could hide them.
            ["aic"] = If(double.IsFinite(fit.Aic), fit.Aic),
            ["expectancy"] = If(fit.HasExpectancy, fit.Expectancy),
            ["fromAge"] = fit.FromAge,
            ["toAge"] = fit.ToAge,
            ["age"] = Numbers(fit.Hazards, point => point.Age),
            ["observed"] = Numbers(fit.Hazards, point => point.Observed),
            ["fitted"] = Numbers(fit.Hazards, point => point.Fitted),
        };
}
