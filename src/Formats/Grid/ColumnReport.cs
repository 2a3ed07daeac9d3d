namespace LifeGrpc.Formats;

/// <summary>What the reader made of one column, and why.</summary>
public sealed class ColumnReport : Reading
{
    internal ColumnReport(Place place, int column, string header, string role, string reason)
    {
        File = place.File;
        Sheet = place.Sheet;
        Column = column < 0 ? null : column + 1;
        Header = header;
        Role = role;
        Reason = reason;
    }

    /// <summary>The file.</summary>
    public string File { get; }

    /// <summary>The workbook's sheet, if any.</summary>
    public string? Sheet { get; }

    /// <summary>From 1; null where the series is a row.</summary>
    public int? Column { get; }

    /// <summary>The header, as the file has it.</summary>
    public string Header { get; }

    /// <summary>As <see cref="ReadOptions.Columns"/> would name it; empty if the column is not used.</summary>
    public string Role { get; }

    /// <summary>Why, in plain words.</summary>
    public string Reason { get; }

    internal static IEnumerable<ColumnReport> Of(Place place, Frame frame, PanelPlan plan)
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
