namespace LifeGrpc.Formats;

/// <summary>What the reader made of one column, and why.</summary>
internal sealed class ColumnReport(Place place, int column, string header, string role, string reason) : Reading
{
    public Place Place { get; } = place;

    /// <summary>From 0; -1 where the series is a row.</summary>
    public int Column { get; } = column;

    public string Header { get; } = header;

    /// <summary>As a column mapping would name it; empty if the column is not used.</summary>
    public string Role { get; } = role;

    public string Reason { get; } = reason;

    public static IEnumerable<ColumnReport> Of(Place place, Frame frame, PanelPlan plan)
    {
        string named = frame.AgesAreNamed ? "its header says so" : "its labels rise as ages do";
        yield return new(
            place,
            frame.AgeColumn,
            frame.AgeHeader,
            "age",
            frame.AgeColumn < 0 ? "the ages run across the top" : named
        );
        foreach (KeyColumn key in frame.Keys)
        {
            string role = key.Kind is null or ColumnKind.Key
                ? "key"
                : key.Kind.Value.ToString().ToLowerInvariant().Replace("last", "", StringComparison.Ordinal);
            yield return new(
                place,
                key.Index,
                key.Name,
                role,
                key.Kind is null ? "it is the same throughout a table" : "its header says so"
            );
        }

        HashSet<Candidate> unused = [.. plan.Unused];
        foreach (Candidate candidate in plan.Candidates)
        {
            string per =
                candidate.Scale > 1 && candidate.Role?.IsCount() == false
                    ? FormattableString.Invariant($", per {candidate.Scale:N0}")
                    : "";
            string reason =
                unused.Contains(candidate) && candidate.Role is { } idle
                    ? $"it is {idle.Symbol()}, which makes no table alone"
                    : candidate.Reason + per;
            yield return new(
                place,
                candidate.Series.Column.Index,
                candidate.Series.Name,
                unused.Contains(candidate) ? "" : candidate.Role!.Value.Symbol(),
                reason
            );
        }
    }
}
