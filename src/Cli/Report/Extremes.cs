namespace LifeGrpc.Cli;

/// <summary>The two ends of a ranking, whose gap is shown with it.</summary>
/// <param name="Lowest">The table with the lowest life expectancy.</param>
/// <param name="Highest">That with the highest, of the same years.</param>
/// <param name="Peers">All the series that are ranked.</param>
internal sealed record Extremes(TableId Lowest, TableId Highest, History[] Peers)
{
    // As on the page: the latest year that so many of the most that any year has.
    private const double ShareNeeded = 0.8;

    // Chance alone puts such places at both ends.
    private const string SmallPopulation = Engine.ReasonNames.SmallPopulation;

    /// <summary>One for each ranking of three or more, the finest grids first.</summary>
    public static IEnumerable<Extremes> Of(IReadOnlyList<History> all) =>
        all.GroupBy(series => (series.Id.Sex, series.Id.Kind, series.Id.Grid))
            .OrderBy(alike => alike.Key.Grid != "1x1")
            .SelectMany(Rankings)
            .Select(EndsOf)
            .OfType<Extremes>();

    /// <summary>Series are ranked among those with their keys, if there are others, and otherwise among all.</summary>
    private static IEnumerable<History[]> Rankings(IEnumerable<History> alike)
    {
        History[][] byKeys = [.. alike.GroupBy(series => Words.Keys(series.Id)).Select(same => same.ToArray())];
        return byKeys.All(same => same.Length == 1)
            ?
            [
                [.. alike],
            ]
            : byKeys;
    }

    private static Extremes? EndsOf(History[] peers)
    {
        Profile[][] byYears =
        [
            .. peers
                .SelectMany(series => series.Years.Values, (_, year) => year.Profile)
                .Where(profile => profile.HasExpectancy && !profile.Notes.Contains(SmallPopulation))
                .GroupBy(profile => (profile.Table.FirstYear, profile.Table.LastYear))
                .OrderBy(years => years.Key)
                .Select(years => years.ToArray()),
        ];
        int most = byYears.Select(year => year.Length).DefaultIfEmpty().Max();
        Profile[]? ranked = Array.FindLast(byYears, year => year.Length >= ShareNeeded * most);
        return ranked is { Length: > 2 }
            ? new(ranked.MinBy(one => one.Expectancy)!.Table, ranked.MaxBy(one => one.Expectancy)!.Table, peers)
            : null;
    }
}
