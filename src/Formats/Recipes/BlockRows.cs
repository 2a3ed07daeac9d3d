namespace LifeGrpc.Formats;

/// <summary>Picks one block's rows from a sheet's.</summary>
/// <param name="block">The recipe's block.</param>
/// <param name="isAlone">Whether the sheet has no other.</param>
internal sealed class BlockRows(RecipeBlock block, bool isAlone)
{
    private readonly HashSet<long> _skipped = [.. block.SkipRows];
    private readonly bool _isOfLives = block.IsOfLives;
    private Row? _header;

    public RecipeBlock Block => block;

    /// <summary>Empty if there is none.</summary>
    public Row Header => _header ?? new(block.HeaderRow ?? 0, [], true);

    /// <summary>The columns that have roles, once the header has gone by.</summary>
    /// <exception cref="FileFault">The sheet's headers are not the recipe's.</exception>
    public PlacedColumn[] Columns =>
        field ??= WithOwnCells([.. block.Columns.Where(column => column.Role.Length > 0).SelectMany(Placed)]);

    /// <summary>The columns that say which rows are data, with a role or without.</summary>
    private RowPicker[] Pickers =>
        field ??= [
            .. block
                .Columns.Where(column => column.PicksRows)
                .Select(column => new RowPicker(PlacedColumn.Under(Header, column))),
        ];

    public bool HasData { get; private set; }

    /// <summary>Whether every row from the first is data, and means what it says.</summary>
    public bool IsPlain => block is { LastRow: null, SkipRows: [] } && Pickers.Length == 0 && !Recoder.ChangesCells;

    // Visits that run across are recoded once each has a row of its own.
    private Recoder Recoder => field ??= block.HasVisitsAcross ? new([], []) : new(Columns, block.Missing);

    /// <summary>Whether a row is this block's header, or one that the recipe passes over on purpose.</summary>
    public bool AccountsFor(Row row) => ReferenceEquals(row, _header) || _skipped.Contains(row.Line);

    /// <summary>The row as the recipe means it; null if it is none of the block's data. Rows must come in order.</summary>
    public Row? Take(Row row)
    {
        if (row.Filled == 0)
        {
            return null;
        }

        if (_header is null && row.Line == (block.HeaderRow ?? row.Line))
        {
            _header = row;
            return null;
        }

        bool isOutside = row.Line < block.HeaderRow || row.Line < block.FirstRow || row.Line > block.LastRow;
        if (isOutside || _skipped.Contains(row.Line) || IsOthers(row))
        {
            return null;
        }

        if (!IsPicked(row))
        {
            Recoder.PassOver(row);
            return null;
        }

        HasData = true;
        return Recoder.Recode(row);
    }

    /// <summary>The headers of the columns that the block does not read.</summary>
    public IEnumerable<(int Column, string Header)> Unread()
    {
        HashSet<int> read =
        [
            .. Columns.SelectMany(column => column.Indexes),
            .. Pickers.Select(picker => picker.Column),
        ];
        return Header.Cells.Select((cell, column) => (column, cell.Text)).Where(at => !read.Contains(at.column));
    }

    private IEnumerable<PlacedColumn> Placed(RecipeColumn column) =>
        column.IsOfTablesAcross ? PlacedColumn.EachUnder(Header, column) : [PlacedColumn.Under(Header, column)];

    /// <summary>Ages that are only the order of the rows, and a second meaning of a column, get cells after all the others.</summary>
    private PlacedColumn[] WithOwnCells(PlacedColumn[] columns)
    {
        int free = Math.Max(Header.Cells.Length, columns.Max(column => column.Index + 1));
        foreach ((int at, PlacedColumn column) in columns.Index())
        {
            bool isSecondMeaning =
                _isOfLives && columns[..at].Any(other => other.Index == column.Index && other.Role != column.Role);
            if (column.Stated.CountsAges || isSecondMeaning)
            {
                columns[at] = new(column.Stated, free++, column.Name)
                {
                    CopyOf = isSecondMeaning ? column.Index : null,
                };
            }
        }

        return columns;
    }

    /// <summary>Each picker sees every row, since it may fill down from one that another leaves out.</summary>
    private bool IsPicked(Row row)
    {
        bool isPicked = true;
        foreach (RowPicker picker in Pickers)
        {
            isPicked &= picker.Picks(row);
        }

        return isPicked;
    }

    /// <summary>Whether a row is only there for a longer block beside this one. A life with no lifespan must not pass for that.</summary>
    private bool IsOthers(Row row)
    {
        if (_isOfLives && isAlone)
        {
            return false;
        }

        IEnumerable<PlacedColumn> own = Columns.Where(column => _isOfLives || !column.IsKey);
        return own.SelectMany(column => column.Indexes).All(index => row[index].IsEmpty);
    }
}
