using System.Text.RegularExpressions;

namespace LifeGrpc.Formats;

/// <summary>Where a grid has its indicators: named by headers, by a column of labels, or by a title.</summary>
internal sealed partial class IndicatorLayout
{
    private readonly Dictionary<string, IndicatorName?> _labels = [];
    private readonly ColumnMapping.Entry[] _entries;

    private IndicatorLayout(HeadedGrid grid)
    {
        Grid = grid;
        _entries = [.. grid.Mapping.Entries.Where(entry => entry.IsIndicator)];
        Headed = [.. grid.Columns.Select(NameOfColumn)];
        Dates = [.. grid.Columns.Select(column => YearsOf(grid[column]))];
        Values = [.. grid.Columns.Where(column => Headed[column] is not null)];
        if (Values.Length > 0)
        {
            return;
        }

        Values = [.. grid.Columns.Where(column => Dates[column] is not null)];
        bool isWide = Values.Length > 0;
        Values = isWide ? Values : ValueColumn();
        Title = NamedGrid();
        Label = Title is null ? LabelColumn() : null;
        Title ??= isWide && Label is null ? NameInTitles() : null;
    }

    public HeadedGrid Grid { get; }

    /// <summary>By column, the indicator that its header names.</summary>
    public IndicatorName?[] Headed { get; }

    /// <summary>By column, the years that head it.</summary>
    public Years?[] Dates { get; }

    /// <summary>The columns with indicators' values.</summary>
    public int[] Values { get; }

    /// <summary>The column that names each row's indicator.</summary>
    public int? Label { get; }

    /// <summary>The indicator of the whole grid.</summary>
    public IndicatorName? Title { get; }

    private IEnumerable<int> Others => Grid.Columns.Except(Values);

    /// <summary>Null if the sheet has no indicators, or is by age.</summary>
    public static IndicatorLayout? Find(SheetInput input) =>
        HeadedGrid
            .All(input)
            .Select(grid => new IndicatorLayout(grid))
            .TakeWhile(layout => !layout.IsByAge())
            .FirstOrDefault(layout => layout.HasIndicators());

    /// <summary>A year or period, which may be written as its middle, 1990.5, or as R and the World Bank head it.</summary>
    public static Years? YearsOf(string text)
    {
        string plain = DressedYear().Match(text) is { Success: true } match ? match.Groups[1].Value : text;
        return Labels.IsCalendarYear(plain) ? Labels.YearsOf(plain) : null;
    }

    /// <summary>The indicator that a row's label names.</summary>
    public IndicatorName? NameOf(string label)
    {
        if (!_labels.TryGetValue(label, out IndicatorName? name))
        {
            name = NameOf(label, entry => entry.Header.Equals(label, StringComparison.OrdinalIgnoreCase));
            _labels[label] = name;
        }

        return name;
    }

    public bool IsNumeric(int column) =>
        Grid.Sample.Count(row => row[column].IsNumeric)
        > Grid.Sample.Count(row => !row[column].IsEmpty && !row[column].HoldsValue);

    private IndicatorName? NameOfColumn(int column)
    {
        IndicatorName? name = NameOf(Grid[column], entry => entry.Find([Grid.Header]).Contains(column));

        // Among q0 to q10, or Q1 to Q4, Q5 is one of a series.
        bool isOfSeries = name is { IsStated: false } && Numbered().IsMatch(Grid[column]) && HasSeries();
        return isOfSeries ? null : name;
    }

    private bool HasSeries() => Grid.Header.Cells.Count(cell => Numbered().IsMatch(cell.Text)) > 1;

    private IndicatorName? NameOf(string text, Func<ColumnMapping.Entry, bool> names)
    {
        if (_entries.FirstOrDefault(entry => !entry.IsNone && names(entry)) is { } named)
        {
            named.MarkFound();
            return IndicatorName.Named(text, Indicator.OfRole(named.Role)!.Value, named.Scale);
        }

        IndicatorName? name = IndicatorName.Of(text);
        bool isReplaced = _entries.Any(entry =>
            entry.Role == name?.Indicator.Role && (entry.IsNone || entry.Find(Grid.Input.Head).Length > 0)
        );
        return isReplaced ? null : name;
    }

