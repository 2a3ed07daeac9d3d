namespace LifeGrpc.Formats;

/// <summary>The rows of data that were read in one layout, under one set of titles.</summary>
/// <param name="Layout">How they lie.</param>
/// <param name="Header">The row that names most of their columns, as it stands in the sheet.</param>
/// <param name="Section">Their titles.</param>
/// <param name="FirstLine">Where they start.</param>
internal sealed record DataRun(Layout Layout, Row? Header, Section Section, long FirstLine)
{
    public long LastLine { get; set; } = FirstLine;

    /// <summary>Whether the sheet has anything after them.</summary>
    public bool IsFollowed { get; set; }
}
