namespace LifeGrpc.Formats;

/// <summary>What the header and the first rows show of a column that may be one of lifespans.</summary>
internal sealed class SampledColumn(HeadedGrid grid, int index, Row[] rows)
{
    public const int FewestToTell = 10; // In fewer rows, a column may count up, or hold two values, by chance.
    private const double MostSteps = 0.8; // A table by age falls back only where a new group starts.

    private const double LeastFirstShare = 0.9; // A curve may be drawn from its first deaths on.
    private const int RiseDecimals = 6;

    private const double GreatestLeastWeight = 2; // Some rows stand for one or two lives; few bodies weigh just that.

    private static readonly Meaning[] Times =
    [
        Meaning.Lifespan,
        Meaning.Time,
        Meaning.Entry,
        Meaning.LastSeen,
        Meaning.ExitDate,
        Meaning.BirthDate,
    ];

    public int Index => index;
    public string Header { get; } = grid[index];

    /// <summary>What a mapping would call it.</summary>
    public string Name => Header.Length == 0 || Header.AsSpan().ContainsAny(",+=") ? $"#{index + 1}" : Header;
    public string[] Texts => field ??= [.. rows.Select(row => row[index]).Where(IsKnown).Select(cell => cell.Text)];
    public string[] Codes => field ??= [.. Texts.Distinct()];

    /// <summary>One for each row; NaN for what is no number.</summary>
    public double[] ByRow =>
        field ??= Array.ConvertAll(rows, row =>
            Numbers.TryParse(row[index], grid.Style, out double value, out _) ? value : double.NaN
        );
    public double[] Values => field ??= Array.FindAll(ByRow, double.IsFinite);
    public double[] Rises => field ??= [.. Values.Rises()];

    public bool IsNumeric => Values.Length > 0 && Values.Length == Texts.Length;
    public bool IsWhole => IsNumeric && Values.All(double.IsInteger);

    /// <summary>Whether a weight could be a number of lives, and no body's mass.</summary>
    public bool MayCountLives => IsWhole && Values.Min() <= GreatestLeastWeight;

    /// <summary>Whether a number of lives could as well be the number that each bears.</summary>
    public bool MayNumberLives =>
        Is(Meaning.Numbering)
        || (rows.Length >= FewestToTell && Rises.Count(rise => rise > 0) >= MostSteps * Rises.Length);

    /// <summary>Whether it numbers the rows, of which some may have been taken out.</summary>
    public bool IsSerial =>
        rows.Length >= FewestToTell
        && Codes.Length == rows.Length
        && Rises.Count(rise => rise == 1).IsMostOf(Rises.Length);
    public bool HoldsDates =>
        Texts.Any(DateReader.LooksLikeDate)
        || (!IsPeople && Texts.Count(DateReader.IsPackedDate).IsMostOf(Texts.Length));
    public bool HoldsYears => Texts.Length > 0 && Texts.All(Labels.IsCalendarYear);
    public bool HoldsFates => Codes.All(EventCodes.IsUsual);
    public bool IsCalledEvent => Is(Meaning.Event) || Is(Meaning.Censoring) || Is(Meaning.Living);
    public bool IsAge => Headers.KindOf(Header) == ColumnKind.Age && !Is(Meaning.Total);
    public bool IsPeople => IsNumeric && (Headers.MeasureOf(Header) == Measure.People || Is(Meaning.AtRisk));

    /// <summary>Whether only some rows fill it, with values or with any marks.</summary>
    public bool IsPartlyFilled =>
        new[] { Texts.Length, rows.Count(row => !row[index].IsEmpty) }.Any(count => count > 0 && count < rows.Length);

    /// <summary>Whether it rises as the ages of a table do. Tables that are mixed together repeat each age.</summary>
    public bool IsByAge =>
        !HoldsDates && Rises.Count(rise => rise > 0 || (rise == 0 && IsAge)) >= MostSteps * Rises.Length;

    /// <summary>Whether it rises by the same step wherever it does not start again.</summary>
    public bool IsEven =>
        Rises.Where(rise => rise >= 0).DistinctBy(rise => Math.Round(rise, RiseDecimals)).Count() <= 1;

    /// <summary>Whether it is a share that falls from 1 or 100, or from just below.</summary>
    public bool LooksLikeSurvival =>
        IsNumeric
        && !IsWhole
        && Values[0] is (> LeastFirstShare and <= 1) or (> 100 * LeastFirstShare and <= 100)
        && Values.Min() >= 0
        && Values[^1] < Values[0]
        && Rises.Count(rise => rise <= 0) >= MostSteps * Rises.Length;

    /// <summary>Whether its header is that of a table's measure, or of a number of lives.</summary>
    public bool Counts =>
        Headers.SymbolOf(Header) is not null
        || Headers.NamesMeasure(Header)
        || Is(Meaning.Frequency)
        || Headers.KindOf(Header) == ColumnKind.Value;
    public bool IsOfTable => Counts && !Times.Any(Is);

    public static SampledColumn[] Of(HeadedGrid grid, Row[] rows) =>
        [.. grid.Columns.Select(column => new SampledColumn(grid, column, rows))];

    private static bool IsKnown(Cell cell) => !cell.IsError && !Numbers.IsMissing(cell.Text);

    public string TextAt(int row) => rows[row][index].Text;

    public bool Is(Meaning meaning) => Headers.IsCalled(Header, meaning);

    public bool Mentions(Meaning meaning) => Vocabulary.Mentions(Header, meaning);

    public int RowsBelow(SampledColumn other) => ByRow.Zip(other.ByRow).Count(pair => pair.First < pair.Second);

    /// <summary>Whether it is another column plus a constant, as an age from the egg is beside one from hatching.</summary>
    public bool IsShifted(SampledColumn other) =>
        ByRow.Zip(other.ByRow, (own, theirs) => Math.Round(own - theirs, 6)).Distinct().Count() == 1;

    public bool IsMostlyBelow(SampledColumn other) => RowsBelow(other).IsMostOf(rows.Length);
}
