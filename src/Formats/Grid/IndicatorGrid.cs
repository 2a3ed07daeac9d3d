namespace LifeGrpc.Formats;

/// <summary>Recognises indicators such as 5q0, IMR and e60, and gathers them by population, sex and year.</summary>
internal sealed class IndicatorGrid(IndicatorLayout layout)
{
    private readonly HeadedGrid _grid = layout.Grid;
    private readonly OrderedDictionary<string, Gathered> _populations = [];
    private readonly List<Notice> _notices = [];
    private readonly HashSet<string> _said = [];
    private readonly HashSet<string> _otherLabels = [];
    private readonly bool _hasColumnsBySex = layout.Headed.Any(name => name?.Sex is Sex.Female or Sex.Male);
    private IndicatorName? _title = layout.Title;

    public static IEnumerable<Reading>? Read(SheetInput input) =>
        input.Context.Options.ReadsIndicators && IndicatorLayout.Find(input) is { } found
            ? new IndicatorGrid(found).Read()
            : null;

    private static KnownMortality Known(List<IndicatorValue> values, IndicatorScales scales)
    {
        List<Dying> dying = [];
        Dictionary<double, double> survival = [];
        Dictionary<double, double> expectancy = [];
        Dictionary<(int From, int To), double> rounding = [];
        foreach (IndicatorValue given in values)
        {
            (Measure measure, int from, int to) = given.Name.Indicator;
            double scale = scales[given.Name];
            rounding[(from, to)] = Math.Max(rounding.GetValueOrDefault((from, to)), given.Rounding / scale);
            if (measure == Measure.DeathProbability)
            {
                dying.Add(new(from, to, given.Value / scale));
            }
            else if (!(measure == Measure.Expectancy ? expectancy : survival).TryAdd(to, given.Value / scale))
            {
                string message = $"Two columns give {FileFault.Quote(given.Name.Indicator.Role)}.";
                throw new FileFault(Reasons.AmbiguousColumns, message, given.Line);
            }
        }

        return new()
        {
            Dying = dying,
            Survival = survival,
            Expectancy = expectancy,
            Rounding = rounding,
        };
    }

    private IEnumerable<Reading> Read()
    {
        Gather([.. _grid.Rows()]);
        var scales = new IndicatorScales(_grid, _populations.Values.SelectMany(population => population.Values));
        return _populations.Values.Select(population => Observe(population, scales)).Concat(_notices);
    }

    private void Gather(Row[] rows)
    {
        Row[] data = [.. rows.Where(row => HasValues(row) && !IsHeader(row))];
        var keys = new IndicatorKeys(layout, data);
        HashSet<long> totals = [.. keys.Totals(data).Select(row => row.Line)];
        TableId sheet = _grid.Input.Sheet.NameIsKey ? _grid.Input.Id : TableId.OfFile(_grid.Place.File);
        TableId section = sheet;
        foreach (Row row in rows)
        {
            if (!HasValues(row))
            {
                Skip(row, Severity.Info, "Rows without an indicator's value were left out; this is the first.");
                section = row.Filled == 1 ? Under(row.Text, sheet) ?? section : section;
            }
            else if (IsHeader(row))
            {
                if (layout.Values.Any(column => row[column].Text != _grid[column]))
                {
                    Skip(row, Severity.Rejected, "The header changes here, so the rest of the sheet was not read.");
                    break;
                }
            }
            else if (totals.Contains(row.Line))
            {
                Skip(row, Severity.Warning, "A last row of totals is no population, and was left out.");
            }
            else if (keys.IsBound(row))
            {
                Skip(row, Severity.Info, "Rows of uncertainty bounds were left out; this is the first.");
            }
            else
            {
                Gather(row, keys.Name(section, row), keys.ScaleOf(row));
            }
        }

        string[] unused = [.. keys.Unused.Select(column => _grid[column]), .. _otherLabels];
        if (unused.Length > 0)
        {
            string message = $"These were not read as indicators or keys: {HeadedGrid.List(unused)}.";
            _notices.Add(new(Reasons.ColumnIgnored, message, _grid.Place));
        }
    }

    private bool HasValues(Row row) => layout.Values.Any(column => !Numbers.IsMissing(row[column].Text));

    private bool IsHeader(Row row) =>
        _grid[0].Length > 0
        && row[0].Text == _grid[0]
        && layout.Values.All(column => !row[column].IsNumeric || IndicatorLayout.YearsOf(row[column].Text) is not null);

