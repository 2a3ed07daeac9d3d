namespace LifeGrpc.Formats;

/// <summary>
/// Reads a scale of improvement from a sheet. Ages run down a column. Sexes and years each head the columns of rates, or
/// have a column of their own.
/// </summary>
internal sealed class ScaleGrid
{
    // Under a header that says per cent, rates that are all below this could as well be shares.
    private const double LeastTopPercent = 0.1;

    private const int MostRowsAbove = 50;

    // Over the ages in the SOA's exports.
    private const string SoaCorner = @"Row\Column";

    private readonly HeadedGrid _grid;
    private readonly int _age;
    private readonly int? _sex;
    private readonly int? _year;
    private readonly RateColumn[] _columns;
    private readonly Sex _sexOfSheet;
    private readonly bool _isTitledPercent;

    private ScaleGrid(HeadedGrid grid, int age)
    {
        int? Column(ColumnKind kind) =>
            grid
                .Columns.Cast<int?>()
                .FirstOrDefault(column =>
                    grid.KindOf(column!.Value) == kind
                    && Labels.SexIn(grid[column.Value]) is null
                    && YearIn(grid[column.Value]) is null
                );

        SheetInput input = grid.Input;
        string[] titles = [.. input.Head.TakeWhile(row => row.Line < grid.Header.Line).Select(row => row.Text)];
        string[] names = [input.Sheet.Name ?? "", string.Join(' ', titles), input.Id.Population.Replace('_', ' ')];
        _grid = grid;
        _age = age;
        _sex = Column(ColumnKind.Sex);
        _year = Column(ColumnKind.Year);
        _sexOfSheet = names.Select(Labels.SexIn).FirstOrDefault(sex => sex is not null) ?? Sex.Unspecified;
        _isTitledPercent = titles.Any(title => title.Length <= Section.LongestTitle && SaysPercent(title));
        _columns = [.. grid.Columns.Where(HoldsRates).Select(Described)];
    }

    /// <summary>Null if the sheet has no column of ages with numbers beside it.</summary>
    public static IEnumerable<Reading>? Read(SheetInput input)
    {
        foreach (
            HeadedGrid grid in input
                .Head.Indexes()
                .Where(row => input.Head[row].Filled > 1)
                .Take(MostRowsAbove)
                .Select(row => new HeadedGrid(input, row))
        )
        {
            if (AgeColumnOf(grid) is { } age && new ScaleGrid(grid, age) is { _columns.Length: > 0 } scale)
            {
                return scale.Scales();
            }
        }

        return null;
    }

    public static Notice Refusal(SheetInput input) =>
        new(
            Reasons.ScaleUnusable,
            $"A scale of improvement has a column headed age, and its rates to the right of that. {Refusals.Found(input.Header)}",
            input.Place.At(input.Header?.Line)
        );

    /// <summary>Over a grid of years, the corner may be empty.</summary>
    private static int? AgeColumnOf(HeadedGrid grid)
    {
        bool StartsWithAge(int column) =>
            grid.Sample is [var first, ..] && first.Numbers > 0 && AgeIn(first[column]) is not null;
        bool IsCorner(int column) =>
            YearIn(grid[column]) is null
            && YearIn(grid[column + 1]) is not null
            && YearIn(grid[column + 2]) is not null;
        return grid
            .Columns.Cast<int?>()
            .FirstOrDefault(column =>
                (
                    grid.KindOf(column!.Value) == ColumnKind.Age
                    || IsCorner(column.Value)
                    || grid[column.Value] == SoaCorner
                ) && StartsWithAge(column.Value)
            );
    }

    private static AgeLabel? AgeIn(Cell cell) =>
        AgeLabel.Parse(cell.Text.Replace("<=", "≤", StringComparison.Ordinal), null);

    private static int? YearIn(string label) =>
        Labels.YearsOf(label.TrimEnd('+', ' ').TrimStart('X')) is { } years && years.First == years.Last
            ? years.First
            : null;

    private static bool SaysPercent(string text) => text.Contains('%') || Vocabulary.Mentions(text, Meaning.Percent);

    private bool HoldsRates(int column) =>
        column > _age && column != _sex && column != _year && _grid.Sample.Any(row => row[column].IsNumeric);

