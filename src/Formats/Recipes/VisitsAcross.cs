using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Turns a row for each cage or individual, with the visits across the header, into a row for each visit.</summary>
internal sealed partial class VisitsAcross
{
    private readonly PlacedColumn _times;
    private readonly PlacedColumn _found;
    private readonly Row _header;
    private readonly IReadOnlyList<string> _missing;
    private readonly int _width;

    // A header is read when a visit first needs it, since an empty column may have none.
    private readonly Dictionary<int, Lazy<Cell>> _timeOf;

    public VisitsAcross(BlockRows block)
    {
        _times = block.Columns.Single(column => column.Stated.LastColumn is not null);
        _found = block.Columns.Single(column => column.Index < 0);
        _header = block.Header;
        _missing = block.Block.Missing;
        _timeOf = _times.Indexes.ToDictionary(column => column, column => new Lazy<Cell>(() => TimeOf(column)));
        PlacedColumn[] others = [.. block.Columns.Except([_times, _found])];
        _width = others.Select(column => column.Index + 1).DefaultIfEmpty().Max();

        // The row's own number tells whose visits they are.
        var whose = new RecipeColumn { Role = _found.Role == LifeColumns.Event ? LifeColumns.Id : RecipeRoles.Alias };
        Columns =
        [
            .. others,
            new(new() { Role = _times.Role }, _width, NameOf(_times)),
            new(_found.Stated, _width + 1, NameOf(_found)),
            new(whose, _width + 2, "row"),
        ];
    }

    /// <summary>Those of the rows that it gives.</summary>
    public PlacedColumn[] Columns { get; }

    /// <exception cref="FileFault">A header is no time, or a count no number.</exception>
    public IEnumerable<Row> Of(IEnumerable<Row> rows) =>
        rows.SelectMany(VisitsIn).Select(new Recoder(Columns, _missing).Recode);

    private IEnumerable<Row> VisitsIn(Row row)
    {
        Cell[] own = [.. Enumerable.Range(0, _width).Select(column => row[column])];
        Row Visit(Cell time, Cell found) =>
            new(row.Line, [.. own, time, found, Cell.OfNumber(row.Line)], row.Terminated);
        IEnumerable<Row> visits = _times
            .Indexes.Where(column => HoldsVisit(row, column))
            .Select(column => Visit(_timeOf[column].Value, row[column]));

        // An individual that was never seen is a life with no lifespan, of which something has to be said.
        return _found.Role == LifeColumns.Event ? visits.DefaultIfEmpty(Visit(new(""), new(""))) : visits;
    }

    private static string NameOf(PlacedColumn column) => column.Name.Length > 0 ? column.Name : column.Role;

    private bool HoldsVisit(Row row, int column)
    {
        Cell meant = Recoder.Relabelled(row[column], _found.Stated);
        if (Numbers.IsMissing(meant.Text) || _missing.Contains(row[column].Text))
        {
            return false;
        }

        bool isReadable = _found.Role == LifeColumns.Event || Numbers.TryParse(meant, _found.Style, out _, out _);
        return isReadable ? true : throw FileFault.NotANumber(meant.Text, column, row.Line);
    }

    /// <summary>A date, or the number in a header such as "Day 3" or R's "X3".</summary>
    private Cell TimeOf(int column)
    {
        Cell header = Recoder.Relabelled(_header[column], _times.Stated);
        if (header.IsNumeric || DateReader.LooksLikeDate(header.Text))
        {
            return header;
        }

        string message =
            $"The header {FileFault.Quote(header.Text)} of column {column + 1} is no time. Give it one in the values of the {_times.Role}.";
        return OneNumber().Match(header.Text) is { Success: true } match
            ? new(match.Groups[1].Value)
            : throw new FileFault(Reasons.BadAge, message, _header.Line);
    }

    [GeneratedRegex(@"^[^0-9]*([0-9]+(?:\.[0-9]+)?)[^0-9]*$")]
    private static partial Regex OneNumber();
}
