namespace LifeGrpc.Formats;

/// <summary>Something found in a file: a <see cref="Notice"/>, a <see cref="NamedTable"/>, or what another <see cref="Purpose"/> gives.</summary>
public abstract class Reading
{
    private protected Reading() { }

    /// <summary>The table that it is or speaks of.</summary>
    internal virtual TableId? Name => null;
}

/// <summary>A life table, and what tells it from others.</summary>
public sealed class NamedTable : Reading
{
    internal NamedTable(TableId id, LifeTable table)
    {
        Id = id;
        Table = table;
    }

    /// <summary>Population, sex, years and source.</summary>
    public TableId Id { get; }

    /// <summary>The table.</summary>
    public LifeTable Table { get; }

    /// <summary>The select part of an insurer's table, of which <see cref="Table"/> is then the ultimate part.</summary>
    public SelectRates? Select { get; internal init; }

    internal override TableId Name => Id;

    /// <summary>The reasons of the reader's own material assumptions about the table.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The table before any causes were removed from it.</summary>
    internal LifeTable? WithAllCauses { get; init; }

    internal NamedTable With(LifeTable table) => new(Id, table) { Notes = Notes, WithAllCauses = WithAllCauses };

    /// <summary>The reasons of whatever a result for those alive at an age materially rests on, in reading or building.</summary>
    public IReadOnlyList<string> NotesAt(double age) =>
        Notes.Count == 0 ? Table.NotesAt(age) : [.. Notes.Union(Table.NotesAt(age))];
}

/// <summary>How much a notice matters.</summary>
public enum Severity
{
    /// <summary>Something was assumed, skipped, or marked missing by the publisher.</summary>
    Info,

    /// <summary>The data were used, but look doubtful.</summary>
    Warning,

    /// <summary>A table or file could not be used.</summary>
    Rejected,
}

/// <summary>Something to know about the input. An assumption that holds for many tables of a file comes once.</summary>
public sealed class Notice : Reading
{
    internal Notice(Reason reason, string message, Place place, TableId? table = null)
        : this(SeverityOf(reason), reason, message, place, table) { }

    internal Notice(InputException refusal, Place place, TableId? table = null)
        : this(Severity.Rejected, Reasons.Named(refusal.Reason), refusal.Message, place, table) =>
        Remedies = refusal.Remedies;

    internal Notice(FileFault fault, Place place, TableId? table = null)
        : this(Severity.Rejected, fault.Reason, fault.Message, place, table) => Remedies = fault.Remedies;

    /// <summary>For a cause that matters more or less than usual, as a stray file in a folder does.</summary>
    internal Notice(Severity severity, Reason reason, string message, Place place, TableId? table = null)
    {
        Severity = severity;
        Reason = reason.Name;
        Message = message;
        File = place.File;
        Sheet = place.Sheet;
        Line = place.Line;
        Table = table;
    }

    /// <summary>How much it matters.</summary>
    public Severity Severity { get; }

    /// <summary>A stable name for the cause, such as <c>SURVIVORS_RISE</c>.</summary>
    public string Reason { get; }

    /// <summary>The cause in plain words.</summary>
    public string Message { get; }

    /// <summary>The file.</summary>
    public string File { get; }

    /// <summary>The workbook's sheet, if any.</summary>
    public string? Sheet { get; }

    /// <summary>The line or row, from 1, if one is at fault.</summary>
    public long? Line { get; }

    /// <summary>The table, if the notice is about one.</summary>
    public TableId? Table { get; }

    /// <summary>Options that would settle the matter; any one will do.</summary>
    public IReadOnlyList<Remedy> Remedies { get; internal init; } = [];

    /// <summary>Whether it would come again for each table of its file.</summary>
    internal bool IsOfFile { get; init; }

    internal override TableId? Name => Table;

    /// <summary>Under a recipe the roles are in it, so no mapping of columns can be given beside it.</summary>
    internal Notice ForRecipe()
    {
        string[] roles = [.. Remedies.Where(remedy => remedy.Option == "columns").Select(remedy => remedy.Value)];
        if (roles.Length == 0)
        {
            return this;
        }

        string message =
            $"{Message} Change the roles in the recipe, as ROLE=HEADER would: {string.Join(" or ", roles)}.";
        return Without("columns", message);
    }

    /// <summary>The same, in these words, and with no remedy by that option.</summary>
    internal Notice Without(string option, string message) =>
        new(Severity, Reasons.Named(Reason), message, new(File, Sheet, Line), Table)
        {
            IsOfFile = IsOfFile,
            Remedies = [.. Remedies.Where(remedy => remedy.Option != option)],
        };

    internal bool Is(Reason reason) => Reason == reason.Name;

    internal static Severity SeverityOf(Reason reason) =>
        reason switch
        {
            { Refuses: true } or { Gravity: Gravity.Blocking } => Severity.Rejected,
            { Gravity: Gravity.Warning } => Severity.Warning,
            _ => Severity.Info,
        };
}

internal readonly record struct Place(string File, string? Sheet = null, long? Line = null)
{
    /// <summary>Whether the input came as numbers, so that only its name tells it from other input.</summary>
    public bool IsTyped { get; init; }

    public Place At(long? line) => this with { Line = line };
}

/// <summary>Marks what only the closing summary counts.</summary>
internal sealed class Tally : Reading
{
    public static readonly Tally FileRead = new();
    public static readonly Tally FileSkipped = new();
    public static readonly Tally FileRejected = new();

    /// <summary>Takes back the count of a file that turned out to give nothing.</summary>
    public static readonly Tally FileUnread = new();

    /// <summary>A column that the caller named is in no file, so some file was read otherwise than they asked.</summary>
    public static readonly Tally MappingUnmet = new();

    public static readonly Tally TableUnselected = new();
    public static readonly Tally TableUsed = new();
}

/// <summary>Something to be kept until all input is read. Whoever reads calls it in the order of the input.</summary>
internal sealed class Deferred(Action keep) : Reading
{
    public Action Keep { get; } = keep;
}
