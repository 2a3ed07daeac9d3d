namespace LifeGrpc.Formats;

/// <summary>A column of numbers, with the texts above it.</summary>
/// <param name="Index">From 0; -1 where the ages run across, so that a series is a row.</param>
/// <param name="Labels">The header cells in the column itself.</param>
/// <param name="Headings">Those to its left that may be merged over it.</param>
internal sealed record Column(int Index, string[] Labels, string[] Headings)
{
    public string Name => Labels.FirstOrDefault() ?? "";

    /// <summary>The labels read downward, for a name that is broken over rows.</summary>
    public string Joined { get; init; } = "";

    public Sex? Sex { get; init; }

    public Years? Years { get; init; }

    /// <summary>The sex or years of the nearest heading to the left.</summary>
    public Sex? HeadingSex { get; init; }

    public ColumnStyle Style { get; init; } = new(NumberStyle.Point);
}

/// <summary>A column that tells rows of one age apart, or describes them.</summary>
internal sealed record KeyColumn(int Index, string Name, ColumnKind? Kind)
{
    /// <summary>Whether it is part of a table's name even if the other keys would do.</summary>
    public bool IsShown { get; init; }

    /// <summary>Whether an empty cell means the one above.</summary>
    public bool FillsDown { get; init; }

    /// <summary>Whether the sample did not need it, so that later rows must show if it is a key or a flag.</summary>
    public bool IsUnproven { get; init; }

    /// <summary>A key without a header goes by its column's number.</summary>
    public static string NameOf(int column, string header) => header.Length > 0 ? header : $"#{column + 1}";
}

/// <summary>What all the rows of one block of a grid share.</summary>
internal sealed record Frame(int AgeColumn, string AgeHeader, KeyColumn[] Keys, Column[] Values)
{
    private const int LeastLettersInWord = 3; // Fewer make a symbol or a program's own name, such as t or V1.

    public Column[] Values { get; init; } = LetteredColumns.WithSexes(Values);

    public bool HasUnprovenKeys { get; } = Array.Exists(Keys, key => key.IsUnproven);

    /// <summary>Whether the first column is none of these, and so may mark a row as a total.</summary>
    public bool StartsWithNotes { get; } =
        AgeColumn > 0 && Keys.All(key => key.Index > 0) && Values.All(column => column.Index > 0);

    /// <summary>The line of the header, or of the first row where there is none.</summary>
    public long Line { get; init; }

    /// <summary>Whether an empty cell of the ages means the one above.</summary>
    public bool AgeFillsDown { get; init; }

    /// <summary>Its roles, if a recipe gives them.</summary>
    public StatedRoles? Stated { get; init; }

    /// <summary>Whether a word or the user named the ages, so that these numbers were meant as a table by age.</summary>
    public bool AgesAreNamed { get; init; }

    /// <summary>The block's place among those that stand side by side, from 1; 0 if it stands alone.</summary>
    public int Number { get; init; }

    /// <summary>Days, weeks or months, if the header of the ages says so.</summary>
    public Meaning? AgeUnit { get; } = AgeLabel.UnitOfHeader(AgeHeader);

    /// <summary>Whether the header of the ages has a word, and none for age or for a unit of time.</summary>
    public bool AgeHeaderIsOtherWord { get; } =
        AgeHeader.Count(char.IsLetter) >= LeastLettersInWord
        && Headers.KindOf(AgeHeader) is not (ColumnKind.Age or ColumnKind.Year)
        && !Vocabulary.Mentions(AgeHeader, Meaning.Age)
        && !Vocabulary.Mentions(AgeHeader, Meaning.Year)
        && AgeLabel.UnitIn(AgeHeader) is null;

    /// <summary>Whether the ages are those reached in the calendar year.</summary>
    public bool AgeIsReached { get; } = Vocabulary.Mentions(AgeHeader, Meaning.Reached);

    /// <summary>Equal for two blocks if one could continue the other.</summary>
    public int SignatureCode { get; init; } =
        string.Join(
                '\u001F',
                Values.Select(column =>
                    $"{Headers.MeasureOf(column.Name)?.ToString() ?? Labels.Rest(column.Name)} {column.Sex ?? column.HeadingSex} {column.Years}"
                )
            )
            .GetHashCode(StringComparison.Ordinal);

    // Frames are told apart as objects: two that look alike may still stand in different places.
    public bool Equals(Frame? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}
