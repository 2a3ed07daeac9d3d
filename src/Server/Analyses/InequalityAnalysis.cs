using System.Globalization;
using System.Text.RegularExpressions;

namespace LifeGrpc.Server;

/// <summary>A slope index for each set of tables that differ only in their rank. Those of one rank are pooled.</summary>
internal sealed partial class InequalityAnalysis : ShelvingAnalysis<Wire.InequalityIndex>
{
    private readonly string _rank;
    private readonly double[] _ages;
    private readonly double _level;

    public InequalityAnalysis(Wire.InequalityOptions options, ServerLimits limits)
        : base(options)
    {
        if (options.Rank.Length == 0)
        {
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "rank",
                $"Name the key that ranks the groups, such as decile."
            );
        }

        _rank = options.Rank;
        _ages = RequestAges.Checked(options.AtAges, "at_ages", "ages", limits);
        _level = RequestAges.Level(options.HasConfidence ? options.Confidence : null);
    }

    protected override IEnumerable<string> GroupedBy => [_rank];

    public override IEnumerable<IEnumerable<Item<Wire.InequalityIndex>>> Finish(CancellationToken cancellation)
    {
        // A row for all groups together has no place among them.
        bool IsRanked(TableId id) => id.ValueOf(_rank) is { Length: > 0 } value && !Strata.IsTotal(value);
        NamedTable[] ranked = [.. Shelf.Tables.Where(named => IsRanked(named.Id))];
        if (ranked.Length == 0 && Shelf.Tables is [var first, ..])
        {
            string keys = string.Join(
                ", ",
                first.Id.Keys.Concat(first.Id.Aliases.Keys).Select(key => key.Key).Distinct()
            );
            throw Failure.Invalid(
                Reasons.InvalidOptions,
                "rank",
                $"The tables have no key '{_rank}'. They have: {keys}. A column of numbers can be named as a key."
            );
        }

        Func<TableId, TableId> apart = Peers.ApartFrom([_rank], [.. ranked.Select(named => named.Id)]);
        HashSet<string> spoilt = [.. Shelf.Rejected.Where(IsRanked).Select(id => apart(id).Name())];
        return ranked
            .GroupBy(named => apart(named.Id).Name())
            .Select(set =>
                OrRejected(apart(set.First().Id), () =>
                    Results(apart(set.First().Id), [.. set], spoilt.Contains(set.Key))
                )
            );
    }

    [GeneratedRegex(@"(?:(?<![\p{L}0-9])-)?[0-9]+(?:\.[0-9]+)?")]
    private static partial Regex Number();

    /// <summary>The number in a value such as 3, Q3 or "1 (most deprived)".</summary>
    private double RankOf(NamedTable named)
    {
        string value = named.Id.ValueOf(_rank)!;
        if (Number().Match(value) is not { Success: true } number)
        {
            throw InputException.Of(
                Reasons.UnusableInput,
                $"'{value}' does not say where it comes in '{_rank}'. Number the groups, or select those that have a number."
            );
        }

        return double.Parse(number.ValueSpan, CultureInfo.InvariantCulture);
    }

    private List<Item<Wire.InequalityIndex>> Results(TableId id, NamedTable[] set, bool lacksSome)
    {
        if (lacksSome)
        {
            throw new InputException(
                Reasons.TooFewTables,
                "Some of the ranked tables were rejected. If they are small areas, sum them into their groups."
            );
        }

        IGrouping<double, NamedTable>[] byRank = [.. set.GroupBy(RankOf).OrderBy(alike => alike.Key)];
        NamedTable[] groups = Array.ConvertAll(byRank, alike => Pool.Of([.. alike], Read.Without));
        Assumption[] doubts = groups.All(group => group.Table.IsCounted)
            ? []
            :
            [
                Assumption.Of(
                    Reasons.ExposureAssumed,
                    $"The tables have no populations. Accept this if the groups are equally large, as deciles are."
                ),
            ];
        IReadOnlyList<Assumption> settled = Acceptance.Settle(doubts, Read.Accept);

        Item<Wire.InequalityIndex> At(double age)
        {
            RankedGroup[] points = Array.ConvertAll(groups, group => RankedGroup.Of(group.Table, age));
            points = doubts.Length == 0 ? points : Array.ConvertAll(points, point => point with { People = 1 });
            var index = SlopeIndex.Of(points, _level);
            var sent = new Wire.InequalityIndex
            {
                Table = id.ToWire(),
                Age = age,
                SlopeIndex = index.Slope,
                RelativeIndex = index.Relative,
                Intercept = index.Intercept,
                Notes = { groups.SelectMany(group => group.NotesAt(age)).Union(settled.Select(one => one.Reason)) },
            };
            if ((index.SlopeLimits, index.RelativeLimits) is ({ } slope, { } relative))
            {
                (sent.SlopeIndexLower, sent.SlopeIndexUpper) = (slope.Lower, slope.Upper);
                (sent.RelativeIndexLower, sent.RelativeIndexUpper) = (relative.Lower, relative.Upper);
            }

            foreach ((int i, RankedGroup point) in points.Index())
            {
                sent.Groups.Add(
                    new Wire.RankedGroup
                    {
                        Name = byRank[i].First().Id.ValueOf(_rank),
                        Rank = index.Ranks[i],
                        Expectancy = point.Value,
                    }
                );
                point.StandardError.IfPresent(error => sent.Groups[i].StandardError = error);
            }

            return sent;
        }

        return [.. _ages.DefaultIfEmpty(groups.Max(group => group.Table.Ages[0])).Select(At)];
    }
}
