using System.Globalization;

namespace LifeGrpc.Formats;

/// <summary>A recipe's column, and where a sheet has it.</summary>
/// <param name="Stated">What the recipe says.</param>
/// <param name="Index">From 0; -1 for the measure of a grid whose ages run across.</param>
/// <param name="Name">What it is called in results and messages.</param>
internal sealed record PlacedColumn(RecipeColumn Stated, int Index, string Name)
{
    public string Role => Stated.Role;
}

/// <summary>Picks one block's rows from a sheet's, and puts in their cells what the recipe says that they mean.</summary>
internal sealed class BlockRows(RecipeBlock block)
{
    private readonly HashSet<long> _skipped = [.. block.SkipRows];
    private readonly Dictionary<int, Cell> _above = [];
    private Row? _header;
    private string _keys = "";
    private double _age;

    public RecipeBlock Block => block;

    /// <summary>Empty if there is none.</summary>
    public Row Header => _header ?? new(block.HeaderRow ?? 0, [], true);

    /// <summary>The columns that have roles, once the header has gone by.</summary>
    /// <exception cref="FileFault">The sheet's headers are not the recipe's.</exception>
    public PlacedColumn[] Columns => field ??= [.. block.Columns.Where(column => column.Role.Length > 0).Select(Place)];

    public bool HasData { get; private set; }

    /// <summary>Whether every row from the first is data, and means what it says.</summary>
    public bool IsPlain =>
        block is { LastRow: null, SkipRows: [], Missing: [] }
        && Array.TrueForAll(Columns, column => column.Role != RecipeRoles.Width && !Changes(column));

    /// <summary>Whether a row is this block's header, or one that the recipe passes over on purpose.</summary>
    public bool AccountsFor(Row row) => ReferenceEquals(row, _header) || _skipped.Contains(row.Line);

    /// <summary>The row as the recipe means it; null if it is none of the block's data. Rows must come in order.</summary>
    public Row? Take(Row row)
    {
        if (_header is null && (block.HeaderRow is { } line ? row.Line == line && line > 0 : row.Filled > 0))
        {
            _header = row;
            return null;
        }

        bool isOutside = row.Line < block.HeaderRow || row.Line < block.FirstRow || row.Line > block.LastRow;
        if (isOutside || _skipped.Contains(row.Line) || IsEmpty(row))
        {
            return null;
        }

        HasData = true;
        return Recoded(row);
    }

    /// <summary>The header's cells, with the labels of any ages in it as the recipe means them.</summary>
    public Row RecodedHeader(PlacedColumn ages) =>
        new(Header.Line, Array.ConvertAll(Header.Cells, cell => Recoded(cell, ages.Stated)), true);

    /// <summary>The headers of the columns that the block does not read.</summary>
    public IEnumerable<(int Column, string Header)> Unread() =>
        Header.Cells.Select((cell, column) => (column, cell.Text)).Where(at => at.Text.Length > 0 && !Reads(at.column));

    private static bool Changes(PlacedColumn column) =>
        column.Stated.FillsDown || (column.Stated.Values.Count > 0 && column.Role != RecipeRoles.MeasureKey);

    private static Cell Recoded(Cell cell, RecipeColumn column) =>
        column.Role != RecipeRoles.MeasureKey && column.Values.TryGetValue(cell.Text, out string? meant)
            ? Cell.OfText(meant)
            : cell;

    private bool Reads(int index) =>
        Array.Exists(Columns, column =>
            index >= column.Index && index <= (column.Stated.LastColumn - 1 ?? column.Index)
        );

    /// <summary>A block that stands beside a longer one has only keys in its last rows.</summary>
    private bool IsEmpty(Row row) =>
        row.Filled == 0
        || Columns
            .Where(column => RecipeRoles.KeyOf(column.Role) is null && column.Index >= 0)
            .SelectMany(IndexesOf)
            .All(index => row[index].IsEmpty);

    private static IEnumerable<int> IndexesOf(PlacedColumn column) =>
        Enumerable.Range(column.Index, (column.Stated.LastColumn ?? column.Index + 1) - column.Index);

