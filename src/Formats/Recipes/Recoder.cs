namespace LifeGrpc.Formats;

/// <summary>Puts in a block's cells what its recipe says that they mean. Rows must come in order.</summary>
/// <param name="columns">The block's columns.</param>
/// <param name="missing">Its codes for a missing number.</param>
internal sealed class Recoder(PlacedColumn[] columns, IReadOnlyList<string> missing)
{
    // Widths such as 0.1 add up with noise past these.
    private const int AgeDecimals = 12;

    private const string AnyOther = "*";

    private readonly Dictionary<int, Cell> _above = [];
    private readonly Dictionary<(string Series, int Column), (double Age, double Total)> _totals = [];
    private readonly int _leastWidth = columns.Where(Changes).Select(column => column.Index + 1).DefaultIfEmpty().Max();
    private string? _series;
    private double _nextAge;

    public bool ChangesCells { get; } = missing.Count > 0 || columns.Any(Changes);

    /// <summary>A cell with the text that a column's values give it.</summary>
    public static Cell Relabelled(Cell cell, RecipeColumn column)
    {
        string? meant = column.Values.GetValueOrDefault(cell.Text) ?? column.Values.GetValueOrDefault(AnyOther);
        return meant is null || column.Role == RecipeRoles.MeasureKey ? cell : Cell.OfText(meant);
    }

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
                Cell written = row[column.CopyOf ?? index];
                cells[index] = Meant(stated.FillsDown ? FilledDown(written, index) : written, stated);
            }
        }

        foreach (PlacedColumn totals in columns.Where(column => column.Stated.RunningTotal))
        {
            cells[totals.Index] = Rise(cells, totals, row.Line);
        }

        if (Array.Find(columns, column => column.Role == RecipeRoles.Width) is { } widths)
        {
            cells[widths.Index] = AgeGroup(cells, widths, row.Line);
        }

        if (Array.Find(columns, column => column.Stated.CountsAges) is { } ages)
        {
            cells[ages.Index] = Cell.OfNumber(NextAge(cells, width: 1));
        }

        return new(row.Line, cells, row.Terminated);
    }

    /// <summary>A row that is no data may still have the label that later rows fill down from.</summary>
    public void PassOver(Row row)
    {
        foreach (PlacedColumn key in columns.Where(column => column.Stated.FillsDown && column.Index >= 0))
        {
            FilledDown(row[key.Index], key.Index);
        }
    }

    private static bool Changes(PlacedColumn column)
    {
        bool relabels = column.Stated.Values.Count > 0 && column.Role != RecipeRoles.MeasureKey;
        return relabels
            || column.Stated.FillsDown
            || column.Stated.RunningTotal
            || column.Role == RecipeRoles.Width
            || column.Stated.CountsAges
            || column.CopyOf is not null;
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

    private string SeriesOf(Cell[] cells) =>
        string.Join('\u001F', columns.Where(one => one.IsKey).Select(key => cells.ElementAtOrDefault(key.Index).Text));

    /// <summary>A total starts again where the keys change or the age falls. A blank leaves it as it was.</summary>
    private Cell Rise(Cell[] cells, PlacedColumn totals, long line)
    {
        int ageColumn = columns.First(column => column.Role is RecipeRoles.Age or LifeColumns.Lived).Index;
        double age = AgeLabel.Parse(cells.ElementAtOrDefault(ageColumn).Text ?? "", null)?.Start ?? double.NaN;
        if (!Numbers.TryParse(cells[totals.Index], totals.Style, out double total, out _) || double.IsNaN(total))
        {
            return cells[totals.Index];
        }

        (string, int) series = (SeriesOf(cells), totals.Index);
        (double Age, double Total) before = _totals.GetValueOrDefault(series, (double.PositiveInfinity, 0));
        double rise = age < before.Age ? total : total - before.Total;
        if (age == before.Age || rise < 0)
        {
            string fault = age == before.Age ? "has this age twice" : "falls here";
            string message =
                $"The running total {FileFault.Quote(totals.Name)} {fault}. If cages or vials are mixed, give each column that tells them apart the role alias. If it is a slip, correct it, or list its row in skip_rows.";
            throw new FileFault(Reasons.ContradictoryInput, message, line);
        }

        _totals[series] = (age, total);
        return Cell.OfNumber(rise);
    }

    /// <summary>Where the row's group starts. Ages start again with each table.</summary>
    private double NextAge(Cell[] cells, double width)
    {
        string series = SeriesOf(cells);
        double start = series == _series ? _nextAge : 0;
        _series = series;
        _nextAge = Math.Round(start + width, AgeDecimals);
        return start;
    }

    /// <summary>A group without a width is open.</summary>
    private Cell AgeGroup(Cell[] cells, PlacedColumn widths, long line)
    {
        Cell cell = cells[widths.Index];
        if (!Numbers.TryParse(cell, widths.Style, out double width, out _) || width <= 0)
        {
            string message = $"{FileFault.Quote(cell.Text)} is not the width of an age group.";
            throw new FileFault(Reasons.BadAge, message, line);
        }

        double start = NextAge(cells, width);
        string end = double.IsNaN(width) ? "+" : FormattableString.Invariant($"-{_nextAge}");
        return new(FormattableString.Invariant($"{start}{end}"));
    }
}