    private IndicatorName? NamedGrid()
    {
        ColumnMapping.Entry? entry = _entries.FirstOrDefault(one => one.Header == IndicatorName.WholeGrid);
        if (entry is null || Values.Length == 0)
        {
            return null;
        }

        entry.MarkFound();
        return WithTitles(IndicatorName.Named(entry.Header, Indicator.OfRole(entry.Role)!.Value, entry.Scale));
    }

    private string[] Titles() =>
        [Grid.Input.Sheet.Name ?? "", .. Grid.Input.Head.TakeWhile(row => row != Grid.Header).Select(row => row.Text)];

    private IndicatorName? NameInTitles()
    {
        // Under a title of life expectancy, rows that start with digits may be ages.
        bool hasNames = Others.Any(column =>
            Grid.Sample.Count(row => row[column].Text.Any(char.IsDigit) || row[column].IsEmpty) * 2 < Grid.Sample.Length
        );
        IndicatorName[] names = [.. Titles().Select(IndicatorName.InTitle).OfType<IndicatorName>()];
        bool agree = names.DistinctBy(name => name.Indicator).Count() == 1;
        return hasNames && agree ? WithTitles(names[^1]) : null;
    }

    private IndicatorName WithTitles(IndicatorName name) =>
        name with
        {
            Sex = name.Sex ?? Titles().Select(Labels.SexIn).LastOrDefault(sex => sex is not null),
            Scale = name.Scale ?? Titles().Select(Headers.ScaleInTitle).LastOrDefault(scale => scale is not null),
        };

    private int[] ValueColumn()
    {
        int[] numeric = [.. Grid.Columns.Where(IsNumeric)];
        int[] called = [.. numeric.Where(column => Grid.KindOf(column) == ColumnKind.Value)];
        int[] unnamed = [.. numeric.Where(column => Grid.KindOf(column) is null)];
        if (called.Length > 0)
        {
            return [called[0]];
        }

        return unnamed.Length == 1 ? unnamed : [];
    }

    private int? LabelColumn()
    {
        // Under another header, Q5 is a quintile and E10 a cause of death.
        bool IsCode(string text, int column) =>
            Code().IsMatch(text) && !Vocabulary.Mentions(Grid[column], Meaning.IndicatorHeader);
        int Named(int column) =>
            Grid
                .Sample.Select(row => row[column].Text)
                .Count(text => !IsCode(text, column) && NameOf(text) is { LacksAge: false });

        int[] texts = [.. Others.Where(column => !IsNumeric(column))];
        int[] labelled = [.. texts.Where(column => Named(column) > 0).OrderByDescending(Named)];

        // A label that the user names may first come far down.
        IEnumerable<int> called = texts.Where(column =>
            _entries.Length > 0 && Vocabulary.Is(Grid[column], Meaning.IndicatorHeader)
        );
        return labelled.Concat(called).Cast<int?>().FirstOrDefault();
    }

    private bool IsByAge() =>
        Grid.Columns.Any(column =>
            Headed[column] is null
            && Grid.KindOf(column) == ColumnKind.Age
            && !Vocabulary.Mentions(Grid[column], Meaning.Central)
            && !Vocabulary.Mentions(Grid[column], Measure.Expectancy)
        );

    private bool HasIndicators()
    {
        bool isDated = Others.Any(column =>
            Grid.KindOf(column) == ColumnKind.Year && Grid.Sample.Any(row => YearsOf(row[column].Text) is not null)
        );
        if (Headed.Any(name => name is not null && (isDated || !name.LacksAge)))
        {
            return true;
        }

        // A note above the header is narrower than the rows.
        bool spansRows = Grid.Sample.All(row => row.Filled < 2 * Grid.Header.Filled);
        return Values.Length > 0 && spansRows && (Label is not null || Title is not null);
    }

    [GeneratedRegex(@"^(?:X|YR?)?([0-9]{4})(?:[.,]5| \[YR[0-9]{4}\])?$")]
    private static partial Regex DressedYear();

    [GeneratedRegex("^[ELQ][0-9]{1,3}$")]
    private static partial Regex Code();

    [GeneratedRegex("^[qQ][0-9]{1,3}$")]
    private static partial Regex Numbered();
}
