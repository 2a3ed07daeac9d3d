namespace LifeGrpc.Formats;

/// <summary>A row of headers over rows of cells. It knows the keys and the number style, and leaves the rest to a recogniser.</summary>
internal sealed class HeadedGrid
{
    private const int MostNamed = 30;
    private readonly int _first;

    private HeadedGrid(SheetInput input, int header)
    {
        _first = header + 1;
        Input = input;
        Header = input.Head[header];
        Sample = [.. input.Head[_first..].Where(row => row.Filled > 0)];
        Style = Numbers.StyleOf(Sample.SelectMany(row => row.Cells)) ?? NumberStyle.Point;
    }

    public SheetInput Input { get; }

    public Row Header { get; }

    /// <summary>The first rows of data.</summary>
    public Row[] Sample { get; }

    public NumberStyle Style { get; }

    public ColumnMapping Mapping => Input.Mapping;

    public Place Place => Input.Place with { Line = Header.Line };

    public IEnumerable<int> Columns => Enumerable.Range(0, Header.Cells.Length);

    public string this[int column] => Header[column].Text;

    /// <summary>The grid under the first row that passes for a header; null if none does.</summary>
    public static HeadedGrid? Under(SheetInput input, Predicate<Row> isHeader) =>
        Array.FindIndex(input.Head, isHeader) is >= 0 and var header ? new(input, header) : null;

    /// <summary>The grid whose header stands just above the first full row with a number.</summary>
    public static HeadedGrid? AboveNumbers(SheetInput input)
    {
        int fullest = input.Head.Select(row => row.Filled).DefaultIfEmpty().Max();
        int first = Array.FindIndex(input.Head, row => row.Numbers > 0 && row.Filled >= fullest / 2);
        return first < 1 ? null : new(input, first - 1);
    }

    public static string List(IEnumerable<string> headers) =>
        string.Join(", ", headers.Where(header => header.Length > 0).Take(MostNamed).Select(FileFault.Quote));

    /// <summary>The first column whose whole header has the meaning.</summary>
    public int? Called(Meaning meaning) =>
        Columns.Cast<int?>().FirstOrDefault(column => Vocabulary.Is(this[column!.Value], meaning));

    /// <summary>The columns that the user named for a role.</summary>
    public int[] Named(string role) =>
        [.. Mapping.Entries.Where(entry => entry.Role == role).SelectMany(entry => entry.Find([Header]))];

    /// <summary>What the user, or else the header, says a column is.</summary>
    public ColumnKind? KindOf(int column) => Mapping.KindOf([Header], column, this[column]);

    /// <summary>Consumes the rows of data.</summary>
    public IEnumerable<Row> Rows()
    {
        Lookahead<Row> rows = Input.Rows;
        for (rows.Drop(_first); rows.Has(0); rows.Drop(1))
        {
            Input.Context.RequireMemory();
            if (rows[0].Filled > 0)
            {
                yield return rows[0];
            }
        }
    }

    /// <summary>NaN for a cell that is marked as missing.</summary>
    /// <exception cref="FileFault">It is not a number, or the row's cells have slipped.</exception>
    public double Number(Row row, int column)
    {
        if (row.Cells.Length > Header.Cells.Length && row.Cells.Skip(Header.Cells.Length).Any(cell => !cell.IsEmpty))
        {
            throw new FileFault(
                Reasons.BadRow,
                "The row has more cells than the header; a separator inside a value needs quotes.",
                row.Line
            );
        }

        if (!Numbers.TryParse(row[column], Style, out double value, out _))
        {
            throw FileFault.NotANumber(row[column].Text, column, row.Line);
        }

        return value;
    }

    /// <summary>A name, with what a row says in some columns.</summary>
    public TableId Name(TableId id, Row row, IEnumerable<int> keys)
    {
        bool isPlaced = false;
        foreach (int column in keys)
        {
            string text = row[column].Text;
            ColumnKind? kind = KindOf(column);
            id = kind switch
            {
                ColumnKind.Population when !isPlaced => id with { Population = text },
                ColumnKind.Sex when (Labels.SexIn(text) ?? Labels.SexOf(text)) is { } sex => id with { Sex = sex },
                ColumnKind.Year when Labels.YearsOf(text) is { } years => id with { Years = years },
                _ => id with { Keys = [.. id.Keys, new(this[column], text)] },
            };
            isPlaced |= kind == ColumnKind.Population;
        }

        return id;
    }

    public Notice Refused(FileFault fault, TableId? id) => new(fault, Input.Place with { Line = fault.Line }, id);

    /// <summary>What was made of each column, if that was asked for.</summary>
    public IEnumerable<Reading> Reports(Func<int, string?> roleOf, string whyUnused) =>
        Columns
            .Where(_ => Input.Context.Options.ReportsColumns)
            .Select(column => new ColumnReport(
                Place,
                column,
                this[column],
                roleOf(column) ?? "",
                roleOf(column) is null ? whyUnused : "its header says so"
            ));
}