    /// <summary>The name of the rows under a title between rows, if that names an indicator or a sex.</summary>
    private TableId? Under(string title, TableId sheet)
    {
        if (title.Length > 1 && !Vocabulary.Is(title, Meaning.Total) && Labels.SexOf(title) is { } sex)
        {
            _title = _title is null ? null : _title with { Sex = sex };
            return sheet with { Sex = sex };
        }

        if (_title is null || IndicatorName.InTitle(title) is not { } name)
        {
            return null;
        }

        bool isSame = name.Indicator == _title.Indicator;
        _title = isSame ? _title with { Sex = name.Sex, Scale = name.Scale ?? _title.Scale } : name;
        string shortened = title[..Math.Min(title.Length, Section.LongestTitle)];
        return sheet with { Keys = [.. sheet.Keys, new(TableId.TitleKey, shortened)] };
    }

    private void Skip(Row row, Severity severity, string message)
    {
        if (_said.Add(message))
        {
            Reason reason = severity == Severity.Rejected ? Reasons.BadRow : Reasons.LineIgnored;
            _notices.Add(new(severity, reason, message, _grid.Place.At(row.Line)));
        }
    }

    private void Gather(Row row, TableId id, double? unit)
    {
        IndicatorName? ofRow = _title;
        if (layout.Label is { } label && (ofRow = layout.NameOf(row[label].Text)) is null)
        {
            _otherLabels.Add(row[label].Text);
            return;
        }

        foreach (int column in layout.Values.Where(column => !Numbers.IsMissing(row[column].Text)))
        {
            IndicatorName name = layout.Headed[column] ?? ofRow!;
            Sex ofRest = _hasColumnsBySex && id.Sex == Sex.Unspecified ? Sex.Both : id.Sex;
            bool isRowsSex = id.Sex != Sex.Unspecified && layout.Headed[column] is null;
            Sex sex = isRowsSex ? id.Sex : name.Sex ?? ofRest;
            TableId own = id with { Sex = sex, Years = layout.Dates[column] ?? id.Years, Grid = "1x1" };
            Gathered population = PopulationOf(own, name.Indicator, row.Line);
            try
            {
                population.Values.Add(ValueOf(row, column, name with { Scale = name.Scale ?? unit }));
            }
            catch (FileFault fault)
            {
                population.Fault ??= fault;
            }
        }
    }

    private IndicatorValue ValueOf(Row row, int column, IndicatorName name)
    {
        double value = _grid.Number(row, column);
        int decimals = Numbers.TryParse(row[column], _grid.Style, out _, out int places) ? places : 0;
        bool isShare = row[column].IsPercent || row[column].Text.EndsWith('%');
        return new(isShare ? name with { Scale = 1 } : name, value, Math.Pow(10, -decimals) / 2, row.Line);
    }

    /// <summary>A row that repeats a name and an indicator starts another table.</summary>
    private Gathered PopulationOf(TableId id, Indicator indicator, long line)
    {
        string name = $"{id.Population}\t{id.Sex}\t{id.Years}\t{string.Join('\t', id.Keys)}";
        string ofLine = FormattableString.Invariant($"{name}\n{line}");
        if (_populations.TryGetValue(ofLine, out Gathered? repeated))
        {
            return repeated;
        }

        if (!_populations.TryGetValue(name, out Gathered? first))
        {
            return _populations[name] = new(id, line, null);
        }

        bool isRepeated = first.Values.Exists(value => value.Name.Indicator == indicator && value.Line != line);
        bool isOwnRow = layout.Label is null && first.Line != line;
        return isRepeated || isOwnRow ? _populations[ofLine] = new(id, line, first.Line) : first;
    }

    private Reading Observe(Gathered population, IndicatorScales scales)
    {
        if (!_grid.Input.Context.Options.Selects(population.Id))
        {
            return Tally.TableUnselected;
        }

        if (population.Fault is { } unread)
        {
            return _grid.Refused(unread, population.Id);
        }

        List<Assumption> assumed = [.. population.Values.SelectMany(value => scales.AssumedOf(value.Name))];
        if (population.EarlierLine is { } earlier)
        {
            assumed.Add(new(Reasons.DuplicateTable, $"Line {earlier} has the same name.", population.Line));
        }

        try
        {
            Place place = _grid.Place.At(population.Line);
            return new ObservedIndicators(population.Id, place, Known(population.Values, scales)) { Assumed = assumed };
        }
        catch (FileFault fault)
        {
            return _grid.Refused(fault, population.Id);
        }
    }

    private sealed record Gathered(TableId Id, long Line, long? EarlierLine)
    {
        public List<IndicatorValue> Values { get; } = [];

        public FileFault? Fault { get; set; }
    }
}
