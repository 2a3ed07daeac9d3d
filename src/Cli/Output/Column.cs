using LifeGrpc.Server;

namespace LifeGrpc.Cli;

/// <summary>A column of output, holding either text or numbers.</summary>
internal sealed record Column<T>(string Name)
{
    public Func<T, string>? Text { get; init; }

    public Func<T, double?>? Number { get; private init; }

    /// <summary>Decimals on a screen; null for as many as the number needs, up to four.</summary>
    public int? Decimals { get; private init; }

    /// <summary>Where a row's result holds the column as little-endian doubles: those of all its rows, or none.</summary>
    public Func<T, ReadOnlyMemory<byte>>? Packed { get; init; }

    /// <summary>Whether the text is the same in all the rows of the result that a row is from.</summary>
    public Func<T, bool>? IsSameInResult { get; init; }

    /// <summary>For the column of keys: the table that has them.</summary>
    public Func<T, TableId?>? KeysOf { get; init; }

    /// <summary>Left off a screen when it is the same in every row.</summary>
    public bool IsDetail { get; init; }

    /// <summary>Tells a row from others, and so is repeated when a screen's table is split.</summary>
    public bool NamesRow { get; init; }

    /// <summary>Names a row only among those of one result, and so has no place in their summary.</summary>
    public bool NamesPart { get; init; }

    /// <summary>The same for all the rows of a result, so a screen shows it once, in a summary above them.</summary>
    public bool IsSummary { get; init; }

    public Prominence Prominence { get; init; }

    /// <summary>Shown to four significant digits, as its values may be tiny or large.</summary>
    public bool VariesInSize { get; init; }

    /// <summary>Always left off a screen.</summary>
    public bool IsTooWide { get; init; }

    public Column(string name, Func<T, string> text)
        : this(name) => Text = text;

    public Column(string name, int? decimals, Func<T, double?> number)
        : this(name)
    {
        Decimals = decimals;
        Number = number;
    }

    /// <summary>The value as a screen shows it.</summary>
    public string Shown(T row)
    {
        if (Text is not null)
        {
            return Terminal.Harmless(Text(row));
        }

        string format = Decimals is { } decimals ? $"F{decimals}" : "0.####";
        format = VariesInSize ? "g4" : format;
        string text = Number!(row)?.ToString(format, System.Globalization.CultureInfo.InvariantCulture) ?? "";
        bool isZero = !text.AsSpan().ContainsAnyExcept("-0.");
        return isZero ? text.TrimStart('-') : text;
    }
}

internal static class Columns
{
    /// <summary>A result's own columns between those that name its table.</summary>
    public static Column<T>[] Around<T>(Func<T, TableId?> table, params IEnumerable<Column<T>> own) =>
        [
            new("population", row => table(row)?.Population ?? "") { NamesRow = true },
            new("sex", row => Words.Sexes.For(table(row)?.Sex ?? default)) { NamesRow = true },
            new("year", OncePer(table, Words.Years)) { NamesRow = true },
            .. own,
            new("kind", row => Words.Kinds.For(table(row)?.Kind ?? default)) { IsDetail = true, NamesRow = true },
            new("grid", row => table(row)?.Grid ?? "") { IsDetail = true, NamesRow = true },
            new("keys", OncePer(table, Words.Keys)) { NamesRow = true, KeysOf = table },
            new("source", row => table(row)?.Source ?? "") { IsTooWide = true },
        ];

    /// <summary>The order for people. Programs get the columns as they were given.</summary>
    public static Column<T>[] AnswerFirst<T>(Column<T>[] columns) =>
        Array.TrueForAll(columns, column => column.Prominence == Prominence.Usual)
            ? columns
            : [.. columns.OrderByDescending(column => column.NamesRow).ThenByDescending(column => column.Prominence)];

    public static Column<T> Notes<T>(Func<T, IReadOnlyList<string>> notes) =>
        new("notes", row => notes(row).Count == 0 ? "" : string.Join(' ', notes(row)));

    /// <summary>Works a value out anew only when a row has another owner, such as a table, than the row before.</summary>
    public static Func<T, TValue> OncePer<T, TOwner, TValue>(Func<T, TOwner> ownerOf, Func<TOwner, TValue> valueOf)
        where TOwner : class?
    {
        (TOwner Owner, TValue Value)? last = null;
        return row =>
        {
            TOwner owner = ownerOf(row);
            if (last is not { } known || known.Owner != owner)
            {
                known = (owner, valueOf(owner));
                last = known;
            }

            return known.Value;
        };
    }

    public static double? If(bool present, double value) => present ? value : null;
}
