namespace LifeGrpc.Formats;

/// <summary>What a table's years mean.</summary>
public enum TableKind
{
    /// <summary>Not stated.</summary>
    Unspecified,

    /// <summary>The mortality of those calendar years.</summary>
    Period,

    /// <summary>The mortality of people born in those years.</summary>
    Cohort,
}

/// <summary>Calendar years, both ends included.</summary>
/// <param name="First">The first year.</param>
/// <param name="Last">The last year.</param>
public readonly record struct Years(int First, int Last);

/// <summary>Names a table. Text comes from the input as it is.</summary>
public sealed record TableId
{
    // The keys that the reader adds to say where in a workbook a table stands.
    internal const string SheetKey = "sheet";
    internal const string TitleKey = "title";

    /// <summary>An HMD code such as FRATNP, a population column's value, or else the file's name.</summary>
    public string Population { get; init; } = "";

    /// <summary>Whom the table describes.</summary>
    public Sex Sex { get; init; }

    /// <summary>The years covered, if known.</summary>
    public Years? Years { get; init; }

    /// <summary>Period or cohort.</summary>
    public TableKind Kind { get; init; }

    /// <summary>Width of the age groups by number of years, as HMD writes it: 1x1, 5x10.</summary>
    public string Grid { get; init; } = "";

    /// <summary>The file; an archive's entry follows the archive's name after a slash.</summary>
    public string Source { get; init; } = "";

    /// <summary>Other key columns, in the file's order.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Keys { get; init; } = [];

    internal Aliases Aliases { get; init; } = Aliases.None;
    internal int YearCount => Years is { } span ? span.Last - span.First + 1 : 1;

    /// <summary>The name of a file's tables until something in it says more.</summary>
    internal static TableId OfFile(string path)
    {
        string name = path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        return new() { Population = Path.GetFileNameWithoutExtension(name), Source = path };
    }

    internal TableId WithGridOf(ReadOnlySpan<double> ages) => this with { Grid = GridOf(ages, YearCount) };

    /// <summary>Every result repeats its table's name, so a long one could fill any memory.</summary>
    internal void RequireShort()
    {
        int length = Population.Length;
        for (int i = 0; i < Keys.Count; i++)
        {
            length += Keys[i].Key.Length + Keys[i].Value.Length;
        }

        RequireShort(length, null);
    }

    internal static void RequireShort(int length, long? line)
    {
        const int MostLength = 4096;
        if (length > MostLength)
        {
            throw FileFault.Limit("MaxNameLength", MostLength, "A table's name", line);
        }
    }

    /// <summary>The age part is the width of the middle interval, as titles sometimes misdescribe it.</summary>
    internal static string GridOf(ReadOnlySpan<double> ages, int years)
    {
        double width = ages.Length < 2 ? 1 : Math.Round(ages[ages.Length / 2] - ages[ages.Length / 2 - 1], 6);
        return (width, years) switch
        {
            (1, 1) => "1x1",
            (5, 1) => "5x1",
            _ => FormattableString.Invariant($"{width}x{years}"),
        };
    }
}

/// <summary>What else selects a table: codes for its place, and keys that are not shown.</summary>
internal sealed record Aliases(IReadOnlyList<string> Places, IReadOnlyList<KeyValuePair<string, string>> Keys)
{
    public static Aliases None { get; } = new([], []);

    // They are no part of a table's name, so they must not tell two names apart.
    public bool Equals(Aliases? other) => other is not null;

    public override int GetHashCode() => 0;
}
