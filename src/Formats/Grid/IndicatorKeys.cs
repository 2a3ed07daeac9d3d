namespace LifeGrpc.Formats;

/// <summary>What the columns beside indicators do: name a population, mark a bound, give a unit, or nothing.</summary>
internal sealed class IndicatorKeys
{
    private readonly IndicatorLayout _layout;
    private readonly HeadedGrid _grid;
    private readonly int[] _bounds;
    private readonly int[] _units;
    private readonly List<int> _keys;
    private readonly int[] _years;

    public IndicatorKeys(IndicatorLayout layout, Row[] rows)
    {
        _layout = layout;
        _grid = layout.Grid;
        int[] others = [.. _grid.Columns.Except(layout.Values).Where(column => column != layout.Label)];
        _bounds = [.. others.Where(MarksBounds)];
        _units = [.. others.Where(column => Vocabulary.Is(_grid[column], Meaning.IndicatorUnit))];
        int[] free = [.. others.Except(_bounds).Except(_units)];
        _keys = [.. free.Where(IsKey)];

        // A whole number names a row only if the row needs it, as a quintile's does.
        foreach (int column in free.Except(_keys).Where(IsWhole).ToArray())
        {
            if (CountNames(rows, [.. _keys, column]) > CountNames(rows, _keys))
            {
                _keys.Add(column);
            }
        }

        _years = [.. _keys.Where(column => _grid.KindOf(column) == ColumnKind.Year)];
        Unused = [.. free.Except(_keys).Where(column => _grid[column].Length > 0)];
    }

    public int[] Unused { get; }

    public bool IsBound(Row row) => _bounds.Any(column => Vocabulary.Mentions(row[column].Text, Meaning.Bound));

    public double? ScaleOf(Row row) => _units.Select(column => Headers.ScaleOf(row[column].Text)).FirstOrDefault();

    /// <summary>The last rows, if they alone are called a total. That of the sexes is a population.</summary>
    public Row[] Totals(Row[] rows)
    {
        if (_keys is not [var first, ..] || _grid.KindOf(first) == ColumnKind.Sex)
        {
            return [];
        }

        bool IsTotal(Row row) => Vocabulary.Is(row[first].Text, Meaning.Total);
        Row[] last = [.. rows.SkipWhile(row => !IsTotal(row))];
        return last.Length < rows.Length && last.All(IsTotal) ? last : [];
    }

    public TableId Name(TableId id, Row row)
    {
        int[] dated = [.. _years.Where(column => IndicatorLayout.YearsOf(row[column].Text) is not null).Take(1)];
        TableId named = _grid.Name(id, row, _keys.Except(dated).Where(column => !row[column].IsEmpty));
        return dated is [var year] ? named with { Years = IndicatorLayout.YearsOf(row[year].Text) } : named;
    }

    private int CountNames(Row[] rows, List<int> keys)
    {
        int[] columns = [.. keys, .. _bounds, _layout.Label ?? -1];
        return rows.Select(row => string.Join('\t', columns.Select(column => row[column].Text))).Distinct().Count();
    }

    private bool IsWhole(int column) =>
        _layout.IsNumeric(column) && _grid.Sample.All(row => row[column].Text.All(char.IsAsciiDigit));

    private bool IsKey(int column)
    {
        ColumnKind? kind = _grid.KindOf(column);
        if (kind is ColumnKind.Sex or ColumnKind.Year or ColumnKind.Key || _grid.Named("population").Contains(column))
        {
            return true;
        }

        if (_layout.IsNumeric(column))
        {
            return kind == ColumnKind.Population && Vocabulary.Mentions(_grid[column], Meaning.Affix);
        }

        // An indicator's code would part a population's indicators from each other.
        bool isOfLabel = _layout.Label is not null && Vocabulary.Mentions(_grid[column], Meaning.IndicatorHeader);
        bool hasText = _grid.Sample.Any(row => !row[column].IsEmpty && !row[column].HoldsValue);
        return kind == ColumnKind.Population
            || (kind is not (ColumnKind.Value or ColumnKind.Ignored) && hasText && !isOfLabel);
    }

    /// <summary>Low and high are bounds only beside an estimate or under such a header; else they may be incomes.</summary>
    private bool MarksBounds(int column)
    {
        string[] texts = [.. _grid.Sample.Select(row => row[column].Text).Distinct()];
        bool isCalledSo = Vocabulary.Mentions(_grid[column], Meaning.Uncertainty);
        bool hasEstimate = texts.Any(text => Vocabulary.Is(text, Meaning.Central));
        return (isCalledSo || hasEstimate) && texts.Any(text => Vocabulary.Mentions(text, Meaning.Bound));
    }
}
