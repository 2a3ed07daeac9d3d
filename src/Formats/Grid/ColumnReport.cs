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
        const string Headed = "its header says so";
        string ofAges = frame.AgesAreNamed ? Headed : "its labels rise as ages do";
        string why = frame.AgeColumn < 0 ? "the ages run across the top" : ofAges;
        yield return new(place, frame.AgeColumn, frame.AgeHeader, "age", why);
        foreach (KeyColumn key in frame.Keys)
        {
            ColumnKind kind = key.Kind is ColumnKind.LastYear ? ColumnKind.Year : key.Kind ?? ColumnKind.Key;
            string reason = key.Kind is null ? "it is the same throughout a table" : Headed;
            yield return new(place, key.Index, key.Name, kind.ToString().ToLowerInvariant(), reason);
        }

        HashSet<Candidate> unused = [.. plan.Unused];
        foreach (Candidate candidate in plan.Candidates)
        {
            (string role, string reason) = plan.SenseOf(candidate) switch
            {
                null => ("", plan.Idle.GetValueOrDefault(candidate, "nothing shows what it is")),
                var idle when unused.Contains(candidate) => (
                    "",
                    $"it is {idle.Role.Symbol()}, which makes no table alone"
                ),
                { Scale: > 1 } rate => (
                    rate.Role.Symbol(),
                    FormattableString.Invariant($"{rate.Reason}, per {rate.Scale:N0}")
                ),
                var used => (used.Role.Symbol(), used.Reason),
            };
            yield return new(place, candidate.Series.Column.Index, candidate.Series.Name, role, reason);
        }
    }
}
