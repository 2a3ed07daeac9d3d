namespace LifeGrpc.Formats;

/// <summary>Names the numbers of a sheet that went into no table. It is a warning if they could have made one.</summary>
internal static class LeftOver
{
    private const int MostNamed = 12;

    public static IEnumerable<Notice> Of(
        Place place,
        IReadOnlyList<(Frame Frame, PanelPlan Plan)> plans,
        long? unreadLine
    )
    {
        foreach ((Frame frame, PanelPlan plan) in plans)
        {
            Candidate[] unused = [.. plan.Unused.Where(candidate => candidate.Present.Any())];
            Dictionary<Candidate, Remedy[]> uses = unused.ToDictionary(one => one, one => UsesOf(one, plan));
            foreach (
                IGrouping<bool, Candidate> group in unused.GroupBy(one =>
                    uses[one].Length > 0 || IsLoneCount(one, plan)
                )
            )
            {
                string names =
                    string.Join(", ", group.Select(NameOf).Distinct().Take(MostNamed))
                    + (group.DistinctBy(NameOf).Count() > MostNamed ? " and more" : "");
                string what = plan.Tables.Count == 0 ? "The numbers here make no life table" : "Not used";
                string could = group.Key ? " They could be a table, or part of one." : "";
                yield return new(
                    group.Key ? Severity.Warning : Severity.Info,
                    Reasons.ColumnIgnored,
                    $"{what}: {names}.{could}",
                    place with
                    {
                        Line = frame.Line,
                    }
                )
                {
                    Remedies = [.. group.SelectMany(one => uses[one]).Distinct().Take(Refusals.MostRemedies)],
                };
            }
        }

        if (unreadLine is not null)
        {
            bool besideTables = plans.Any(found => found.Plan.Tables.Count > 0);
            yield return new(
                besideTables ? Severity.Warning : Severity.Info,
                Reasons.LineIgnored,
                "The numbers on this line, and perhaps on later ones, belong to no table by age and were not read.",
                place with
                {
                    Line = unreadLine,
                }
            );
        }
    }

    /// <summary>Names the columns that were taken for neither ages, keys nor numbers.</summary>
    public static IEnumerable<Notice> OfOtherColumns(Place place, IEnumerable<DataRun> runs)
    {
        foreach (DataRun run in runs.DistinctBy(run => run.Layout).Where(run => run.Layout is AgesDown))
        {
            HashSet<int> read =
            [
                .. run.Layout.Frames.SelectMany(frame =>
                    frame
                        .Keys.Select(key => key.Index)
                        .Concat(frame.Values.Select(column => column.Index))
                        .Append(frame.AgeColumn)
                ),
            ];
            IEnumerable<string> others = (run.Header?.Cells ?? [])
                .Where((_, column) => !read.Contains(column))
                .Select(cell => cell.Text.ReplaceLineEndings(" "));
            if (HeadedGrid.List(others.Distinct()) is [_, ..] names)
            {
                yield return new(Reasons.ColumnIgnored, $"Not used: {names}.", place with { Line = run.Header!.Line });
            }
        }
    }

    private static string NameOf(Candidate candidate) =>
        candidate.Series.Name.Length > 0
            ? FileFault.Quote(candidate.Series.Name.ReplaceLineEndings(" "))
            : $"column {candidate.Series.Column.Index + 1}";

    private static bool MayMatter(Candidate candidate) =>
        !candidate.IsSetAside && !Vocabulary.Mentions(candidate.Series.Name, Meaning.Bound);

    private static Remedy[] UsesOf(Candidate candidate, PanelPlan plan) =>
        candidate.Role is null && MayMatter(candidate)
            ? new RivalColumns(plan.Judge).TablesFrom(candidate, plan.Tables)
            : [];

    private static bool IsLoneCount(Candidate candidate, PanelPlan plan) =>
        candidate.Role is Measure.Deaths or Measure.Exposure
        && MayMatter(candidate)
        && plan.Tables.Count > 0
        && plan.Tables.All(table => !table.CouldTake(candidate));
}
