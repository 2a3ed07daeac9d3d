namespace LifeGrpc.Formats;

/// <summary>Where the ages, keys and numbers of one section of a grid are.</summary>
internal sealed class Layout
{
    private readonly HeaderBand _band;
    private readonly int? _population,
        _sex,
        _year,
        _lastYear;
    private readonly int[] _keys,
        _naming;
    private readonly Dictionary<string, (Measure?, double?)> _rowMeasures = [];

    /// <param name="band">The header.</param>
    /// <param name="sample">The first rows of data.</param>
    /// <param name="whole">Whether those are all of them.</param>
    /// <param name="mapping">The user's own word.</param>
    public Layout(HeaderBand band, IReadOnlyList<Row> sample, bool whole, ColumnMapping mapping)
    {
        _band = band;
        var roles = new ColumnRoles(band, sample, mapping);
        NumberStyle? usual = Numbers.StyleOf(
            sample
                .Take(100)
                .SelectMany(row =>
                    row.Cells.Where((_, column) => roles.Roles.ElementAtOrDefault(column) is null or Role.Value)
                )
        );
        Blocks = Block.Find(band, roles, (column, measure) =>
            new(
                column,
                measure,
                Numbers.StyleOf(sample.Select(row => row[column])) ?? usual ?? Guess(column, measure, sample),
                mapping.Entries.FirstOrDefault(entry => entry.Measure == measure)?.Scale
                    ?? Vocabulary.ScaleOf(band.Joined(column))
            )
            {
                IsCertain =
                    measure is null
                    || mapping.Names(measure.Value)
                    || Vocabulary.PhraseOf(band.Joined(column)) == measure,
            }
        );
        (Unmatched, HasAges, Width) = (roles.Unmatched, roles.With(Role.Age).Length > 0, sample[0].Cells.Length);

        int? First(Role role) => roles.With(role) is [var first, ..] ? first : null;
        (_population, _sex, _year, _lastYear) = (
            First(Role.Population),
            First(Role.Sex),
            First(Role.Year),
            First(Role.LastYear)
        );
        int[] named = [.. new[] { _population, _sex, _year, _lastYear }.OfType<int>(), .. roles.With(Role.Key)];
        int[] unknown =
        [
            .. roles
                .Columns.Except(named)
                .Where(column =>
                    roles.Roles[column] is null or Role.Population or Role.Year
                    && band.Name(column).Length > 0
                    && !KeyColumns.GoesWithMeasure(band, column, sample)
                    && roles.Measures[column] is null
                    && !Blocks.Any(block => block.Columns.Any(value => value.Index == column))
                ),
        ];
        (Row, double)[] aged =
            Blocks.Length == 0
                ? []
                :
                [
                    .. sample
                        .Select(row => (row, AgeLabel.Parse(row[Blocks[0].AgeColumn].Text, null)?.Start ?? -1))
                        .Where(row => row.Item2 >= 0),
                ];
        _keys =
        [
            .. roles
                .With(Role.Key)
                .Union(
                    KeyColumns.Find(
                        unknown,
                        band.MeasureColumn is { } measures ? [.. named, measures] : named,
                        aged,
                        whole
                    )
                )
                .Order(),
        ];
        _naming = [.. named.Union(_keys)];
    }

    public Block[] Blocks { get; }

    public string? Unmatched { get; }

    public bool HasAges { get; }

    /// <summary>Cells in the first row of data.</summary>
    public int Width { get; }

    public int HeaderWidth => _band.Rows is [var main, ..] ? main.Cells.Length : Width;

    /// <summary>What had to be assumed of the whole section.</summary>
    public Dictionary<Reason, string> Assumptions { get; } = [];

    public bool NamesSameTable(Row first, Row second) =>
        Array.TrueForAll(_naming, column => first[column].Text == second[column].Text);

    public bool IsUnnamed(Row row) => _naming.Length > 0 && Array.TrueForAll(_naming, column => row[column].IsEmpty);

    public (Measure? Measure, double? Scale) MeasureOf(Row row, ValueColumn column)
    {
        if (_band.MeasureColumn is not { } named)
        {
            return (column.Measure, column.Scale);
        }

        string text = row[named].Text;
        if (!_rowMeasures.TryGetValue(text, out (Measure?, double?) found))
        {
            found = (
                Vocabulary.MeasureOf(text) is not Measure.Deaths and var measure ? measure : null,
                Vocabulary.ScaleOf(text)
            );
            _ = _rowMeasures.Count < 100 && _rowMeasures.TryAdd(text, found);
        }

        return found;
    }

    /// <summary>A table's name: its key cells first, then its block's label, then what the titles say.</summary>
    public TableId Name(Row row, Block block, TableId titled)
    {
        List<KeyValuePair<string, string>> keys =
        [
            .. titled.Keys,
            .. _keys.Select(column => KeyValuePair.Create(_band.Name(column), row[column].Text)),
        ];
        string Cell(int? column) => column is { } known ? row[known].Text : "";
        Sex? sex = Labels.SexOf(Cell(_sex))
            ?? Cell(_sex) switch
            {
                "1" or "1.0" => Sex.Male,
                "2" or "2.0" => Sex.Female,
                var text => Labels.SexIn(text),
            };
        if (sex is not null && char.IsDigit(Cell(_sex)[0]))
        {
            Assumptions[Reasons.SexCodesAssumed] = "Sex 1 was read as male and 2 as female, as in ISO 5218.";
        }

        Years? years = Labels.YearsOf(Cell(_year));
        years =
            years is { } start && Labels.YearsOf(Cell(_lastYear)) is { } end && end.Last >= start.First
                ? new(start.First, end.Last)
                : years;
        keys.AddRange(
            new[] { sex is null ? _sex : null, years is null ? _year : null }
                .OfType<int>()
                .Where(column => !row[column].IsEmpty)
                .Select(column => KeyValuePair.Create(_band.Name(column), row[column].Text))
        );
        if (block.Label is { } label)
        {
            keys.Add(new("label", label));
        }

        bool cohort =
            _year is { } year && Vocabulary.WordsOf(_band.Name(year)).Any(word => word is "cohort" or "birth");
        return titled with
        {
            Population = Cell(_population) is { Length: > 0 } population ? population : titled.Population,
            Sex = sex ?? block.Sex ?? (_sex is null ? titled.Sex : Sex.Unspecified),
            Years = years ?? block.Years ?? (_year is null ? titled.Years : null),
            Kind = cohort ? TableKind.Cohort : titled.Kind,
            Keys = keys,
        };
    }

    /// <summary>With only cells such as 1,234 or 1.234 to go by, counts are whole and everything else is not.</summary>
    private NumberStyle Guess(int column, Measure? measure, IReadOnlyList<Row> sample)
    {
        string[] texts =
        [
            .. sample
                .Select(row => row[column])
                .Where(cell => !cell.IsNumber && cell.IsNumeric)
                .Select(cell => cell.Text),
        ];
        if (texts.FirstOrDefault(text => text.AsSpan().ContainsAny('.', ',')) is not { } example)
        {
            return NumberStyle.Point;
        }

        bool comma = example.Contains(','),
            thousands =
                measure?.IsCount() == true && (comma || texts.Any(text => text.Length > 1 && !text.Contains('.')));
        if (comma || thousands)
        {
            Assumptions[Reasons.NumberStyleAssumed] =
                $"The separator in numbers such as {example} was read as {(thousands ? "thousands" : "decimals")}.";
        }

        return comma == thousands ? NumberStyle.Point : NumberStyle.Comma;
    }
}
