using System.Text.Json.Nodes;
using static LifeGrpc.Cli.ReportPage;

namespace LifeGrpc.Cli;

/// <summary>The gaps that a report shows: between the two tables that the user described, or else the usual pairs.</summary>
internal sealed class Gaps(ReportCalls calls, IReadOnlyList<History> series, CompareOptions described)
{
    // Each gap is a figure with all its ages and causes, so this bounds the size of the page.
    private const int MostPairs = 24;

    private readonly Pair[] _usual =
    [
        .. UsualPairs(series)
            .Select(pair => new Pair(pair.First, pair.Second, [pair.First, pair.Second], IsOfExtremes: false)),
        .. Extremes
            .Of(series)
            .Take(MostPairs)
            .Select(ends => new Pair(
                ends.Lowest,
                ends.Highest,
                [.. ends.Peers.Select(peer => peer.Id)],
                IsOfExtremes: true
            )),
    ];

    public JsonArray Figures { get; } = [];

    public int Passes => IsDescribed || _usual.Length > 0 ? 1 : 0;

    private bool IsDescribed => described.First is not null || described.Second is not null;

    public async Task GatherAsync()
    {
        if (Passes == 0)
        {
            return;
        }

        CallResults<AgeContribution> results = calls.Quietly(calls.Client.CompareAsync(calls.Source(), Options()));
        results.OnNotice(notice =>
        {
            // Nobody asked for a usual pair, so one that cannot be compared just has no figure.
            if (IsDescribed && notice.Reason == "NOTHING_SELECTED")
            {
                calls.Reporter.Tell(notice);
            }
        });
        List<AgeContribution> parts = await results.ToListAsync();
        foreach (IGrouping<int, AgeContribution> gap in parts.GroupBy(part => part.PairIndex))
        {
            Figures.Add((JsonNode)ToJson([.. gap], IsDescribed ? null : _usual[gap.Key]));
        }
    }

    /// <summary>A described pair goes as first and second, so that a fault in it fails the report.</summary>
    private CompareOptions Options()
    {
        CompareOptions options = described.Clone();
        options.Read = calls.Read;
        if (!IsDescribed)
        {
            options.Pairs.AddRange(
                _usual.Select(pair => new TablePair { First = Just(pair.First), Second = Just(pair.Second) })
            );
        }

        return options;
    }

    private IEnumerable<int> IndicesOf(TableId[] ids)
    {
        HashSet<History.Key> keys = [.. ids.Select(History.KeyOf)];
        return Enumerable.Range(0, series.Count).Where(index => keys.Contains(History.KeyOf(series[index].Id)));
    }

    /// <summary>Males against females, the only two series against each other, and each series' first year against its last.</summary>
    private static (TableId First, TableId Second)[] UsualPairs(IReadOnlyList<History> all)
    {
        IEnumerable<(History First, History Second)> sexes = all.GroupBy(series =>
                History.KeyOf(series.Id) with
                {
                    Sex = default,
                }
            )
            .SelectMany(alike =>
                from male in alike.Where(series => series.Id.Sex == Sex.Male)
                from female in alike.Where(series => series.Id.Sex == Sex.Female)
                select (male, female)
            );
        IEnumerable<(History First, History Second)> rivals = all is [var one, var other]
            ? sexes.DefaultIfEmpty((one, other))
            : sexes;

        (TableId, TableId)[] between = [.. rivals.Select(pair => LatestOf(pair.First, pair.Second))];
        (TableId, TableId)[] overTime =
        [
            .. all.Where(series => series.Years.Count > 1)
                .Select(series => (series.Years.Values.First().Profile.Table, series.Latest.Profile.Table)),
        ];
        return between.Length + overTime.Length <= MostPairs ? [.. between, .. overTime] : [];
    }

    public static Selection Just(TableId id)
    {
        var selection = new Selection { Kind = id.Kind, Keys = { id.Keys } };
        selection.Populations.AddRange(id.Population.Length > 0 ? [id.Population] : []);
        selection.Sexes.AddRange(id.Sex != Sex.Unspecified ? [id.Sex] : []);
        selection.Years.AddRange(id.HasFirstYear ? [new() { First = id.FirstYear, Last = id.LastYear }] : []);
        selection.Grid = id.Grid;
        return selection;
    }

    /// <param name="parts">The results of one comparison.</param>
    /// <param name="usual">Null for the pair that the user described, which stands on every page.</param>
    private JsonObject ToJson(List<AgeContribution> parts, Pair? usual) =>
        new()
        {
            ["first"] = PartsOfName(parts[0].First),
            ["second"] = PartsOfName(parts[0].Second),
            ["series"] = Numbers(IndicesOf(usual?.ShownWith ?? []), index => index),
            ["isOfExtremes"] = usual?.IsOfExtremes == true,
            ["gap"] = parts[0].Gap,
            ["low"] = Columns.If(parts[0].HasGapLower, parts[0].GapLower),
            ["high"] = Columns.If(parts[0].HasGapUpper, parts[0].GapUpper),
            ["until"] = Columns.If(parts[0].HasUntil, parts[0].Until),
            ["age"] = Numbers(parts, part => part.Age),
            ["cause"] = new JsonArray([.. parts.Select(part => JsonValue.Create(part.Cause))]),
            ["years"] = Numbers(parts, part => part.Contribution),
        };

    /// <summary>Of the last year that both have, or else each one's own last.</summary>
    private static (TableId, TableId) LatestOf(History first, History second)
    {
        if (first.Years.Keys.Intersect(second.Years.Keys).ToArray() is [.., var year])
        {
            return (first.Years[year].Profile.Table, second.Years[year].Profile.Table);
        }

        return (first.Latest.Profile.Table, second.Latest.Profile.Table);
    }

    private sealed record Pair(TableId First, TableId Second, TableId[] ShownWith, bool IsOfExtremes);
}
