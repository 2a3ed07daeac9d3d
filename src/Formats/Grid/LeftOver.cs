namespace LifeGrpc.Formats;

/// <summary>Names the numbers of a sheet that went into no table. It is a warning if they could have made one.</summary>
internal static class LeftOver
{
    public static IEnumerable<Notice> Of(
        Place place,
        IReadOnlyList<(Frame Frame, PanelPlan Plan)> plans,
        long? unreadLine
    )
    {
        IEnumerable<Notice> ofColumns = plans.SelectMany(found => OfUnused(place.At(found.Frame.Line), found.Plan));
        if (unreadLine is null)
        {
            return ofColumns;
        }

        const string Message =
            "The numbers on this line, and perhaps on later ones, belong to no table by age and were not read.";
        Severity severity = plans.Any(found => found.Plan.Tables.Count > 0) ? Severity.Warning : Severity.Info;
        return ofColumns.Append(new(severity, Reasons.LineIgnored, Message, place.At(unreadLine)));
    }

    /// <summary>Names the columns that were taken for neither ages, keys nor numbers.</summary>
    public static IEnumerable<Notice> OfOtherColumns(Place place, IEnumerable<DataRun> runs)
    {
        static IEnumerable<int> Read(Frame frame) =>
            [frame.AgeColumn, .. frame.Keys.Select(key => key.Index), .. frame.Values.Select(column => column.Index)];

        foreach (
            DataRun run in runs.DistinctBy(run => run.Layout)
                .Where(run => run is { Layout: AgesDown, Header: not null })
        )
        {
            HashSet<int> read = [.. run.Layout.Frames.SelectMany(Read)];
            IEnumerable<Cell> others = run.Header!.Cells.Where((_, column) => !read.Contains(column));
            if (HeadedGrid.List(others.Select(cell => cell.Text)) is [_, ..] names)
            {
                yield return new(Reasons.ColumnIgnored, $"Not used: {names}.", place.At(run.Header.Line));
            }
        }
    }

    private static IEnumerable<Notice> OfUnused(Place place, PanelPlan plan)
    {
        static string NameOf(Candidate one) =>
            one.Series.Name is [_, ..] name ? name : $"#{one.Series.Column.Index + 1}";
        bool IsLoneCount(Candidate one) =>
            plan.SenseOf(one) is { Role: Measure.Deaths or Measure.Exposure, IsLikeLimit: false }
            && plan.Tables.Count > 0
            && !plan.Tables.Any(table => table.CouldTake(one));

        Dictionary<Candidate, Remedy[]> uses = plan
            .Unused.Where(one => one.Present.Length > 0)
            .ToDictionary(one => one, one => plan.Offers?.For(one, plan) ?? []);
        foreach (IGrouping<bool, Candidate> alike in uses.Keys.GroupBy(one => uses[one].Length > 0 || IsLoneCount(one)))
        {
            string what = plan.Tables.Count == 0 ? "The numbers here make no life table" : "Not used";
            string could = alike.Key ? " They could be a table, or part of one." : "";
            string message = $"{what}: {HeadedGrid.List(alike.Select(NameOf))}.{could}";
            yield return new(alike.Key ? Severity.Warning : Severity.Info, Reasons.ColumnIgnored, message, place)
            {
                Remedies = [.. alike.SelectMany(one => uses[one]).Distinct().Take(Offers.Most)],
            };
        }
    }
}
