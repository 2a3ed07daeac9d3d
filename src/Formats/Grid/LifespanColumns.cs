namespace LifeGrpc.Formats;

/// <summary>Where a grid of lifespans has what.</summary>
internal sealed record LifespanColumns(int Age)
{
    public static readonly string[] Roles = ["lifespan", "event", "entry"];

    public int? Event { get; private init; }

    public int? Entry { get; private init; }

    /// <summary>Only where each row is a step of a curve.</summary>
    public int? AtRisk { get; private init; }

    /// <summary>Whether a 1 under the event says that the life was censored.</summary>
    public bool MarksCensoring { get; private init; }

    public int[] Keys { get; private init; } = [];

    /// <summary>Null if the grid is not of lifespans.</summary>
    public static LifespanColumns? Find(HeadedGrid grid)
    {
        bool namesTable = grid.Mapping.Entries.Any(entry => entry.Measure is not null || entry.Role == "age");
        if (namesTable && !grid.Mapping.Names("lifespan"))
        {
            return null;
        }

        if ((OfCurve(grid) ?? OfLives(grid)) is not { } columns)
        {
            return null;
        }

        return columns with
        {
            Keys = [.. grid.Columns.Where(column => columns.RoleOf(column) is null && SplitsLives(grid, column))],
        };
    }

    public static double? EventOf(string text) =>
        text.ToLowerInvariant() switch
        {
            "1.0" => 1,
            "0.0" => 0,
            [>= '0' and <= '9', ..] => null,
            _ when Vocabulary.Is(text, Meaning.Dead) || Vocabulary.Is(text, Meaning.Yes) => 1,
            _ when Vocabulary.Is(text, Meaning.Alive) || Vocabulary.Is(text, Meaning.No) => 0,
            _ => null,
        };

    public string? RoleOf(int column) =>
        column switch
        {
            _ when column == Age => "lifespan",
            _ when column == Event => "event",
            _ when column == Entry => "entry",
            _ when column == AtRisk => "at risk",
            _ => Keys.Contains(column) ? "key" : null,
        };

    private static LifespanColumns? OfCurve(HeadedGrid grid)
    {
        if (grid.Called(Meaning.CurveAtRisk) is not { } atRisk || grid.Called(Meaning.CurveEvents) is not { } events)
        {
            return null;
        }

        int? age = Named(grid, "lifespan", grid.Called(Meaning.Lifespan) ?? grid.Called(Meaning.Time));
        return age is null ? null : new(age.Value) { Event = events, AtRisk = atRisk };
    }

    private static LifespanColumns? OfLives(HeadedGrid grid)
    {
        int? fate = Named(grid, "event", grid.Called(Meaning.Event) ?? grid.Called(Meaning.Censoring));
        bool marksLives = fate is { } marks && grid.Sample.All(row => IsFate(row[marks].Text));

        // A time or an age is a lifespan only beside what became of each life.
        int? called = grid.Called(Meaning.Lifespan) ?? (marksLives ? grid.Called(Meaning.Time) : null);
        if (Named(grid, "lifespan", called) is not { } age)
        {
            return null;
        }

        bool isTally = grid.Columns.Any(column => column != age && column != fate && CountsLives(grid[column]));
        if (!grid.Mapping.Names("lifespan") && (isTally || (fate is not null && !marksLives)))
        {
            return null;
        }

        return new(age)
        {
            Event = fate,
            Entry = Named(grid, "entry", grid.Called(Meaning.Entry)),
            MarksCensoring = !grid.Mapping.Names("event") && fate is not null && fate == grid.Called(Meaning.Censoring),
        };
    }

    private static bool IsFate(string text) =>
        text is "0" or "1" or "2" || EventOf(text) is not null || Numbers.IsMissing(text);

    private static bool CountsLives(string header) =>
        Headers.SymbolOf(header) is not null
        || Headers.NamesMeasure(header)
        || Vocabulary.Is(header, Meaning.Frequency)
        || Headers.KindOf(header) == ColumnKind.Value;

    private static int? Named(HeadedGrid grid, string role, int? otherwise)
    {
        if (grid.Mapping.Entries.FirstOrDefault(entry => entry.Role == role) is not { } entry)
        {
            return otherwise;
        }

        if (!entry.IsNone && grid.Named(role).Length == 0)
        {
            throw new FileFault(
                Reasons.ColumnsNotFound,
                $"There is no column {FileFault.Quote(entry.Header)}. Headers found: {grid.Header.Text}.",
                grid.Header.Line
            );
        }

        return entry.IsNone ? null : grid.Named(role)[0];
    }

    /// <summary>An individual has many traits, so only these split the lives unasked.</summary>
    private static bool SplitsLives(HeadedGrid grid, int column)
    {
        if (grid.Mapping.Entries.Any(entry => entry.Find([grid.Header]).Contains(column)))
        {
            return grid.KindOf(column) != ColumnKind.Value;
        }

        bool isGroup = Vocabulary.Is(grid[column], Meaning.Group) || grid.KindOf(column) == ColumnKind.Key;
        return isGroup ? !grid.Mapping.Names("key") : grid.KindOf(column) is ColumnKind.Sex or ColumnKind.Population;
    }
}
