namespace LifeGrpc.Formats;

/// <summary>Puts in a block's cells what its recipe says that they mean. Rows must come in order.</summary>
/// <param name="columns">The block's columns.</param>
/// <param name="missing">Its codes for a missing number.</param>
internal sealed class Recoder(PlacedColumn[] columns, IReadOnlyList<string> missing)
{
    // Widths such as 0.1 add up with noise past these.
    private const int AgeDecimals = 12;

    private readonly Dictionary<int, Cell> _above = [];
    private readonly int _leastWidth = columns.Where(Changes).Select(column => column.Index + 1).DefaultIfEmpty().Max();
    private string[] _keys = [];
    private double _nextAge;

    public bool ChangesCells { get; } = missing.Count > 0 || columns.Any(Changes);

    /// <summary>A cell with the text that a column's values give it.</summary>
    public static Cell Relabelled(Cell cell, RecipeColumn column) =>
        column.Role != RecipeRoles.MeasureKey && column.Values.TryGetValue(cell.Text, out string? meant)
            ? Cell.OfText(meant)
            : cell;

    public Row Recode(Row row)
    {
        if (!ChangesCells)
        {
            return row;
        }

        Cell[] cells = [.. Enumerable.Range(0, Math.Max(_leastWidth, row.Cells.Length)).Select(index => row[index])];
        foreach (PlacedColumn column in columns)
        {
            RecipeColumn stated = StatedUnder(column);
            foreach (int index in column.Indexes.TakeWhile(index => index < cells.Length))
            {
                cells[index] = Meant(stated.FillsDown ? FilledDown(row[index], index) : row[index], stated);
            }
        }

        if (Array.Find(columns, column => column.Role == RecipeRoles.Width) is { } widths)
        {
            cells[widths.Index] = AgeGroup(cells, widths, row.Line);
        }

        return new(row.Line, cells, row.Terminated);
    }

    private static bool Changes(PlacedColumn column)
    {
        bool relabels = column.Stated.Values.Count > 0 && column.Role != RecipeRoles.MeasureKey;
        return relabels || column.Stated.FillsDown || column.Role == RecipeRoles.Width;
    }

    /// <summary>Under ages that run across stand the numbers of the block's one measure.</summary>
    private RecipeColumn StatedUnder(PlacedColumn column) =>
        column.Stated.LastColumn is null
            ? column.Stated
            : columns.First(other => other != column && !other.IsKey).Stated;

    private Cell FilledDown(Cell cell, int index)
    {
        if (!cell.IsEmpty)
        {
            _above[index] = cell;
        }

        return _above.GetValueOrDefault(index, cell);
    }

    private Cell Meant(Cell cell, RecipeColumn column)
    {
        bool holdsNumbers = column.Role != RecipeRoles.Age && RecipeRoles.KeyOf(column.Role) is null;
        return holdsNumbers && missing.Contains(cell.Text) ? new("") : Relabelled(cell, column);
    }

    /// <summary>Ages start again with each table. A group without a width is open.</summary>
    private Cell AgeGroup(Cell[] cells, PlacedColumn widths, long line)
    {
        Cell cell = cells[widths.Index];
        NumberStyle style = widths.Stated.DecimalComma ? NumberStyle.Comma : NumberStyle.Point;
        if (!Numbers.TryParse(cell, style, out double width, out _) || width <= 0)
        {
            throw new FileFault(
                Reasons.BadAge,
                $"{FileFault.Quote(cell.Text)} is not the width of an age group.",
                line
            );
        }

        string[] keys =
        [
            .. columns.Where(column => column.IsKey).Select(key => cells.ElementAtOrDefault(key.Index).Text),
        ];
        double start = keys.SequenceEqual(_keys) ? _nextAge : 0;
        _keys = keys;
        _nextAge = Math.Round(start + width, AgeDecimals);
        return new(
            double.IsNaN(width)
                ? FormattableString.Invariant($"{start}+")
                : FormattableString.Invariant($"{start}-{_nextAge}")
        );
    }
}
