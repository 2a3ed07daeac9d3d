namespace LifeGrpc.Formats;

/// <summary>Where a grid of lifespans has what; -1 for a column that it lacks.</summary>
internal sealed record LifespanColumns(int Age, int Event, int Entry, int AtRisk)
{
    public static readonly string[] Roles = ["lifespan", "event", "entry"];

    /// <summary>Whether a 1 under the event says that the life was censored.</summary>
    public bool MarksCensoring { get; private init; }

    public (int Column, ColumnKind Kind)[] Keys { get; private init; } = [];

    public bool IsCurve => AtRisk >= 0;

    public static LifespanColumns? Find(Row header, Row[] sample, ColumnMapping mapping)
    {
        int Named(Meaning meaning) => Array.FindIndex(header.Cells, cell => Vocabulary.Is(cell.Text, meaning));
        int Mapped(string role, int otherwise)
        {
            if (mapping.Entries.FirstOrDefault(entry => entry.Role == role) is not { } entry)
            {
                return otherwise;
            }

            if (entry.IsNone)
            {
                return -1;
            }

            if (entry.Find([header]).ToArray() is not [var column, ..])
            {
                throw new FileFault(
                    Reasons.ColumnsNotFound,
                    $"There is no column {FileFault.Quote(entry.Header)}. Headers found: {header.Text}.",
                    header.Line
                );
            }

            return column;
        }

        if (
            !mapping.Names("lifespan") && mapping.Entries.Any(entry => entry.Measure is not null || entry.Role == "age")
        )
        {
            return null;
        }

        bool curve = Named(Meaning.CurveAtRisk) >= 0 && Named(Meaning.CurveEvents) >= 0;
        int censoring = curve || mapping.Names("event") || Named(Meaning.Event) >= 0 ? -1 : Named(Meaning.Censoring);
        int happened = curve ? Named(Meaning.CurveEvents) : Mapped("event", Math.Max(Named(Meaning.Event), censoring));
        bool marksLives =
            happened >= 0
            && (
                curve
                || sample.All(row =>
                    row[happened].Text is "0" or "1" or "2"
                    || EventOf(row[happened].Text) is not null
                    || Numbers.IsMissing(row[happened].Text)
                )
            );

        // A time or an age is a lifespan only beside what became of each life.
        int age = Mapped(
            "lifespan",
            Named(Meaning.Lifespan) is < 0 && marksLives ? Named(Meaning.Time) : Named(Meaning.Lifespan)
        );
        bool IsTally(Cell cell, int column) =>
            column != age
            && column != happened
            && (
                Headers.SymbolOf(cell.Text) is not null
                || Headers.NamesMeasure(cell.Text)
                || Vocabulary.Is(cell.Text, Meaning.Frequency)
                || Headers.KindOf(cell.Text) == ColumnKind.Value
            );
        if (
            age < 0
            || (
                !curve
                && !mapping.Names("lifespan")
                && (header.Cells.Where(IsTally).Any() || (happened >= 0 && !marksLives))
            )
        )
        {
            return null;
        }

        var columns = new LifespanColumns(
            age,
            happened,
            Mapped("entry", Named(Meaning.Entry)),
            curve ? Named(Meaning.CurveAtRisk) : -1
        )
        {
            MarksCensoring = censoring >= 0,
        };
        return columns with
        {
            Keys =
            [
                .. header
                    .Cells.Index()
                    .Where(cell => columns.KindOf(cell.Index) is null)
                    .SelectMany(cell => KeyRole(header, cell.Index, mapping), (cell, role) => (cell.Index, role)),
            ],
        };
    }

    public static double? EventOf(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "dead" or "died" or "death" or "1.0" => 1,
            "false" or "no" or "alive" or "censored" or "lost" or "0.0" => 0,
            _ => null,
        };

    public string? KindOf(int column) =>
        Array.IndexOf([Age, Event, Entry, AtRisk], column) switch
        {
            3 => "at risk",
            >= 0 and var role => Roles[role],
            _ => Keys.Any(key => key.Column == column) ? "key" : null,
        };

    /// <summary>An individual has many traits, so only these split the lives unasked.</summary>
    private static ColumnKind[] KeyRole(Row header, int column, ColumnMapping mapping)
    {
        if (mapping.Entries.FirstOrDefault(entry => entry.Find([header]).Contains(column)) is { } entry)
        {
            return Enum.TryParse(entry.Role, ignoreCase: true, out ColumnKind mapped) ? [mapped] : [];
        }

        ColumnKind? role = Vocabulary.Is(header[column].Text, Meaning.Group)
            ? ColumnKind.Key
            : Headers.KindOf(header[column].Text);
        return
            role is ColumnKind.Sex or ColumnKind.Population or ColumnKind.Key
            && !mapping.Names(role.Value.ToString().ToLowerInvariant())
            ? [role.Value]
            : [];
    }
}
