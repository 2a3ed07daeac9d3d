namespace LifeGrpc.Formats;

/// <summary>A row of headers over rows of cells. It knows the keys and the number style, and leaves the rest to a recogniser.</summary>
internal sealed class HeadedGrid
{
    private const int MostNamed = 30;
    private readonly int _first;
    private readonly Dictionary<int, SexCodes> _sexes = [];

    public HeadedGrid(SheetInput input, int header, bool hasUnits = false)
    {
        _first = header + (hasUnits ? 2 : 1);
        Units = hasUnits && input.Head[header + 1].Filled > 0 ? input.Head[header + 1] : null;
        Input = input;
        Header = input.Head[header];
        Sample = [.. input.Head[_first..].Where(row => row.Filled > 0)];
        Style = Numbers.StyleOf(Sample.SelectMany(row => row.Cells)) ?? NumberStyle.Point;
    }

    public SheetInput Input { get; }

    public Row Header { get; }

    /// <summary>A row of words between the header and the data.</summary>
    public Row? Units { get; }

    /// <summary>The first rows of data.</summary>
    public Row[] Sample { get; }

    public NumberStyle Style { get; init; }

    public ColumnMapping Mapping => Input.Mapping;

    public Place Place => Input.Place.At(Header.Line);

    public IEnumerable<int> Columns => Header.Cells.Indexes();

    public string this[int column] => Header[column].Text;

    /// <summary>A grid under each row that may be the sheet's header, from the top.</summary>
    public static IEnumerable<HeadedGrid> All(SheetInput input) =>
        input.HeaderRows.OrderBy(row => row.Line).Select(row => new HeadedGrid(input, Array.IndexOf(input.Head, row)));

    public static string List(IEnumerable<string> headers)
    {
        string[] names = [.. headers.Where(header => header.Length > 0).Distinct()];
        string listed = string.Join(
            ", ",
            names.Take(MostNamed).Select(name => FileFault.Quote(name.ReplaceLineEndings(" ")))
        );
        return names.Length > MostNamed ? $"{listed} and more" : listed;
    }

    /// <summary>The same, with the row under the header taken for one of units if it is above the data.</summary>
    public HeadedGrid OverUnits() =>
        Sample is [var next, ..] && next.Line < Input.FirstData?.Line ? new(Input, _first - 1, hasUnits: true) : this;

    /// <summary>The first column whose whole header has the meaning.</summary>
    public int? Called(Meaning meaning) =>
        Columns.Cast<int?>().FirstOrDefault(column => Vocabulary.Is(this[column!.Value], meaning));

    /// <summary>The columns that the user named for a role.</summary>
    public int[] Named(string role)
    {
        List<int> columns = [];
        foreach (ColumnMapping.Entry entry in Mapping.Entries.Where(entry => entry.Role == role))
        {
            int[] found = entry.Find([Header]);
            if (found.Length > 0 || entry.IsAll)
            {
                entry.MarkFound();
                columns.AddRange(found);
            }
        }

        return [.. columns];
    }

    /// <summary>What the user, or else the header, says a column is.</summary>
    public ColumnKind? KindOf(int column) => Mapping.KindOf([Header], column, this[column]);

    /// <summary>Whether any row of data follows the one that is being read.</summary>
    public bool HasMoreData()
    {
        int ahead = 1;
        while (Input.Rows.Has(ahead) && Input.Rows[ahead].IsEmpty)
        {
            ahead++;
        }

        return Input.Rows.Has(ahead);
    }

    /// <summary>Consumes the rows of data.</summary>
    /// <param name="withUnknown">Whether a row of marks for missing values counts, where data follow it.</param>
    public IEnumerable<Row> Rows(bool withUnknown = false)
    {
        Lookahead<Row> rows = Input.Rows;
        for (rows.Drop(_first); rows.Has(0); rows.Drop(1))
        {
            Input.Context.RequireMemory();
            if (!rows[0].IsEmpty || (withUnknown && rows[0].HadOnlyMarks && HasMoreData()))
            {
                yield return rows[0];
            }
        }
    }

