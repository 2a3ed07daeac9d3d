using System.Text.Json.Nodes;
using static LifeGrpc.Cli.Columns;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>The slope index across the groups of a key, for the latest year of each sex and other key.</summary>
internal static class SlopeFigure
{
    public static async Task<(JsonArray Figures, Notice[] Notices)> GatherAsync(
        ReportCalls calls,
        string rank,
        IEnumerable<Notice> told
    )
    {
        calls.Reporter.ExpectPasses(1);
        CallResults<InequalityIndex> results = calls.Reporter.Follow(
            calls.Client.InequalityAsync(calls.Source(), new() { Read = calls.Read, Rank = rank })
        );
        List<InequalityIndex> indices = await results.ToListAsync(calls.Cancellation);
        IEnumerable<InequalityIndex> latest = indices
            .GroupBy(index => History.KeyOf(index.Table))
            .Select(years => years.MaxBy(index => index.Table.FirstYear)!);
        return (new([.. latest.Select(index => ToJson(index, rank))]), [.. ReportCalls.Untold(results.Notices, told)]);
    }

    private static JsonObject ToJson(InequalityIndex index, string rank) =>
        new()
        {
            ["of"] = PartsOfName(index.Table),
            ["key"] = rank,
            ["age"] = index.Age,
            ["slope"] = index.SlopeIndex,
            ["low"] = If(index.HasSlopeIndexLower, index.SlopeIndexLower),
            ["high"] = If(index.HasSlopeIndexUpper, index.SlopeIndexUpper),
            ["intercept"] = index.Intercept,
            ["name"] = new JsonArray([.. index.Groups.Select(group => JsonValue.Create(group.Name))]),
            ["rank"] = Numbers(index.Groups, group => group.Rank),
            ["expectancy"] = Numbers(index.Groups, group => group.Expectancy),
        };
}
