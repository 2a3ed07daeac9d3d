namespace LifeGrpc.Formats;

/// <summary>A notice that does not yet know its file and table.</summary>
internal readonly record struct Finding(Reason Reason, FormattableString Message, long? Line, Remedy? Remedy = null)
{
    /// <summary>Whether the table's results depend on it, which makes it a warning and a note on each of them.</summary>
    public bool IsMaterial { get; init; } = Reason.Gravity == Gravity.Warning;

    public static Finding Of(Assumption assumption) =>
        new(Reasons.Named(assumption.Reason), $"{assumption.Message}", null, assumption.Remedy)
        {
            IsMaterial = assumption.IsMaterial,
        };

    /// <summary>The reasons that go into the notes of a table's results.</summary>
    public static string[] Doubts(List<Finding> findings) =>
        findings.Count == 0
            ? []
            : [.. findings.Where(finding => finding.IsMaterial).Select(finding => finding.Reason.Name).Distinct()];

    public Notice At(Place place, TableId? table) =>
        new(
            IsMaterial ? Severity.Warning : Severity.Info,
            Reason,
            FormattableString.Invariant(Message),
            place with
            {
                Line = Line,
            },
            table
        )
        {
            Remedies = Remedy is null ? [] : [Remedy],
        };
}
