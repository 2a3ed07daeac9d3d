namespace LifeGrpc.Formats;

/// <summary>A notice that does not yet know its file and table.</summary>
internal readonly record struct Finding(Reason Reason, FormattableString Message, long? Line, Remedy? Remedy = null)
{
    public static Finding Of(Assumption assumption) =>
        new(Reasons.Named(assumption.Reason), $"{assumption.Message}", null, assumption.Remedy);

    /// <summary>Mere information holds for the whole file, so it names no table.</summary>
    public Notice At(Place place, TableId table) =>
        new(
            Reason,
            FormattableString.Invariant(Message),
            place with
            {
                Line = Line,
            },
            Reason.Gravity == Gravity.Info ? null : table
        )
        {
            Remedies = Remedy is null ? [] : [Remedy],
        };
}