    /// <summary>The rows of data that are not yet consumed. They are held until they are.</summary>
    public IEnumerable<Row> RowsAhead()
    {
        foreach (Row row in Input.Rows.From(0).Where(row => row.Filled > 0 && row.Line > (Units ?? Header).Line))
        {
            Input.Context.RequireMemory();
            yield return row;
        }
    }

    /// <exception cref="FileFault">The row's cells have slipped.</exception>
    public void RequireWithinHeader(Row row)
    {
        // In a workbook no cell can slip, and one past the header is a remark.
        if (
            row.Cells.Length > Header.Cells.Length
            && Input.Sheet.Name is null
            && row.Cells.Skip(Header.Cells.Length).Any(cell => !cell.IsEmpty)
        )
        {
            const string Message =
                "The row has more cells than the header. A separator inside a value needs quotes. If the last cells are only remarks, list the last column's number in a recipe, with no role.";
            throw new FileFault(Reasons.BadRow, Message, row.Line);
        }
    }

    /// <summary>As <see cref="Number"/>, for one that cannot be negative.</summary>
    public double Count(Row row, int column)
    {
        double count = Number(row, column);
        if (count < 0)
        {
            throw new FileFault(Reasons.ValueOutOfRange, $"The count in column {column + 1} is negative.", row.Line);
        }

        return count;
    }

    /// <summary>NaN for a cell that is marked as missing.</summary>
    /// <exception cref="FileFault">It is not a number, or the row's cells have slipped.</exception>
    public double Number(Row row, int column)
    {
        RequireWithinHeader(row);

        if (!Numbers.TryParse(row[column], Style, out double value, out _))
        {
            throw FileFault.NotANumber(row[column].Text, column, row.Line);
        }

        return value;
    }

    /// <summary>Whether a row is labelled as a total, by a word that no earlier row has in that column.</summary>
    public bool IsTotal(Row row)
    {
        bool IsNew(int column) => !Sample.Any(other => other.Line < row.Line && other[column].Text == row[column].Text);
        return Columns.Any(column => Vocabulary.Is(row[column].Text, Meaning.Total) && IsNew(column));
    }

    /// <summary>Takes in a row's codes for the sexes, which bear on the names of other rows.</summary>
    public void Meet(Row row, IEnumerable<int> keys)
    {
        foreach (int column in keys.Where(key => KindOf(key) == ColumnKind.Sex))
        {
            SexesOf(column).Add(row[column].Text);
        }
    }

    public Sex? SexOf(int column, string text)
    {
        SexCodes codes = SexesOf(column);
        codes.Add(text);
        return codes.Of(text) ?? (text.Contains(' ') ? Labels.SexIn(text) : null);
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
                ColumnKind.Sex when SexOf(column, text) is { } sex => id with { Sex = sex },
                ColumnKind.Year when Labels.YearsOf(text) is { } years => id with { Years = years },
                _ => id with { Keys = [.. id.Keys, new(this[column], text)] },
            };
            isPlaced |= kind == ColumnKind.Population;
        }

        return id with
        {
            Aliases = new([], [.. keys.Select(column => KeyValuePair.Create(this[column], row[column].Text))]),
        };
    }

    public Notice Refused(FileFault fault, TableId? id) => new(fault, Input.Place.At(fault.Line), id);

    /// <summary>What was made of each column, if that was asked for.</summary>
    public IEnumerable<Reading> Reports(Func<int, string?> roleOf, string whyUnused)
    {
        string Why(int column) => roleOf(column) is null ? whyUnused : "its header says so";
        ColumnReport Of(int column) => new(Place, column, this[column], roleOf(column) ?? "", Why(column));
        return Input.Context.Options.ReportsColumns ? Columns.Select(Of) : [];
    }

    private SexCodes SexesOf(int column)
    {
        if (_sexes.TryGetValue(column, out SexCodes? known))
        {
            return known;
        }

        var codes = new SexCodes(this[column]);
        foreach (Row row in Sample)
        {
            codes.Add(row[column].Text);
        }

        _sexes.Add(column, codes);
        return codes;
    }
}
