namespace LifeGrpc.Formats;

/// <summary>A sheet as each recogniser is offered it.</summary>
internal sealed class SheetInput(InputFile file, Sheet sheet, Lookahead<Row> rows, ReadContext context)
{
    public InputFile File { get; } = file;

    public Sheet Sheet { get; } = sheet;

    /// <summary>Only the recogniser that takes the sheet may consume them.</summary>
    public Lookahead<Row> Rows { get; } = rows;

    public ReadContext Context { get; } = context;

    /// <summary>The first rows.</summary>
    public Row[] Head { get; } = [.. rows.From(0).Take(Reshaper.RowsToSearch)];

    /// <summary>The first row of data; null if the sheet starts with none.</summary>
    public Row? FirstData => Top.FirstData;

    /// <summary>The rows above that which may name columns, the likeliest first.</summary>
    public IReadOnlyList<Row> HeaderRows => Top.Band.Rows;
    public Row? Header => HeaderRows.Count > 0 ? HeaderRows[0] : null;

    /// <summary>What the user said of this sheet's columns.</summary>
    public ColumnMapping Mapping
    {
        get => field ??= Context.Mapping.For(this);
        init;
    }

    public DateOrder DateOrder { get; init; } = context.Options.DateOrder;

    public Place Place => new(File.Name, Sheet.Name);

    private SheetTop Top => field ??= HeaderBand.AtTop(Head, ragged: Sheet.Name is null);

    /// <summary>The blocks of a recipe for this sheet, if one was asked for.</summary>
    public IEnumerable<Reading> Proposed(IEnumerable<RecipeBlock> blocks) =>
        Context.Options.Proposes ? blocks.Select(block => new ProposedBlock(File.Name, block)) : [];

    /// <summary>What the file and the sheet call an observation.</summary>
    public TableId Id { get; init; } =
        TableId.OfFile(file.Name) with
        {
            Keys = sheet.Name is { Length: > 0 } name ? [new(TableId.SheetKey, name)] : [],
        };
}