    private PlacedColumn Place(RecipeColumn column)
    {
        int index = column.Column - 1 ?? (column.Header.Length > 0 ? IndexOf(column.Header) : -1);
        if (column.Header.Length > 0 && !IsHeaded(index, column.Header))
        {
            throw Mismatch(
                $"The recipe has {FileFault.Quote(column.Header)} over column {index + 1}, and the file has not."
            );
        }

        string header = column.LastColumn is null ? Header[index].Text : "";
        return new(column, index, column.Name.Length > 0 ? column.Name : header);
    }

    private bool IsHeaded(int index, string header) =>
        Header[index].Text.Equals(header, StringComparison.OrdinalIgnoreCase);

    private int IndexOf(string header) =>
        new ColumnMapping.Entry("", header, null, null).Find([Header]) switch
        {
            [var only] => only,
            [] => throw Mismatch($"There is no column {FileFault.Quote(header)}, which the recipe names."),
            _ => throw Mismatch(
                $"Several columns are headed {FileFault.Quote(header)}. Give the recipe the column's number."
            ),
        };

    private FileFault Mismatch(string message) =>
        new(Reasons.RecipeMismatch, $"{message} {Refusals.Found(_header)}", Header.Line > 0 ? Header.Line : null);

    private Row Recoded(Row row)
    {
        int width = Columns.Where(Changes).Select(column => column.Index + 1).Append(row.Cells.Length).Max();
        Cell[] cells = [.. Enumerable.Range(0, width).Select(index => row[index])];
        foreach (PlacedColumn column in Columns.Where(column => column.Index >= 0 && column.Index < width))
        {
            if (column.Stated.LastColumn is null)
            {
                cells[column.Index] = Meant(Filled(row[column.Index], column), column.Stated);
                continue;
            }

            RecipeColumn measure = Array
                .Find(Columns, other => other != column && RecipeRoles.KeyOf(other.Role) is null)!
                .Stated;
            foreach (int index in IndexesOf(column).TakeWhile(index => index < width))
            {
                cells[index] = Meant(row[index], measure);
            }
        }

        if (Array.Find(Columns, column => column.Role == RecipeRoles.Width) is { } widths)
        {
            cells = [.. cells, .. Enumerable.Repeat(new Cell(""), Math.Max(0, widths.Index + 1 - width))];
            cells[widths.Index] = NextAge(new(row.Line, cells, row.Terminated), widths);
        }

        return new(row.Line, cells, row.Terminated);
    }

    private Cell Filled(Cell cell, PlacedColumn column)
    {
        if (!column.Stated.FillsDown)
        {
            return cell;
        }

        return _above[column.Index] = cell.IsEmpty ? _above.GetValueOrDefault(column.Index, cell) : cell;
    }

    private Cell Meant(Cell cell, RecipeColumn column)
    {
        bool holdsNumbers = column.Role != RecipeRoles.Age && RecipeRoles.KeyOf(column.Role) is null;
        return holdsNumbers && block.Missing.Contains(cell.Text) ? new("") : Recoded(cell, column);
    }

    /// <summary>Ages start again with each table. A group without a width is open.</summary>
    private Cell NextAge(Row row, PlacedColumn widths)
    {
        string keys = string.Join(
            '\u001F',
            Columns.Where(key => RecipeRoles.KeyOf(key.Role) is not null).Select(key => row[key.Index].Text)
        );
        double start = keys == _keys ? _age : 0;
        Cell cell = row[widths.Index];
        if (
            !Numbers.TryParse(
                cell,
                widths.Stated.DecimalComma ? NumberStyle.Comma : NumberStyle.Point,
                out double width,
                out _
            )
            || width <= 0
        )
        {
            throw new FileFault(
                Reasons.BadAge,
                $"{FileFault.Quote(cell.Text)} is not the width of an age group.",
                row.Line
            );
        }

        (_keys, _age) = (keys, Math.Round(start + width, TableDraft.ExactDecimals - 3));
        return new(
            double.IsNaN(width)
                ? string.Create(CultureInfo.InvariantCulture, $"{start}+")
                : string.Create(CultureInfo.InvariantCulture, $"{start}-{_age}")
        );
    }
}
