using System.Text.Json.Nodes;
using static LifeGrpc.Cli.Columns;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>Each period series' life expectancy in the years to come, and what was doubted about it.</summary>
internal sealed class ForecastFigure(ReportCalls calls, IReadOnlyList<History> all)
{
    // The default that the contract states for long_term_rate.
    private const double UsualLongTermRate = 0.015;

    // A forecast takes the finest grid of each year, so one serves the series of every grid.
    private readonly ILookup<(string, Sex, string), History> _series = all.Where(IsOfPeriods)
        .ToLookup(series => KeyOf(series.Id));

    /// <summary>Gives each series its forecast, and returns the notices that are the forecast's own.</summary>
    public async Task<Notice[]> GatherAsync(ForecastOptions asked, IEnumerable<Notice> told)
    {
        ForecastOptions options = asked.Clone();
        options.Read = calls.Read;
        options.AtAges.AddRange(all.Select(AgeOf).Distinct());

        List<(History Series, int Year, TableRow Row)> found = [];
        calls.Reporter.ExpectPasses(1);
        CallResults<CompleteTable> tables = calls.Reporter.Follow(calls.Client.ForecastAsync(calls.Source(), options));
        await foreach (CompleteTable table in tables.WithCancellation(calls.Cancellation))
        {
            found.AddRange(
                from series in SeriesOf(table.Table)
                from row in table.Rows
                where row.Age == AgeOf(series)
                select (series, table.Table.FirstYear, row)
            );
        }

        ILookup<History, (int Year, TableRow Row)> points = found.ToLookup(
            point => point.Series,
            point => (point.Year, point.Row)
        );

        // Every table is asked for the ages of all series, but needs only its own.
        bool IsOfOthersAge(Notice notice) =>
            notice.Reason == "AGE_OUTSIDE_TABLE" && SeriesOf(notice.Table).All(points.Contains);
        Notice[] own = [.. ReportCalls.Untold(tables.Notices, told).Where(notice => !IsOfOthersAge(notice))];
        ILookup<History, Notice> warned = own.Where(IsForCaption)
            .SelectMany(notice => SeriesOf(notice.Table), (notice, series) => (Series: series, Notice: notice))
            .ToLookup(doubt => doubt.Series, doubt => doubt.Notice);
        foreach (History series in all)
        {
            series.Forecast = Of(asked, [.. points[series]], warned[series]);
        }

        return own;
    }

    private static bool IsOfPeriods(History series) => series.Id.Kind != TableKind.Cohort;

    private static double AgeOf(History series) => series.Latest.Headline!.Age;

    private static (string, Sex, string) KeyOf(TableId id) => (id.Population, id.Sex, Words.Keys(id));

    private static bool IsForCaption(Notice notice) =>
        notice.Severity != Severity.Info || notice.Reason == "SHOCK_IN_HISTORY";

    private static JsonObject Of(ForecastOptions asked, (int Year, TableRow Row)[] points, IEnumerable<Notice> warned)
    {
        IEnumerable<string> warnings = warned
            .DistinctBy(notice => notice.Reason)
            .Select(notice => $"{notice.Message} ({notice.Reason})");
        IEnumerable<string> skipped = asked.SkipYears.Select(years => Words.Span(years.First, years.Last));
        return new()
        {
            ["isLeeCarter"] = asked.Method == ForecastMethod.LeeCarter,
            ["longTermRate"] = asked.HasLongTermRate ? asked.LongTermRate : UsualLongTermRate,
            ["skipped"] = string.Join(", ", skipped),
            ["warnings"] = string.Join(" ", warnings),
            ["year"] = Numbers(points, point => point.Year),
            ["expectancy"] = Numbers(points, point => If(point.Row.HasExpectancy, point.Row.Expectancy)),
            ["low"] = Numbers(points, point => If(point.Row.HasEmpiricalLow, point.Row.EmpiricalLow)),
            ["high"] = Numbers(points, point => If(point.Row.HasEmpiricalHigh, point.Row.EmpiricalHigh)),
        };
    }

    private IEnumerable<History> SeriesOf(TableId? id) => id is null ? [] : _series[KeyOf(id)];
}