    private RateColumn Described(int column) =>
        new(
            column,
            Labels.SexOf(_grid[column]) ?? Labels.SexIn(_grid[column]),
            YearIn(_grid[column]),
            _isTitledPercent || SaysPercent(_grid[column])
        );

    private ObservedScale[] Scales()
    {
        RequireDistinctColumns();
        RequireClearUnit();
        OrderedDictionary<Sex, ScaleDraft> drafts = [];
        foreach (Row row in _grid.Rows().Where(row => _columns.Any(column => row[column.Index].IsNumeric)))
        {
            foreach (RateColumn column in _columns)
            {
                Sex sex = column.Sex ?? SexIn(row);
                drafts.TryAdd(sex, new(_grid.Input.Id with { Sex = sex }, _grid.Place));
                foreach (double age in AgesIn(row))
                {
                    drafts[sex].Add(age, column.Year ?? YearIn(row), RateIn(row, column), row.Line);
                }
            }
        }

        return [.. drafts.Values.Select(draft => draft.Finish())];
    }

    private void RequireDistinctColumns()
    {
        bool mixesYears = _columns.DistinctBy(column => column.Year is null).Count() > 1;
        if (mixesYears || _columns.DistinctBy(column => (column.Sex, column.Year)).Count() < _columns.Length)
        {
            string found = HeadedGrid.List(_columns.Select(column => _grid[column.Index]));
            throw new FileFault(
                Reasons.ScaleUnusable,
                $"A scale has one column of rates, or one for each sex or year, and {(_grid.Input.Sheet.Name is { } sheet ? $"the sheet {FileFault.Quote(sheet)}" : "this")} has {found}. Save the scale by itself.",
                _grid.Header.Line
            );
        }
    }

    private void RequireClearUnit()
    {
        double[] bare =
        [
            .. from column in _columns
            where column.IsInPercent
            from row in _grid.Sample
            where IsBare(row[column.Index]) && row[column.Index].IsNumeric
            select Math.Abs(_grid.Number(row, column.Index)),
        ];
        if (bare.DefaultIfEmpty().Max() is > 0 and < LeastTopPercent)
        {
            throw new FileFault(
                Reasons.ScaleUnusable,
                "The scale is said to be in per cent, but its numbers look like shares. Take that out of its header, or write each as 0.05%.",
                _grid.Header.Line
            );
        }
    }

    private static bool IsBare(Cell cell) => !cell.IsPercent && !cell.Text.EndsWith('%');

    private double RateIn(Row row, RateColumn column)
    {
        double rate = _grid.Number(row, column.Index);
        return column.IsInPercent && IsBare(row[column.Index]) ? rate / 100 : rate;
    }

    /// <summary>The first and last rates hold beyond their ages anyway, so an open group is only its bound.</summary>
    private IEnumerable<double> AgesIn(Row row)
    {
        string text = row[_age].Text;
        if (AgeIn(row[_age]) is not { } label)
        {
            throw new FileFault(Reasons.BadAge, $"{FileFault.Quote(text)} is not an age.", row.Line);
        }

        bool isBelow = text.StartsWith('<') && !text.StartsWith("<=", StringComparison.Ordinal);
        double last = double.IsFinite(label.End) ? label.End - (isBelow ? 1 : 0) : label.Start;
        return Enumerable
            .Range(0, (int)Math.Clamp(last - label.Start + 1, 1, AgeLabel.Ceiling))
            .Select(years => label.Start + years);
    }

    private Sex SexIn(Row row)
    {
        if (_sex is not { } column)
        {
            return _sexOfSheet;
        }

        return _grid.SexOf(column, row[column].Text)
            ?? throw new FileFault(
                Reasons.ScaleUnusable,
                $"{FileFault.Quote(row[column].Text)} is not a sex.",
                row.Line
            );
    }

    private int? YearIn(Row row)
    {
        if (_year is not { } column)
        {
            return null;
        }

        return YearIn(row[column].Text)
            ?? throw new FileFault(
                Reasons.ScaleUnusable,
                $"{FileFault.Quote(row[column].Text)} is not a single year.",
                row.Line
            );
    }

    private sealed record RateColumn(int Index, Sex? Sex, int? Year, bool IsInPercent);
}
