namespace LifeGrpc.Formats;

/// <summary>A table that the human model completed, and what tells it from others.</summary>
public sealed class NamedModel : Reading
{
    internal NamedModel(NamedTable named, ModelledTable model, KnownMortality? indicators)
    {
        Named = named;
        Model = model;
        Indicators = indicators;
    }

    /// <summary>Population, sex, years and source.</summary>
    public TableId Id => Named.Id;

    /// <summary>The table and its intervals.</summary>
    public ModelledTable Model { get; }

    /// <summary>The indicators that it meets; null if it was made from a table or counts.</summary>
    public KnownMortality? Indicators { get; }

    internal NamedTable Named { get; }

    internal override TableId Name => Id;

    /// <inheritdoc cref="NamedTable.NotesAt"/>
    public IReadOnlyList<string> NotesAt(double age) => Named.NotesAt(age);
}
