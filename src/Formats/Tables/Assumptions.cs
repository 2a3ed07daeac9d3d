namespace LifeGrpc.Formats;

/// <summary>How assumptions reach the user.</summary>
internal static class Assumptions
{
    /// <summary>The reasons that go into the notes of a table's results.</summary>
    public static string[] NotesOf(IReadOnlyList<Assumption> assumed)
    {
        if (assumed.Count == 0)
        {
            return [];
        }

        return [.. assumed.Where(one => one.Gravity > Gravity.Aside).Select(one => one.Reason).Distinct()];
    }

    public static Notice At(this Assumption assumption, Place place, TableId? table)
    {
        Severity severity = assumption.IsMaterial ? Severity.Warning : Severity.Info;
        Place line = place.At(assumption.Line);
        bool isOfFile = !assumption.IsMaterial && !place.IsTyped;
        return new(severity, Reasons.Named(assumption.Reason), assumption.Message, line, isOfFile ? null : table)
        {
            IsOfFile = isOfFile,
            Remedies = assumption.Remedies,
        };
    }
}
